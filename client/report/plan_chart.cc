#include "steadymatch/client/report/plan_chart.h"

#include "absl/strings/str_format.h"
#include "steadymatch/client/report/charts.h"
#include "steadymatch/client/report/plan_phrases.h"

namespace steadymatch::report {

std::string PlanChart(const v1::Plan& plan) {
  Series usual = {"usual"};
  Series lottery = {"stable"};
  Series fewest_moves = {"relaxed"};
  Series recommended = {"stable"};
  for (int i = 0; i < plan.rows_size(); ++i) {
    const v1::PlanRow& row = plan.rows(i);
    Point point = {row.figures().extra_seats(), row.figures().moves(), "",
                   i == plan.recommended_row()};
    const bool is_overbooked = row.publishing() == v1::PUBLISHING_OVERBOOKED;
    const bool is_on_a_line =
        is_overbooked || row.publishing() == v1::PUBLISHING_DEFERRED_ACCEPTANCE;
    if (is_overbooked) point.label = absl::StrFormat("%g", row.overbook_risk());
    if (i == 0) {
      point.label = "run it again";
      usual.points.push_back(point);
    } else if (is_on_a_line && row.waiting_order() == v1::WAITING_ORDER_LOTTERY) {
      lottery.points.push_back(point);
    } else if (is_on_a_line && row.waiting_order() == v1::WAITING_ORDER_FEWEST_MOVES) {
      fewest_moves.points.push_back(point);
    } else if (point.highlighted) {
      point.label = PublishingLabel(row);
      recommended.points.push_back(point);
    }
  }
  // The lines may run close together, so only the end of the second is labelled.
  for (size_t i = 0; i + 1 < fewest_moves.points.size(); ++i) {
    if (!fewest_moves.points[i].highlighted) fewest_moves.points[i].label.clear();
  }
  return LineChart({.description = "Moves against seats over capacity, for each way to publish",
                    .x_label = "seats over capacity",
                    .y_label = "moves",
                    .y_from_zero = true,
                    .series = {lottery, fewest_moves, usual, recommended}});
}

}  // namespace steadymatch::report
