#include <string>
#include <utility>
#include <vector>

#include "absl/container/node_hash_set.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/mechanism/objections.h"
#include "steadymatch/server/engine/read/read.h"
#include "steadymatch/server/engine/read/request_fields.h"

namespace steadymatch::server {
namespace {

using Texts = absl::node_hash_set<std::string>;

// A side without rules gets no elements, which spares a large market their memory.
void ReadAgentRules(const WireMarket& market, MarketSpec& spec, Texts& texts) {
  // The messages do not last.
  const auto keep = [&](const std::string& text) -> std::string_view {
    return *texts.insert(text).first;
  };
  market.applicants().ForEachWithMoreThanAList([&](int32_t i, const v1::Applicant& applicant) {
    if (applicant.groups().empty() && applicant.guaranteed_program().empty() &&
        applicant.unlisted_count() == 0) {
      return;
    }
    spec.applicant_rules.resize(market.applicants().size());
    ApplicantRuleSpec& rules = spec.applicant_rules[i];
    for (const std::string& group : applicant.groups()) rules.groups.push_back(keep(group));
    rules.guaranteed_program = keep(applicant.guaranteed_program());
    rules.unlisted_count = applicant.unlisted_count();
  });
  market.programs().ForEachWithMoreThanAList([&](int32_t i, const v1::Program& program) {
    if (program.reserves().empty() && program.min_size() == 0 && !program.has_reversion()) return;
    spec.program_rules.resize(market.programs().size());
    ProgramRuleSpec& rules = spec.program_rules[i];
    for (const v1::Reserve& reserve : program.reserves()) {
      rules.reserves.push_back({keep(reserve.group()), reserve.seats(), reserve.exclusive()});
    }
    rules.open_seats_first = program.open_seats_first();
    rules.min_size = program.min_size();
    if (program.has_reversion()) {
      rules.reversion = {keep(program.reversion().program()), program.reversion().seats()};
    }
  });
}

void ReadSharedCaps(const v1::Market& market, MarketSpec& spec, Faults& faults) {
  for (const v1::SharedCap& cap : market.shared_caps()) {
    AgentSpec& agent = spec.shared_caps.emplace_back(AgentSpec{.id = cap.id()});
    agent.preferences.assign(cap.preferences().begin(), cap.preferences().end());
    agent.costs.assign(cap.costs().begin(), cap.costs().end());
    if (cap.has_unmatched_cost()) agent.unmatched_cost = cap.unmatched_cost();
    if (cap.has_capacity()) agent.capacity = cap.capacity();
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
  MarketSpec spec{.lottery_seed = market.lottery_seed()};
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
  ReadSharedCaps(market, spec, faults);
  return spec;
}

}  // namespace

absl::Status RefuseBasicView(const WireMarket& market) {
  const v1::MarketSummary& summary = market.rest().summary();
  if (market.has_bulk() || (summary.applicant_count() == 0 && summary.program_count() == 0))
    return absl::OkStatus();
  return InvalidField("applicants",
                      "this is the basic view of a stored market, which lacks its lists; give its "
                      "name, or get the full view");
}

absl::StatusOr<MarketContent> ReadMarket(const WireMarket& submitted, Work& work) {
  const v1::Market& market = submitted.rest();
  Faults faults;
  RETURN_IF_ERROR(RefuseBasicView(submitted));
  Texts texts;
  MarketSpec spec = SpecOf(market, faults);
  ReadAgentRules(submitted, spec, texts);
  absl::StatusOr<Market> created =
      Market::Create(spec, {&submitted.applicants(), &submitted.programs()}, work);
  if (!created.ok()) {
    if (!absl::IsInvalidArgument(created.status())) return created.status();
    faults.Append(Faults::Of(created.status()));
    Faults reported_already;
    const Roster applicants("applicant", submitted.applicants(), reported_already);
    const Roster programs("program", submitted.programs(), reported_already);
    ReadLeaveModel(market.leave_model(), {&applicants, &programs}, faults, submitted.leave_rates());
    return faults.ToStatus();
  }
  Scenarios scenarios =
      ReadLeaveModel(market.leave_model(), RostersOf(*created), faults, submitted.leave_rates());
  if (market.improve_ties()) faults.Append(ObjectionsToImprovingTies(*created));
  if (market.most_placed()) faults.Append(ObjectionsToMostPlaced(*created));
  RankNames rank_names(submitted, *created, faults);
  RETURN_IF_ERROR(faults.ToStatus());
  return MarketContent{*std::move(created), std::move(scenarios), std::move(rank_names)};
}

}  // namespace steadymatch::server
