#include <type_traits>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/mechanism/objections.h"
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
    if constexpr (requires { agent.capacity(); }) {
      if (agent.has_capacity()) spec.capacity = agent.capacity();
    }
    if constexpr (std::is_same_v<Message, v1::Program>) {
      if (agent.has_max_extra_seats()) spec.max_extra_seats = agent.max_extra_seats();
    }
  }
  return specs;
}

// A side without rules gets no elements, which spares a large market their memory.
void ReadAgentRules(const v1::Market& market, MarketSpec& spec) {
  for (int i = 0; i < market.applicants_size(); ++i) {
    const v1::Applicant& applicant = market.applicants(i);
    if (applicant.groups().empty() && applicant.guaranteed_program().empty()) continue;
    spec.applicant_rules.resize(market.applicants_size());
    spec.applicant_rules[i] = {{applicant.groups().begin(), applicant.groups().end()},
                               applicant.guaranteed_program()};
  }
  for (int i = 0; i < market.programs_size(); ++i) {
    const v1::Program& program = market.programs(i);
    if (program.reserves().empty() && program.min_size() == 0 && !program.has_reversion()) continue;
    spec.program_rules.resize(market.programs_size());
    ProgramRuleSpec& rules = spec.program_rules[i];
    for (const v1::Reserve& reserve : program.reserves()) {
      rules.reserves.push_back({reserve.group(), reserve.seats(), reserve.exclusive()});
    }
    rules.open_seats_first = program.open_seats_first();
    rules.min_size = program.min_size();
    if (program.has_reversion()) {
      rules.reversion = {program.reversion().program(), program.reversion().seats()};
    }
  }
}

void ReadSharedCaps(const v1::Market& market, MarketSpec& spec, Faults& faults) {
  spec.shared_caps = AgentSpecsOf(market.shared_caps());
  for (const v1::SharedCap& cap : market.shared_caps()) {
    if (!cap.has_capacity()) {
      faults.Add(absl::StrCat("shared_caps[", spec.programs_of_shared_caps.size(), "].capacity"),
                 absl::StrCat("shared cap ", Quoted(cap.id()), " has no capacity"));
    }
    spec.programs_of_shared_caps.emplace_back(cap.programs().begin(), cap.programs().end());
  }
}

std::vector<CoupleSpec> CoupleSpecsOf(const v1::Market& market) {
  std::vector<CoupleSpec> specs;
  for (const v1::Couple& couple : market.couples()) {
    CoupleSpec& spec = specs.emplace_back(CoupleSpec{{couple.first(), couple.second()}});
    spec.preferences.reserve(couple.preferences_size());
    for (const v1::ProgramPair& pair : couple.preferences()) {
      spec.preferences.push_back({pair.first(), pair.second()});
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
  if (market.has_search_effort()) spec.search_effort = market.search_effort();
  spec.couples = CoupleSpecsOf(market);
  ReadAgentRules(market, spec);
  ReadSharedCaps(market, spec, faults);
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
  if (market.improve_ties()) faults.Append(ObjectionsToImprovingTies(*created));
  if (market.most_placed()) faults.Append(ObjectionsToMostPlaced(*created));
  RETURN_IF_ERROR(faults.ToStatus());
  return MarketContent{*std::move(created), std::move(scenarios)};
}

}  // namespace steadymatch::server
