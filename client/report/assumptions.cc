#include <algorithm>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/report/findings.h"
#include "steadymatch/client/report/phrases.h"

namespace steadymatch::report {
namespace {

std::string DescribeApplicantRates(const v1::IndependentLeavers& leavers) {
  const v1::LeavingByPlace& by_place = leavers.by_place();
  if (by_place.choices().empty()) return Percent(leavers.default_applicant_probability());
  auto [least, most] = std::ranges::minmax(by_place.choices());
  if (by_place.has_unplaced()) {
    least = std::min(least, by_place.unplaced());
    most = std::max(most, by_place.unplaced());
  }
  return absl::StrCat(Percent(least), " to ", Percent(most), ", depending on the place,");
}

std::string DescribeLeaveModel(const v1::LeaveModel& model) {
  if (model.has_single()) {
    double total = 0;
    for (const auto& [id, probability] : model.single().applicants()) total += probability;
    for (const auto& [id, probability] : model.single().programs()) total += probability;
    return absl::StrCat("At most one applicant or program leaves. The chance that one does is ",
                        Percent(std::min(total, 1.0)), ".");
  }
  if (model.has_joint()) {
    return absl::StrCat("One of ", Count(model.joint().scenarios_size(), "listed group"),
                        " leaves together, or nobody does.");
  }
  if (!model.has_independent()) return "Nobody leaves.";
  const v1::IndependentLeavers& leavers = model.independent();
  const size_t own_rates = leavers.applicants().size() + leavers.programs().size();
  return absl::StrCat(
      "Each decides alone: an applicant leaves with a chance of ", DescribeApplicantRates(leavers),
      " and a program with ", Percent(leavers.default_program_probability()),
      own_rates == 0 ? "" : ", but for " + Count(own_rates) + " with a chance of their own",
      leavers.rate_spread() == 0 ? ""
                                 : ". In each season all chances are higher or lower by up to " +
                                       Percent(leavers.rate_spread()) + " of themselves",
      ". The figures are means over sampled scenarios (seed ", leavers.seed(), ").");
}

std::string DescribeTies(const v1::Market& market) {
  const char* improved = market.improve_ties() ? ", then reordered to place more applicants" : "";
  if (market.most_placed()) improved = ", then reordered to place the most applicants";
  if (market.tie_break() == v1::TIE_BREAK_LISTED_ORDER) {
    return absl::StrCat("Broken in listed order", improved, ".");
  }
  return absl::StrCat("Broken by ",
                      market.tie_break() == v1::TIE_BREAK_MULTIPLE_LOTTERY
                          ? "a lottery for each list"
                          : "a single lottery",
                      " (seed ", market.lottery_seed(), ")", improved, ".");
}

std::string DescribeCosts(const v1::Market& market, const v1::Score& score) {
  std::string text = absl::StrCat(
      "A place costs its rank, unless the market gives costs. They are ",
      market.cost_scale() == v1::COST_SCALE_RELATIVE
          ? "divided by their owner's cost of staying unmatched, then "
          : "",
      market.norm() == v1::NORM_L1 ? "" : "squared and ", "summed over applicants and seats.");
  if (market.has_applicant_weight() || market.has_program_weight()) {
    absl::StrAppend(&text, " Applicants have the weight ",
                    Figure(market.has_applicant_weight() ? market.applicant_weight() : 1),
                    " and programs ",
                    Figure(market.has_program_weight() ? market.program_weight() : 1), ".");
  }
  if (score.objective() > 0) {
    absl::StrAppend(&text, " Applicants carry ", Percent(score.applicant_share()),
                    " of the objective.");
  }
  return text;
}

}  // namespace

std::vector<Finding> Assumptions(const Results& results) {
  const v1::Score& score = results.robust.score();
  std::vector<Finding> assumptions = {
      {"Withdrawals", DescribeLeaveModel(results.market.leave_model())}};
  if (score.has_estimate()) {
    assumptions.push_back(
        {"Sampling", absl::StrCat("On ", Count(score.estimate().samples(), "fresh scenario"),
                                  " the objective is ", Figure(score.estimate().objective()),
                                  ", with a standard error of ",
                                  Figure(score.estimate().standard_error()), ".")});
  }
  assumptions.push_back(
      {"Ties", results.has_ties ? DescribeTies(results.market) : "No list has any."});
  assumptions.push_back({"Costs", DescribeCosts(results.market, score)});
  return assumptions;
}

}  // namespace steadymatch::report
