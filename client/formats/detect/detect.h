// Reads one side's lists from a table whose layout is not known. The cells are the evidence, and
// the headings only break ties. There are five phases:
//
//   1. views.h       Is the first row a header? Do the lists run down the columns?
//   2. survey.h      What does each column hold? Which are spoken for?
//   3. proposals.h   Each layout proposes its readings.
//   4. contest.h     They are tried against the other file. The best wins, unless the call is
//   close.
//   5. leftovers.h   Whatever the winner leaves unused is accounted for.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_DETECT_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_DETECT_H_

#include "steadymatch/client/formats/decode/table.h"
#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/client/formats/lists/reading.h"

namespace steadymatch::formats {

// After a doubt the lists are unreadable, but hold the likeliest reading, as evidence for the other
// side.
Lists DetectAndRead(const Table& table, const Reading& reading);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_DETECT_H_
