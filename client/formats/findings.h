// What reading turns up: faults, which stop an import, and the account, which does not.

#ifndef STEADYMATCH_CLIENT_FORMATS_FINDINGS_H_
#define STEADYMATCH_CLIENT_FORMATS_FINDINGS_H_

#include <string>
#include <utility>

#include "absl/status/status.h"
#include "steadymatch/client/formats/import_options.h"
#include "steadymatch/core/base/faults.h"

namespace steadymatch::formats {

struct Findings {
  void Note(std::string line) { account.notes.push_back(std::move(line)); }
  void Warn(std::string line) { account.warnings.push_back(std::move(line)); }

  // Adds the faults of a failed step.
  void Add(const absl::Status& status, const std::string& source) {
    const Faults found = Faults::Of(status);
    faults.Append(found);
    if (found.empty() && !status.ok()) faults.Add(source, std::string(status.message()));
  }

  void Append(const Findings& others) {
    faults.Append(others.faults);
    for (const std::string& line : others.account.notes) Note(line);
    for (const std::string& line : others.account.warnings) Warn(line);
  }

  Faults faults;
  Account account;
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_FINDINGS_H_
