#include "steadymatch/client/report/plan_phrases.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "steadymatch/client/report/enum_words.h"
#include "steadymatch/client/report/phrases.h"

namespace steadymatch::report {
namespace {

bool HasOwnOrder(const v1::PlanRow& row) { return row.waiting_order() > v1::WAITING_ORDER_LOTTERY; }

std::string RepairLabel(const v1::PlanRow& row) {
  if (row.policy() == v1::REMATCH_POLICY_UNSPECIFIED) return "run it again";
  if (row.policy() != v1::REMATCH_POLICY_WAITING_LIST) return WordFor(row.policy()) + " policy";
  return HasOwnOrder(row) ? absl::StrCat("waiting list (", WordFor(row.waiting_order()), ")")
                          : "waiting list";
}

}  // namespace

std::string PublishingLabel(const v1::PlanRow& row) {
  switch (row.publishing()) {
    case v1::PUBLISHING_DEFERRED_ACCEPTANCE:
      return "deferred acceptance";
    case v1::PUBLISHING_ROBUST:
      return "robust";
    case v1::PUBLISHING_IMPROVED_TIES:
      return "improved ties";
    case v1::PUBLISHING_OVERBOOKED:
      return absl::StrFormat("overbooked at %g", row.overbook_risk());
    default:
      return "other";
  }
}

std::string Mean(double value) {
  if (value > 0 && value < 0.05) return "<0.1";
  return Fixed(value, value == 0 || value >= 100 ? 0 : 1);
}

std::vector<std::vector<std::string>> PlanCells(const v1::Plan& plan) {
  std::vector<std::vector<std::string>> cells = {{"publish", "repair", "moves", "placed",
                                                  "1st choice", "empty", "over", "over if half",
                                                  "blocking"}};
  for (const v1::PlanRow& row : plan.rows()) {
    const v1::SeasonFigures& figures = row.figures();
    cells.push_back({PublishingLabel(row), RepairLabel(row), Mean(figures.moves()),
                     Mean(figures.placed()), Mean(figures.first_choices()),
                     Mean(figures.empty_seats()), Mean(figures.extra_seats()),
                     Mean(row.extra_seats_if_half_leave()), Mean(figures.blocking_pairs())});
  }
  return cells;
}

std::string PlanAdvice(const v1::Plan& plan) {
  const v1::PlanRow& row = plan.rows(plan.recommended_row());
  return absl::StrCat("Recommended: ", PublishingLabel(row), ", then ", RepairLabel(row), ".");
}

std::string PlanGain(const v1::Plan& plan) {
  if (plan.recommended_row() == 0) {
    return "Every other way leaves more blocking pairs, or places fewer or less well.";
  }
  const v1::PlanRow& row = plan.rows(plan.recommended_row());
  const double moves = row.figures().moves();
  const double usual = plan.rows(0).figures().moves();
  std::string text = moves > 0.99 * usual || usual == 0
                         ? absl::StrCat("It needs ", Mean(moves),
                                        " moves, and saves none over running the match again")
                         : absl::StrCat("It needs ", Mean(moves),
                                        " moves where running the match again needs ", Mean(usual));
  if (row.extra_seats_if_half_leave() > 0) {
    absl::StrAppend(&text, ", and ends ", Mean(row.figures().extra_seats()),
                    " seats over capacity (", Mean(row.extra_seats_if_half_leave()),
                    " if only half as many leave)");
  }
  if (row.waiting_order() == v1::WAITING_ORDER_FEWEST_MOVES ||
      row.publishing() == v1::PUBLISHING_IMPROVED_TIES) {
    text += ". Applicants may gain by misreporting their lists";
  }
  return text + ".";
}

std::string SolveFlagsOf(const v1::PlanRow& row) {
  if (row.publishing() == v1::PUBLISHING_ROBUST) return "--goal robust";
  if (row.publishing() == v1::PUBLISHING_OVERBOOKED) {
    return absl::StrFormat("--overbook %g --waiting-order %s", row.overbook_risk(),
                           WordFor(row.waiting_order()));
  }
  const bool improves_ties = row.publishing() == v1::PUBLISHING_IMPROVED_TIES;
  return absl::StrCat(improves_ties ? "--improve-ties " : "", "--goal applicant-optimal");
}

std::string RematchFlagsOf(const v1::PlanRow& row) {
  if (row.policy() == v1::REMATCH_POLICY_UNSPECIFIED) return "";
  return absl::StrCat(row.publishing() == v1::PUBLISHING_IMPROVED_TIES ? "--improve-ties " : "",
                      "--policy ", WordFor(row.policy()),
                      HasOwnOrder(row) ? " --waiting-order " + WordFor(row.waiting_order()) : "");
}

}  // namespace steadymatch::report
