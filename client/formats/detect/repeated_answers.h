// Finds those who answered a form twice. Their rows may have different ids, where the id is a
// response number or a name that was typed anew.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_REPEATED_ANSWERS_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_REPEATED_ANSWERS_H_

#include "steadymatch/client/formats/lists/reading.h"
#include "steadymatch/client/formats/sheet/id_column.h"
#include "steadymatch/client/formats/sheet/sheet.h"

namespace steadymatch::formats {

// For a sheet with a row for each applicant. With --keep-latest, drops the earlier answers; without
// it, each is a fault.
void SettleRepeatedAnswers(Sheet& sheet, const IdColumn& id, const Reading& reading);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_REPEATED_ANSWERS_H_
