#include "steadymatch/core/market/last_choices.h"

#include <limits>

#include "absl/strings/str_cat.h"

namespace steadymatch {

std::vector<int32_t> FindLastChoices(const MarketSpec& spec, const Roster& applicants,
                                     const Rules& rules, const SubmittedLists& lists,
                                     Faults& faults) {
  std::vector<int32_t> last_choices;
  if (spec.applicant_rules.empty()) return last_choices;
  for (Agent applicant = 0; applicant < lists.size(); ++applicant) {
    const Entry begin = lists.begin[applicant];
    const int32_t length = lists.begin[applicant + 1] - begin;
    const int32_t unlisted = spec.applicant_rules[applicants.position(applicant)].unlisted_count;
    if (unlisted < 0 || unlisted > length) {
      faults.Add(absl::StrCat("applicants[", applicants.position(applicant), "].unlisted_count"),
                 absl::StrCat(applicants.Describe(applicant), " has the unlisted_count ", unlisted,
                              ", but it must be from 0 to the length of the list, ", length));
      continue;
    }
    const bool has_only_a_guarantee = length == 0 &&
                                      rules.GuaranteedProgramOf(applicant) != kNobody &&
                                      rules.CoupleOf(applicant) == kNobody;
    if (unlisted == 0 && !has_only_a_guarantee) continue;

    last_choices.resize(lists.size(), std::numeric_limits<int32_t>::max());
    last_choices[applicant] = 0;
    ForEachRanked(lists, applicant, [&](Entry entry, int32_t rank) {
      if (entry < begin + length - unlisted) last_choices[applicant] = rank;
    });
  }
  return last_choices;
}

}  // namespace steadymatch
