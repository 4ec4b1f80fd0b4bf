#include "steadymatch/client/formats/market/remedy_trials.h"

#include <algorithm>
#include <deque>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

constexpr int kMostSteps = 4;
constexpr size_t kMostShown = 6;

struct Treatment {
  Remedy remedy;
  int steps = 1;
};

// Those for the first doubt; the later doubts come up again once it is settled.
std::vector<Remedy> NextRemedies(const Findings& findings, bool with_guesses) {
  const auto is_aimed = [](const Remedy& remedy) { return !remedy.fault.empty(); };
  const auto first = std::ranges::find_if(findings.remedies, is_aimed);
  std::vector<Remedy> next;
  for (const Remedy& remedy : findings.remedies) {
    if (is_aimed(remedy) ? remedy.fault == first->fault : with_guesses) next.push_back(remedy);
  }
  std::ranges::stable_partition(next, is_aimed);
  return next;
}

std::string LineOf(const Remedy& remedy, const ImportOutcome& outcome) {
  const int64_t faults = outcome.findings.faults.count();
  const std::string example =
      remedy.side == Role::kProgram
          ? outcome.program_example
          : Counted(outcome.applicant_count, "applicant") + "; " + outcome.applicant_example;
  return absl::StrCat("  ", remedy.flags, "   ->   ", example,
                      faults > 0 ? " (" + Counted(faults, "other fault") + " to mend)" : "");
}

}  // namespace

std::vector<std::string> TryRemedies(const ImportOptions& options, const Findings& failure,
                                     int most_runs,
                                     absl::FunctionRef<ImportOutcome(const ImportOptions&)> run) {
  std::deque<Treatment> queue;
  for (const Remedy& remedy : NextRemedies(failure, /*with_guesses=*/true))
    queue.push_back({remedy});
  const bool has_doubt = !queue.empty() && !queue.front().remedy.fault.empty();
  std::vector<std::string> cures;
  std::vector<std::string> partial_cures;  // These leave a few faults that no flag can mend.
  for (; !queue.empty() && most_runs > 0 && cures.size() < kMostShown;
       queue.pop_front(), --most_runs) {
    const auto [remedy, steps] = queue.front();
    ImportOptions treated = options;
    remedy.apply(treated);
    const ImportOutcome outcome = run(treated);
    const Faults& faults = outcome.findings.faults;
    if (faults.empty()) {
      cures.push_back(LineOf(remedy, outcome));
      continue;
    }
    const bool is_cured = !remedy.fault.empty() &&
                          std::ranges::count(faults.kept(), remedy.fault, &Fault::description) == 0;
    if (is_cured && outcome.is_readable && faults.count() <= 1 + outcome.applicant_count / 4) {
      partial_cures.push_back(LineOf(remedy, outcome));
    }
    // A guess is not worth following up where a doubt was named.
    if (remedy.fault.empty() && has_doubt) continue;
    for (const Remedy& next : NextRemedies(outcome.findings, /*with_guesses=*/is_cured)) {
      const std::string flag = next.flags.substr(0, next.flags.find(' '));
      if (steps < kMostSteps && !absl::StrContains(remedy.flags, flag)) {
        queue.push_back({remedy.Then(next), steps + 1});
      }
    }
  }
  // A reading that has a misspelt name may well be the right one, beside a wrong one that has none.
  if (cures.size() < 2) cures.insert(cures.end(), partial_cures.begin(), partial_cures.end());
  cures.resize(std::min(cures.size(), kMostShown));
  if (!cures.empty()) {
    cures.insert(cures.begin(),
                 cures.size() == 1
                     ? "This was tried, and works; see if it reads the row rightly:"
                     : "These were tried, and work; take the one that reads the row rightly:");
  }
  return cures;
}

}  // namespace steadymatch::formats
