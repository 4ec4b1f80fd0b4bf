// Makes a market from the files that organisers have: spreadsheets, dictionaries and Glasgow text.
// docs/files.md describes the layouts.
//
// Each file is decoded (decode/), its layout is recognised (detect/) and read into Lists (lists/),
// and the two sides' lists are joined by name (market/). Whatever could be read in two ways is
// refused, with the flags that were tried and decide it.

#ifndef STEADYMATCH_CLIENT_FORMATS_IMPORT_H_
#define STEADYMATCH_CLIENT_FORMATS_IMPORT_H_

#include "absl/status/status.h"
#include "steadymatch/client/formats/files.h"
#include "steadymatch/client/formats/import_options.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::formats {

// Adds the agents to `market`, and its leave model if the files give probabilities. `account` is
// filled on failure too. Faults::Of() the status has every fault, with its file, row and column,
// and RefusalLines() adds the advice.
absl::Status ImportMarket(const ImportOptions& options, v1::Market& market, Account& account,
                          const FileReader& read_file = ReadFile);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_IMPORT_H_
