#include "steadymatch/client/formats/findings.h"

#include <algorithm>
#include <utility>

namespace steadymatch::formats {

void Findings::Note(std::string line) { account.notes.push_back(std::move(line)); }

void Findings::Warn(std::string line) { account.warnings.push_back(std::move(line)); }

void Findings::Ask(std::string place, const std::string& question,
                   const std::vector<Remedy>& cures) {
  faults.Add(std::move(place), question);
  for (Remedy remedy : cures) {
    remedy.fault = question;
    Suggest(remedy);
  }
}

void Findings::Suggest(const Remedy& remedy) {
  if (std::ranges::count(remedies, remedy.flags, &Remedy::flags) == 0) remedies.push_back(remedy);
}

void Findings::Add(const absl::Status& status, const std::string& source) {
  const Faults found = Faults::Of(status);
  faults.Append(found);
  if (found.empty() && !status.ok()) faults.Add(source, std::string(status.message()));
}

void Findings::Append(const Findings& others) {
  faults.Append(others.faults);
  causes.insert(causes.end(), others.causes.begin(), others.causes.end());
  for (const Remedy& remedy : others.remedies) Suggest(remedy);
  for (const std::string& line : others.account.notes) Note(line);
  for (const std::string& line : others.account.warnings) Warn(line);
}

}  // namespace steadymatch::formats
