#include "steadymatch/core/mechanism/objections.h"

#include <optional>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace steadymatch {
namespace {

// The API's name for a goal that has no meaning without stability.
std::optional<const char*> StableOnlyName(Goal goal) {
  switch (goal) {
    case Goal::kApplicantOptimal:
      return "GOAL_APPLICANT_OPTIMAL";
    case Goal::kProgramOptimal:
      return "GOAL_PROGRAM_OPTIMAL";
    case Goal::kMinimax:
      return "GOAL_MINIMAX";
    case Goal::kRobust:
    case Goal::kLeastCost:
      break;
  }
  return std::nullopt;
}

void RefuseUnder(const std::vector<Rule>& rules, const char* field, const char* subject,
                 Faults& faults) {
  if (rules.empty()) return;
  const auto name = [](std::string* text, Rule rule) { text->append(NameOf(rule)); };
  faults.Add(field, absl::StrCat(subject, " cannot honour the market's ",
                                 absl::StrJoin(rules, " and ", name)));
}

// A guarantee is only a change to the lists, and so survives any order of their ties.
Faults ObjectionsToReorderingTies(const Market& market, const char* field, const char* subject) {
  std::vector<Rule> rules = market.rules().in_use;
  std::erase(rules, Rule::kGuarantees);
  Faults faults;
  RefuseUnder(rules, field, subject, faults);
  return faults;
}

}  // namespace

Faults ObjectionsIn(const Market& market, const SolveOptions& options) {
  Faults faults;
  if (options.relaxed && options.overbook) {
    faults.Add("relaxed", "cannot be overbooked, since waiting lists need a stable matching");
  } else if (const auto name = StableOnlyName(options.goal);
             name.has_value() && options.relaxed && market.rules().in_use.empty()) {
    faults.Add("relaxed", absl::StrCat(*name,
                                       " is a stable matching by definition; only the robust and "
                                       "least-cost goals can be relaxed"));
  }
  if (options.relaxed) RefuseUnder(market.rules().in_use, "relaxed", "a relaxed matching", faults);
  if (options.reference != RegretReference::kNearest) return faults;
  if (options.relaxed) faults.Add("nearest_optimum", "cannot be combined with relaxed");
  if (options.goal != Goal::kRobust) faults.Add("nearest_optimum", "needs the robust goal");
  if (market.norm() == Norm::kL1) {
    faults.Add("nearest_optimum", "needs the squared norm, but the market has NORM_L1");
  }
  for (const Rule rule : {Rule::kReserves, Rule::kSharedCaps, Rule::kCouples}) {
    if (market.rules().Has(rule)) RefuseUnder({rule}, "nearest_optimum", "this search", faults);
  }
  return faults;
}

Faults ObjectionsIn(const Round& round, const RepairOptions& options) {
  Faults faults;
  if (options.move_penalty.has_value() && options.policy != RepairPolicy::kRelaxed) {
    faults.Add("move_penalty", "needs the relaxed policy");
  }
  if (options.waiting_order.has_value() && options.policy != RepairPolicy::kWaitingList) {
    faults.Add("waiting_order", "needs the waiting-list policy");
  }
  const std::vector<Agent>& settled = round.departures().settled;
  if (!settled.empty() && RestoresStability(options.policy)) {
    faults.Add("policy",
               absl::StrCat(round.market().applicant_ids().Describe(settled.front()),
                            " is settled, but the fewest-moves and reoptimize policies may have to "
                            "move anyone; use the waiting-list policy",
                            round.market().rules().in_use.empty() ? ", or the relaxed one" : ""));
  }
  if (options.policy == RepairPolicy::kRelaxed) {
    RefuseUnder(round.market().rules().in_use, "policy", "the relaxed policy", faults);
  }
  return faults;
}

Faults ObjectionsToImprovingTies(const Market& market) {
  return ObjectionsToReorderingTies(market, "improve_ties", "improving the ties");
}

Faults ObjectionsToMostPlaced(const Market& market) {
  return ObjectionsToReorderingTies(market, "most_placed", "the search for the most placed");
}

}  // namespace steadymatch
