#include "steadymatch/core/overbooking/price.h"

#include <algorithm>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/waiting/waiting_list_repair.h"

namespace steadymatch {

absl::StatusOr<OverbookingPrice> PriceOf(const Market& market, const Matching& overbooked,
                                         const Matching& plain, const OverbookOptions& options,
                                         const Scenarios& leave_model, Work& work) {
  // Means over the whole market need fewer seasons than each program's own risk does.
  constexpr int32_t kLeastSeasons = 50;
  OverbookingPrice price = {
      std::max(SeasonsToRehearse(leave_model, options.risk) / 4, kLeastSeasons)};
  const Round first_round(market);
  const Publication with(first_round, overbooked);
  const Publication without(first_round, plain);
  const Scenarios halved = leave_model.Halved();
  const std::vector<WaitingOrder> orders = OrdersToRehearse(market, options);
  work.BeginStage("Pricing the overbooking", 4 * std::ssize(orders) * price.seasons);
  for (const WaitingOrder order : orders) {
    const auto measure = [&](const Publication& published, const Scenarios& model) {
      const auto repair = [&](const Round& round) {
        return RepairByWaitingLists(round, published, order, work);
      };
      return MeasureSeasons(market, published.matching, repair, model, price.seasons, work);
    };
    OverbookingPrice::UnderOrder figures = {order};
    ASSIGN_OR_RETURN(figures.overbooked, measure(with, leave_model));
    ASSIGN_OR_RETURN(figures.plain, measure(without, leave_model));
    ASSIGN_OR_RETURN(figures.overbooked_if_half_leave, measure(with, halved));
    ASSIGN_OR_RETURN(figures.plain_if_half_leave, measure(without, halved));
    price.orders.push_back(figures);
  }
  return price;
}

}  // namespace steadymatch
