// A market as its user states it. The fields are those of steadymatch.v1.Market, which documents
// them. Ids are views: the text must outlive the call to Market::Create, and no longer.

#ifndef STEADYMATCH_CORE_MARKET_MARKET_SPEC_H_
#define STEADYMATCH_CORE_MARKET_MARKET_SPEC_H_

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace steadymatch {

inline constexpr double kMaxCost = 1e6;
inline constexpr double kMaxWeight = 1e3;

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

struct MarketSpec {
  std::vector<AgentSpec> applicants;
  std::vector<AgentSpec> programs;
  TieBreak tie_break = TieBreak::kSingleLottery;
  uint64_t lottery_seed = 0;
  Norm norm = Norm::kL2;
  CostScale cost_scale = CostScale::kAsGiven;
  double applicant_weight = 1;
  double program_weight = 1;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_MARKET_SPEC_H_
