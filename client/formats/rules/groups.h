// Groups and guaranteed places, from the applicants' rule cells.

#ifndef STEADYMATCH_CLIENT_FORMATS_RULES_GROUPS_H_
#define STEADYMATCH_CLIENT_FORMATS_RULES_GROUPS_H_

#include <map>
#include <span>
#include <string>
#include <vector>

#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::formats {

// The same for "Low income", "low-income pupils" and "Low income eligible".
std::string GroupKey(std::string_view name);

// One spelling for each group.
class GroupNames {
 public:
  // The first spelling that was seen.
  const std::string& Of(std::string_view name);

 private:
  std::map<std::string, std::string> by_key_;
};

// Those of the applicants' other columns that say who is in these groups, by their headings or by
// their cells, as flags name them.
std::vector<std::string> FindGroupColumns(const Lists& applicants,
                                          std::span<const std::string> groups);

// Refuses an unused column of the programs whose heading names a group, as a reserve may be.
void RefuseUnreadReserves(const Lists& applicants, const Lists& programs, Findings& findings);

// Sets ListOwner::guaranteed.
void ResolveGuarantees(Lists& applicants, const Lists& programs, Findings& findings);

// `market` has the applicants, in the same order. `reserved` has the groups with a reserve.
void AddGroupsAndGuarantees(const Lists& applicants, const Lists& programs,
                            std::span<const std::string> reserved, GroupNames& names,
                            v1::Market& market, Findings& findings);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_RULES_GROUPS_H_
