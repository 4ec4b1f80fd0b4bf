// How a way of publishing and repairing fares: the means of its repaired matchings over seasons.

#ifndef STEADYMATCH_CORE_SEASON_SEASON_FIGURES_H_
#define STEADYMATCH_CORE_SEASON_SEASON_FIGURES_H_

#include <cstdint>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/scenarios.h"
#include "steadymatch/core/round/round.h"

namespace steadymatch {

// The stream of Scenarios::Seasons from which all reported figures come. No search may use it.
inline constexpr int32_t kFreshStream = 0;

// steadymatch.v1.SeasonFigures describes these.
struct SeasonFigures {
  double moves = 0;
  double placed = 0;
  double first_choices = 0;
  double empty_seats = 0;
  double extra_seats = 0;
  int32_t extra_seats_p95 = 0;
  double overfull_share = 0;
  double blocking_pairs = 0;
};

// Called on any thread, with the round that a season's leavers make.
using SeasonRepair = absl::FunctionRef<absl::StatusOr<Matching>(const Round&)>;

// Repairs and audits `count` fresh seasons of the leave model. Advances `work` by each.
absl::StatusOr<SeasonFigures> MeasureSeasons(const Market& market, const Matching& published,
                                             SeasonRepair repair, const Scenarios& leave_model,
                                             int32_t count, Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_SEASON_SEASON_FIGURES_H_
