#include "steadymatch/server/engine/overbooking.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/read/repair_options.h"

namespace steadymatch::server {

void CheckRisk(const std::string& field, double risk, Faults& faults) {
  if (risk == 0 || (risk >= kLeastRisk && risk <= 1)) return;
  faults.Add(field, absl::StrFormat("is %.15g, but a risk is 0, or a number from %g to 1", risk,
                                    kLeastRisk));
}

void CheckSomeoneMayLeave(const Scenarios& scenarios, const char* purpose, Faults& faults) {
  if (scenarios.size() > 0 || !faults.empty()) return;
  faults.Add("leave_model",
             absl::StrCat("lets nobody leave, but ", purpose, " needs one, such as a leave rate"));
}

v1::SeasonFigures WriteSeasonFigures(const SeasonFigures& figures) {
  v1::SeasonFigures written;
  written.set_moves(figures.moves);
  written.set_placed(figures.placed);
  written.set_first_choices(figures.first_choices);
  written.set_empty_seats(figures.empty_seats);
  written.set_extra_seats(figures.extra_seats);
  written.set_extra_seats_p95(figures.extra_seats_p95);
  written.set_overfull_share(figures.overfull_share);
  written.set_blocking_pairs(figures.blocking_pairs);
  return written;
}

v1::Overbooking WriteOverbooking(const OverbookingPrice& price, double risk) {
  v1::Overbooking written;
  written.set_risk(risk);
  written.set_season_count(price.seasons);
  for (const OverbookingPrice::UnderOrder& figures : price.orders) {
    v1::OverbookingPrice& row = *written.add_prices();
    row.set_waiting_order(WriteWaitingOrder(figures.order));
    *row.mutable_overbooked() = WriteSeasonFigures(figures.overbooked);
    *row.mutable_plain() = WriteSeasonFigures(figures.plain);
    *row.mutable_overbooked_if_half_leave() = WriteSeasonFigures(figures.overbooked_if_half_leave);
    *row.mutable_plain_if_half_leave() = WriteSeasonFigures(figures.plain_if_half_leave);
  }
  return written;
}

void WarnOfCertainRate(const Scenarios& scenarios, double seats_over_if_half_leave,
                       Warnings& warnings) {
  if (!scenarios.sampled() || scenarios.spread() > 0 || seats_over_if_half_leave < 2) return;
  AddWarning(v1::WARNING_KIND_CERTAIN_RATE,
             absl::StrFormat(
                 "The leave model takes its rate as certain. If only half as many "
                 "leave, overbooking ends about %.0f seats over capacity. To allow for a lower "
                 "rate, give the model a rate_spread.",
                 seats_over_if_half_leave),
             warnings);
}

}  // namespace steadymatch::server
