// Reads one side's lists from a table in any layout.

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_TABLE_LISTS_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_TABLE_LISTS_H_

#include "steadymatch/client/formats/decode/table.h"
#include "steadymatch/client/formats/detect/lists.h"
#include "steadymatch/client/formats/detect/reading.h"

namespace steadymatch::formats {

Lists ReadTableLists(const Table& table, const Reading& reading);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_TABLE_LISTS_H_
