// A market as its user states it. The fields are those of steadymatch.v1.Market, which documents
// them. Ids are views: the text must outlive the call to Market::Create, and no longer.

#ifndef STEADYMATCH_CORE_MARKET_MARKET_SPEC_H_
#define STEADYMATCH_CORE_MARKET_MARKET_SPEC_H_

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace steadymatch {

inline constexpr double kMaxCost = 1e6;
inline constexpr double kMaxWeight = 1e3;
inline constexpr double kMaxSearchEffort = 100;

enum class TieBreak { kSingleLottery, kMultipleLottery, kListedOrder };
enum class Norm { kL2, kL1 };
enum class CostScale { kAsGiven, kRelative };

struct AgentSpec {
  std::string_view id;
  std::vector<std::string_view> preferences;
  std::vector<double> costs;
  std::optional<double> unmatched_cost;
  int32_t capacity = 1;                    // Must be 1 for an applicant.
  std::optional<int32_t> max_extra_seats;  // For a program.
};

struct ApplicantRuleSpec {
  std::vector<std::string_view> groups;
  std::string_view guaranteed_program;  // Empty for none.
  int32_t unlisted_count = 0;
};

struct ReserveSpec {
  std::string_view group;
  int32_t seats = 0;
  bool exclusive = false;
};

struct ReversionSpec {
  std::string_view program;
  int32_t seats = 0;
};

struct ProgramRuleSpec {
  std::vector<ReserveSpec> reserves;
  bool open_seats_first = false;
  int32_t min_size = 0;
  std::optional<ReversionSpec> reversion;
};

// One value for each member of a couple.
template <typename Value>
using ByMember = std::array<Value, 2>;
using Member = int;
inline constexpr ByMember<Member> kMembers = {0, 1};

struct CoupleSpec {
  ByMember<std::string_view> members;
  std::vector<ByMember<std::string_view>> preferences;  // An empty id is no place.
};

struct MarketSpec {
  std::vector<AgentSpec> applicants;
  std::vector<AgentSpec> programs;
  TieBreak tie_break = TieBreak::kSingleLottery;
  uint64_t lottery_seed = 0;
  Norm norm = Norm::kL2;
  CostScale cost_scale = CostScale::kAsGiven;
  double applicant_weight = 1;
  double program_weight = 1;

  // Each is empty, or has an element for each agent of its side.
  std::vector<ApplicantRuleSpec> applicant_rules;
  std::vector<ProgramRuleSpec> program_rules;
  // A cap has an id, a capacity and a list, as a program has; and, in step with these, its
  // programs.
  std::vector<AgentSpec> shared_caps;
  std::vector<std::vector<std::string_view>> programs_of_shared_caps;
  std::vector<CoupleSpec> couples;
  double search_effort = 1;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_MARKET_SPEC_H_
