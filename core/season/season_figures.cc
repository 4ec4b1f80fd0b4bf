#include "steadymatch/core/season/season_figures.h"

#include <algorithm>
#include <vector>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/changes.h"
#include "steadymatch/core/round/statistics.h"

namespace steadymatch {
namespace {

SeasonFigures FiguresOf(const Round& round, const Matching& published, const Matching& repaired) {
  const Audit audit(round, repaired);
  const Statistics statistics = StatisticsOf(audit);
  SeasonFigures figures;
  figures.moves = std::ranges::count(ChangesBetween(round, published, repaired), ChangeKind::kMoved,
                                     &Change::kind);
  figures.placed = statistics.placed;
  figures.first_choices = statistics.choice_counts.empty() ? 0 : statistics.choice_counts[0];
  figures.empty_seats = statistics.empty_seats;
  figures.extra_seats = statistics.extra_seats;
  figures.overfull_share = std::ssize(audit.FindExtraSeats());
  figures.overfull_share /= std::max(round.market().programs().size(), 1);
  figures.blocking_pairs = audit.FindInstabilities().blocking_count();
  return figures;
}

}  // namespace

absl::StatusOr<SeasonFigures> MeasureSeasons(const Market& market, const Matching& published,
                                             SeasonRepair repair, const Scenarios& leave_model,
                                             int32_t count, Work& work) {
  const Scenarios seasons = leave_model.Seasons(count, kFreshStream).Given(market, published);
  std::vector<SeasonFigures> each(count);
  RETURN_IF_ERROR(work.ForEach(count, [&](int, int64_t season) -> absl::Status {
    const Round round(market, seasons.Leavers(season));
    ASSIGN_OR_RETURN(const Matching repaired, repair(round));
    each[season] = FiguresOf(round, published, repaired);
    work.Advance();
    return absl::OkStatus();
  }));

  SeasonFigures means;
  for (const auto figure :
       {&SeasonFigures::moves, &SeasonFigures::placed, &SeasonFigures::first_choices,
        &SeasonFigures::empty_seats, &SeasonFigures::extra_seats, &SeasonFigures::overfull_share,
        &SeasonFigures::blocking_pairs}) {
    for (const SeasonFigures& season : each) means.*figure += season.*figure;
    means.*figure /= count;
  }
  // The least figure that at most 5% of the seasons exceed.
  const auto percentile = each.end() - 1 - count / 20;
  std::ranges::nth_element(each, percentile, {}, &SeasonFigures::extra_seats);
  means.extra_seats_p95 = static_cast<int32_t>(percentile->extra_seats);
  return means;
}

}  // namespace steadymatch
