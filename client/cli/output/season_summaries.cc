// What is said of whole seasons: a plan, the price of overbooking, and fitted leave rates.

#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "steadymatch/client/cli/output/summaries.h"
#include "steadymatch/client/cli/output/summary_parts.h"
#include "steadymatch/client/report/enum_words.h"
#include "steadymatch/client/report/phrases.h"
#include "steadymatch/client/report/plan_phrases.h"

namespace steadymatch::cli {
namespace {

using report::Count;
using report::Mean;
using report::Ordinal;
using report::Percent;

void AddPriceRow(const std::string& label, const v1::SeasonFigures& overbooked,
                 const v1::SeasonFigures& plain, TextTable& table) {
  table.AddRow({label, Mean(overbooked.moves()), Mean(plain.moves()),
                Mean(overbooked.extra_seats()), Count(overbooked.extra_seats_p95()),
                Percent(overbooked.overfull_share())});
}

std::string WhenTheRiskHolds(const v1::Overbooking& overbooking) {
  if (overbooking.prices_size() != 1)
    return "The risk holds for --policy waiting-list, in any order.\n";
  return absl::StrCat("The risk holds for --policy waiting-list --waiting-order ",
                      report::WordFor(overbooking.prices(0).waiting_order()), ".\n");
}

std::string PlacesLabel(const v1::LeaveClass& places) {
  if (places.first_choice() == 0) return "unplaced";
  if (places.first_choice() == 1 && places.last_choice() == 0) {
    return places.unplaced() ? "all applicants" : "any choice";
  }
  std::string label = Ordinal(places.first_choice());
  if (places.last_choice() > places.first_choice()) label += " to " + Ordinal(places.last_choice());
  return absl::StrCat(label, places.last_choice() == 0 ? " choice or later" : " choice",
                      places.unplaced() ? ", or unplaced" : "");
}

void AddRateRow(const std::string& label, const v1::LeaveRate& rate, TextTable& table) {
  table.AddRow({label, Count(rate.leaver_count()), Count(rate.agent_count()),
                Percent(rate.probability()), Percent(rate.low()) + " to " + Percent(rate.high())});
}

}  // namespace

std::string Summarize(const v1::Plan& plan, const std::string& commands) {
  TextTable table("lllrrrrrrr");
  int row = -1;
  for (std::vector<std::string>& cells : report::PlanCells(plan)) {
    cells.insert(cells.begin(), row == plan.recommended_row() ? "*" : "");
    table.AddRow(std::move(cells));
    ++row;
  }
  return absl::StrCat(
      report::PlanAdvice(plan), "\n", report::PlanGain(plan), "\n", commands,
      "\nMeans after the repair, over the same ", Count(plan.season_count(), "season"), ":\n",
      table.Text(), kMeaningOfMoves,
      "Empty and over are seats; \"over if half\" is if only half as many leave.\n"
      "Blocking counts the pairs who would both rather have each other.\n"
      "* has the fewest moves to within 1%, counting a seat over as ten, of the rows that keep "
      "99.9% of the\n"
      "first row's placed and 99% of its first choices, with no more blocking pairs.\n");
}

std::string Summarize(const v1::Overbooking& overbooking) {
  TextTable table("lrrrrr");
  table.AddRow(
      {"", "moves", "without overbooking", "seats over", "95th percentile", "programs over"});
  for (const v1::OverbookingPrice& price : overbooking.prices()) {
    const bool names_order =
        overbooking.prices_size() > 1 || price.waiting_order() != v1::WAITING_ORDER_LOTTERY;
    AddPriceRow(names_order ? report::WordFor(price.waiting_order()) + " order" : "as modelled",
                price.overbooked(), price.plain(), table);
    AddPriceRow("  if half as many leave", price.overbooked_if_half_leave(),
                price.plain_if_half_leave(), table);
  }
  return absl::StrCat(
      absl::StrFormat("Overbooked at a risk of %g.", overbooking.risk()),
      " After the waiting lists, over ", Count(overbooking.season_count(), "fresh season"), ":\n",
      table.Text(),
      "The figures are means; one season in twenty has more seats over than the 95th percentile.\n"
      "The risk bounds \"programs over\", the share of programs that end over capacity.\n",
      WhenTheRiskHolds(overbooking));
}

std::string Summarize(const v1::LeaveModelFit& fit) {
  TextTable table("lrrrl");
  table.AddRow({"", "left", "of", "rate", "95% interval"});
  for (const v1::LeaveClass& places : fit.classes()) {
    AddRateRow(PlacesLabel(places), places.rate(), table);
  }
  if (fit.programs().leaver_count() > 0) AddRateRow("programs", fit.programs(), table);
  return absl::StrCat("Leave rates by published place, over ", Count(fit.season_count(), "season"),
                      ":\n", table.Text(), "In a new season, all may be higher or lower by up to ",
                      Percent(fit.leave_model().independent().rate_spread()), " of themselves.");
}

}  // namespace steadymatch::cli
