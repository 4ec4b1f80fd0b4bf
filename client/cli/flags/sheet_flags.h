// The flags that give a market as spreadsheets, for every subcommand that takes a market.

#ifndef STEADYMATCH_CLIENT_CLI_FLAGS_SHEET_FLAGS_H_
#define STEADYMATCH_CLIENT_CLI_FLAGS_SHEET_FLAGS_H_

#include <CLI/CLI.hpp>
#include <ostream>

#include "absl/status/status.h"
#include "steadymatch/client/formats/import_options.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::cli {

class SheetFlags {
 public:
  // Adds --applicants, --programs and the rest. This object must stay in place until `command` has
  // been parsed. Returns --applicants, which all the others need.
  CLI::Option* AddTo(CLI::App& command);

  // For a market that is explained or kept. Other calls are spared the bytes, and so also work on a
  // server that is too old to know of labels.
  void LabelRanks() { options_.labels_ranks = true; }

  // Whether the market is to come from spreadsheets.
  bool given() const { return !options_.applicants.path.empty(); }

  // Reads the market, and tells `log` what was read. Faults::Of() the status has every fault.
  absl::Status Read(v1::Market& market, formats::Account& account, std::ostream& log) const;

 private:
  formats::ImportOptions options_;
};

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_FLAGS_SHEET_FLAGS_H_
