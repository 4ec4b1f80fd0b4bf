// What reading turns up: faults, which stop an import, and the account, which does not.

#ifndef STEADYMATCH_CLIENT_FORMATS_FINDINGS_H_
#define STEADYMATCH_CLIENT_FORMATS_FINDINGS_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "steadymatch/client/formats/import_options.h"
#include "steadymatch/client/formats/remedy.h"
#include "steadymatch/core/base/faults.h"

namespace steadymatch::formats {

struct Findings {
  void Note(std::string line);
  void Warn(std::string line);

  // A fault that one of `cures` may settle.
  void Ask(std::string place, const std::string& question, const std::vector<Remedy>& cures);
  // A flag to try if the import fails, for whatever reason.
  void Suggest(const Remedy& remedy);

  // Adds the faults of a failed step.
  void Add(const absl::Status& status, const std::string& source);
  void Append(const Findings& others);

  Faults faults;
  std::vector<std::string> causes;  // What probably lies behind many faults.
  std::vector<Remedy> remedies;
  Account account;
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_FINDINGS_H_
