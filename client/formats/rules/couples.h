// Couples' lists, read side by side as residency matches collect them: the members' first choices
// are the couple's first pair, their second choices its second, and so on.
//
//   ann   North   North   South      is the list (North, North), (North, South),
//   bob   North   South   no match   (South, no place).

#ifndef STEADYMATCH_CLIENT_FORMATS_RULES_COUPLES_H_
#define STEADYMATCH_CLIENT_FORMATS_RULES_COUPLES_H_

#include <optional>
#include <string>
#include <vector>

#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/core/market/market_spec.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::formats {

// With indices of agents.
struct ListedCouple {
  ByMember<int> members;
  std::vector<ByMember<std::optional<int>>> pairs;
};

// Whether a member's choice is to do without a place.
bool SaysNoPlace(const std::string& text);

// For sides that are not yet joined. Each member keeps her own side of the list, without repeats.
std::vector<ListedCouple> ReadCouples(Lists& applicants, const Lists& programs,
                                      const ImportOptions& options, Findings& findings);

// For a market that has its agents. The members lose their own lists.
void AddCouples(const std::vector<ListedCouple>& couples, const Lists& programs, v1::Market& market,
                Findings& findings);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RULES_COUPLES_H_
