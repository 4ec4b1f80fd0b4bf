// What the robust matching and each repair policy do on departures that the solver has not seen,
// beside running deferred acceptance twice. docs/performance.md has the tables.

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "absl/strings/str_format.h"
#include "steadymatch/core/overbooking/overbook.h"
#include "steadymatch/core/relaxed/relaxed.h"
#include "steadymatch/core/robust/forecast.h"
#include "steadymatch/core/round/changes.h"
#include "steadymatch/core/round/statistics.h"
#include "steadymatch/core/season/season_figures.h"
#include "steadymatch/core/stable/best_stable.h"
#include "steadymatch/core/stable/deferred_acceptance.h"
#include "steadymatch/core/waiting/waiting_list_repair.h"
#include "steadymatch/tests/bench/bench.h"

namespace steadymatch::bench {
namespace {

LeaveRates EachApplicant(const Market& market, double rate) {
  return {std::vector(market.applicants().size(), rate),
          std::vector(market.programs().size(), 0.0)};
}

enum class Strategy { kDeferredAcceptance, kFewestMoves, kReoptimize, kRelaxed };

Matching Repaired(Strategy strategy, const PreparedMarket& prepared, const Matching& published,
                  const Departures& gone, Work& work) {
  const Market& market = prepared.market();
  switch (strategy) {
    case Strategy::kDeferredAcceptance:
      return DeferredAcceptance(market, Role::kApplicant, gone).ToMatching();
    case Strategy::kFewestMoves:
      return FewestMoves(market, FindLattice(market, gone), published, work).value();
    case Strategy::kReoptimize:
      return prepared.Optimum(gone, work).value();
    default:
      return RematchRelaxed(market, published, gone, std::nullopt, work).value();
  }
}

// Applicants leave independently at `rate`. The means are over 50 seasons.
void Season(benchmark::State& state, Shape shape, double rate, Strategy strategy) {
  constexpr int kSeasons = 50;
  Work work = AllThreads();
  const PreparedMarket prepared =
      PreparedMarket::Create(GenerateContent({.shape = shape}).market, work).value();
  const Market& market = prepared.market();
  const LeaveRates rates = EachApplicant(market, rate);
  const Matching published = strategy == Strategy::kDeferredAcceptance
                                 ? prepared.lattice().applicant_optimal
                                 : Forecast::Create(prepared, Scenarios::Independent(rates, 200, 1),
                                                    RegretReference::kApplicantsFavourite, work)
                                       ->SolveStable(0.5, work)
                                       .value();

  const Scenarios unseen = Scenarios::Independent(rates, kSeasons, 2);
  double moves = 0;
  double cost = 0;
  double blocking_pairs = 0;
  const double seconds = MedianSeconds(1, [&] {
    for (int season = 0; season < kSeasons; ++season) {
      const Departures gone = unseen.Leavers(season);
      const Matching repaired = Repaired(strategy, prepared, published, gone, work);
      const Round round(market, gone);
      const Audit audit(round, repaired);
      moves += static_cast<double>(std::ranges::count(ChangesBetween(round, published, repaired),
                                                      ChangeKind::kMoved, &Change::kind));
      cost += StatisticsOf(audit).social_cost();
      blocking_pairs += static_cast<double>(audit.FindInstabilities().blocking_pairs.size());
    }
  });
  const Report report(state, seconds / kSeasons);
  state.SetLabel(absl::StrFormat("moves %.1f, social cost %.0f, blocking pairs %.1f",
                                 moves / kSeasons, cost / kSeasons, blocking_pairs / kSeasons));
}

// The repair itself, without the call that carries its 15,000 changes.
void WaitingListAlone(benchmark::State& state, Shape shape) {
  const Market market = GenerateContent({.shape = shape}).market;
  const Publication published(Round(market), ApplicantOptimal(market));
  const LeaveRates rates = EachApplicant(market, 0.1);
  const Round round(market, Scenarios::Independent(rates, 1, 1).Leavers(0));
  Work work;
  const double seconds = MedianSeconds(41, [&] {
    WaitingListRepair repair(round, published, WaitingOrder::kLottery);
    MustSucceed(repair.Run(round.departures(), work));
  });
  Report(state, seconds)
      .Against("x one from-scratch solve", seconds / FromScratchSeconds(market), Bound::kAtMost, 1);
}
STEADYMATCH_BENCHMARK(WaitingListAlone, national_tenth, Shape::kNational);

// The row of a plan for a tenth leaving, beside running deferred acceptance again. Without a risk
// nothing is overbooked. The targets are in percent, of those moves and of all seats.
void FewerMoves(benchmark::State& state, const generate::Options& options, double risk,
                WaitingOrder order, double most_moves, double most_seats_over) {
  constexpr int32_t kSeasons = 50;
  Work work = AllThreads();
  const Market market = GenerateContent(options).market;
  const Scenarios model = Scenarios::Independent(EachApplicant(market, 0.1), kDefaultSamples, 0);
  const auto solve = [](const Round& round) {
    return Match{DeferredAcceptance(round, Role::kApplicant).ToMatching()};
  };
  const auto run_again = [&](const Round& round) -> absl::StatusOr<Matching> {
    return solve(round).matching;
  };
  const SeasonFigures usual =
      MeasureSeasons(market, ApplicantOptimal(market), run_again, model, kSeasons, work).value();

  SeasonFigures own;
  const double seconds = MedianSeconds(1, [&] {
    const Publication published(
        Round(market),
        Overbook(market, solve, solve(Round(market)), {risk, order}, model, work)->matching);
    const auto repair = [&](const Round& round) {
      return RepairByWaitingLists(round, published, order, work);
    };
    own = MeasureSeasons(market, published.matching, repair, model, kSeasons, work).value();
  });
  const std::vector<int32_t>& capacities = market.programs().capacity;
  const double seats = std::accumulate(capacities.begin(), capacities.end(), 0.0);
  Report(state, seconds)
      .Against("% of the moves", 100 * own.moves / usual.moves, Bound::kAtMost, most_moves)
      .Against("% of seats over", 100 * own.extra_seats / seats, Bound::kAtMost, most_seats_over)
      .Against("of programs over", own.overfull_share, Bound::kAtMost, risk)
      .Against("blocking pairs", own.blocking_pairs, Bound::kAtMost, 0);
}
constexpr generate::Options kCity = {.shape = Shape::kCity};
constexpr generate::Options kCityWithTies = {.shape = Shape::kCity, .priority_classes = 4};
STEADYMATCH_BENCHMARK(FewerMoves, reverse_lottery, kCityWithTies, 0, WaitingOrder::kReverseLottery,
                      85, 0);
STEADYMATCH_BENCHMARK(FewerMoves, fewest_moves, kCityWithTies, 0, WaitingOrder::kFewestMoves, 58,
                      0);
STEADYMATCH_BENCHMARK(FewerMoves, overbooked_national, {}, 0.05, WaitingOrder::kLottery, 66, 0.15);
STEADYMATCH_BENCHMARK(FewerMoves, overbooked_city, kCity, 0.05, WaitingOrder::kLottery, 20, 0.06);
STEADYMATCH_BENCHMARK(FewerMoves, overbooked_city_with_ties, kCityWithTies, 0.05,
                      WaitingOrder::kFewestMoves, 10, 0.12);

#define STEADYMATCH_SEASON(name, shape, rate)                                              \
  STEADYMATCH_BENCHMARK(Season, name##_deferred_acceptance, shape, rate,                   \
                        Strategy::kDeferredAcceptance);                                    \
  STEADYMATCH_BENCHMARK(Season, name##_fewest_moves, shape, rate, Strategy::kFewestMoves); \
  STEADYMATCH_BENCHMARK(Season, name##_reoptimize, shape, rate, Strategy::kReoptimize);    \
  STEADYMATCH_BENCHMARK(Season, name##_relaxed, shape, rate, Strategy::kRelaxed)

STEADYMATCH_SEASON(dense_rare, Shape::kDense, 0.0005);
STEADYMATCH_SEASON(dense_tenth, Shape::kDense, 0.1);

}  // namespace
}  // namespace steadymatch::bench
