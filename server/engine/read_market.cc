#include <type_traits>
#include <utility>
#include <vector>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/engine/read.h"
#include "steadymatch/server/engine/request_fields.h"

namespace steadymatch::server {
namespace {

template <typename Message>
std::vector<AgentSpec> AgentSpecsOf(const google::protobuf::RepeatedPtrField<Message>& agents) {
  std::vector<AgentSpec> specs;
  specs.reserve(agents.size());
  for (const Message& agent : agents) {
    AgentSpec& spec = specs.emplace_back();
    spec.id = agent.id();
    spec.preferences.assign(agent.preferences().begin(), agent.preferences().end());
    spec.costs.assign(agent.costs().begin(), agent.costs().end());
    if (agent.has_unmatched_cost()) spec.unmatched_cost = agent.unmatched_cost();
    if constexpr (std::is_same_v<Message, v1::Program>) {
      if (agent.has_capacity()) spec.capacity = agent.capacity();
      if (agent.has_max_extra_seats()) spec.max_extra_seats = agent.max_extra_seats();
    }
  }
  return specs;
}

MarketSpec SpecOf(const v1::Market& market, Faults& faults) {
  CheckEnum("tie_break", market.tie_break(), faults);
  CheckEnum("norm", market.norm(), faults);
  CheckEnum("cost_scale", market.cost_scale(), faults);
  MarketSpec spec{.applicants = AgentSpecsOf(market.applicants()),
                  .programs = AgentSpecsOf(market.programs()),
                  .lottery_seed = market.lottery_seed()};
  if (market.tie_break() == v1::TIE_BREAK_LISTED_ORDER) spec.tie_break = TieBreak::kListedOrder;
  if (market.tie_break() == v1::TIE_BREAK_MULTIPLE_LOTTERY) {
    spec.tie_break = TieBreak::kMultipleLottery;
  }
  if (market.norm() == v1::NORM_L1) spec.norm = Norm::kL1;
  if (market.cost_scale() == v1::COST_SCALE_RELATIVE) spec.cost_scale = CostScale::kRelative;
  if (market.has_applicant_weight()) spec.applicant_weight = market.applicant_weight();
  if (market.has_program_weight()) spec.program_weight = market.program_weight();
  return spec;
}

}  // namespace

absl::StatusOr<MarketContent> ReadMarket(const v1::Market& market, Work& work) {
  Faults faults;
  const MarketSpec spec = SpecOf(market, faults);
  absl::StatusOr<Market> created = Market::Create(spec, work);
  if (!created.ok()) {
    if (!absl::IsInvalidArgument(created.status())) return created.status();
    faults.Append(Faults::Of(created.status()));
    Faults reported_already;
    const Roster applicants("applicant", spec.applicants, reported_already);
    const Roster programs("program", spec.programs, reported_already);
    ReadLeaveModel(market.leave_model(), {&applicants, &programs}, faults);
    return faults.ToStatus();
  }
  Scenarios scenarios = ReadLeaveModel(market.leave_model(), RostersOf(*created), faults);
  RETURN_IF_ERROR(faults.ToStatus());
  return MarketContent{*std::move(created), std::move(scenarios)};
}

}  // namespace steadymatch::server
