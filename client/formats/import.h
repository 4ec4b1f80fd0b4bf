// Makes a market from the files that organisers have: spreadsheets, dictionaries and Glasgow text.
// docs/files.md describes the layouts.
//
// Each file is decoded into a Table or a Tree, its layout is recognised and read into Lists, and
// the two sides' lists are joined by name. Whatever could be read in two ways is refused with the
// flag that decides it.

#ifndef STEADYMATCH_CLIENT_FORMATS_IMPORT_H_
#define STEADYMATCH_CLIENT_FORMATS_IMPORT_H_

#include <functional>
#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "steadymatch/client/formats/files.h"
#include "steadymatch/client/formats/import_options.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::formats {

using FileReader = std::function<absl::StatusOr<std::string>(const std::string& path)>;

// Adds the agents to `market`, and its leave model if the files give probabilities. `account` is
// filled on failure too. Faults::Of() the status has every fault, with its file, row and column.
absl::Status ImportMarket(const ImportOptions& options, v1::Market& market, Account& account,
                          const FileReader& read_file = ReadFile);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_IMPORT_H_
