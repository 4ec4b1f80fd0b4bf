// How often the searches for couples and for the most placed come to an end, and how soon.

#include <algorithm>
#include <map>
#include <vector>

#include "steadymatch/core/couples/match_couples.h"
#include "steadymatch/core/most_placed/most_placed.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/tests/bench/bench.h"

namespace steadymatch::bench {
namespace {

void DecideCouples(benchmark::State& state, generate::Options options, int markets) {
  std::map<CoupleVerdict, double> verdicts;
  double cycled = 0;
  double slowest = 0;
  int64_t most_blocking = 0;
  for (options.seed = 1; options.seed <= static_cast<uint64_t>(markets); ++options.seed) {
    const Market market = GenerateContent(options).market;
    const Round round(market);
    Work work;
    Match match;
    slowest =
        std::max(slowest, MedianSeconds(1, [&] { match = MatchCouples(round, work).value(); }));
    ++verdicts[match.search->verdict];
    if (match.search->steps > 0) ++cycled;
    most_blocking =
        std::max(most_blocking, Audit(round, match.matching).FindInstabilities().blocking_count());
  }
  Report(state, slowest)
      .Against("% decided", 100 - 100 * verdicts[CoupleVerdict::kUndecided] / markets,
               Bound::kAtLeast, 99)
      .Note("heuristic_fails_%", 100 * cycled / markets)
      .Note("none_exists_%", 100 * verdicts[CoupleVerdict::kNoneExists] / markets)
      .Note("most_blocking_pairs", static_cast<double>(most_blocking));
}
STEADYMATCH_BENCHMARK(DecideCouples, national, {.couples = 1200}, 100);
STEADYMATCH_BENCHMARK(DecideCouples, fifth_in_couples, {.applicants = 500, .couples = 50}, 200);

// Odd seeds have five choices, and even ones six.
void ProveMostPlaced(benchmark::State& state, int32_t classes) {
  constexpr int kMarkets = 10;
  std::vector<double> seconds;
  int proven = 0;
  double gain = 0;
  for (int seed = 1; seed <= kMarkets; ++seed) {
    const Market market = GenerateContent({.shape = Shape::kCity,
                                           .seed = static_cast<uint64_t>(seed),
                                           .applicants = 760,
                                           .programs = 53,
                                           .seats = 775,
                                           .choices = 6 - seed % 2,
                                           .priority_classes = classes})
                              .market;
    Work work;
    seconds.push_back(MedianSeconds(1, [&] {
      const MostPlaced found = PlaceMost(market, work).value();
      if (found.placed == found.upper_bound) ++proven;
      gain += found.placed - found.lottery_placed;
    }));
  }
  std::ranges::sort(seconds);
  Report(state, seconds[kMarkets / 2])
      .Against("of 10 proven", proven, Bound::kAtLeast, 9)
      .Note("ninth_s", seconds[kMarkets - 2])
      .Note("mean_gain", gain / kMarkets);
}
STEADYMATCH_BENCHMARK(ProveMostPlaced, ten_classes, 10);
STEADYMATCH_BENCHMARK(ProveMostPlaced, five_classes, 5);
STEADYMATCH_BENCHMARK(ProveMostPlaced, four_classes, 4);
STEADYMATCH_BENCHMARK(ProveMostPlaced, three_classes, 3);

void BoundMostPlaced(benchmark::State& state, const generate::Options& options) {
  const Market market = GenerateContent(options).market;
  Work work;
  absl::StatusOr<MostPlaced> found;
  const double seconds = MedianSeconds(1, [&] { found = PlaceMost(market, work); });
  MustSucceed(found.status());
  Report(state, seconds)
      .Against("s", seconds, Bound::kAtMost, 60)
      .Note("lottery", found->lottery_placed)
      .Note("gain", found->placed - found->lottery_placed)
      .Note("below_bound", found->upper_bound - found->placed);
}
STEADYMATCH_BENCHMARK(BoundMostPlaced, city, {.shape = Shape::kCity, .priority_classes = 4});
STEADYMATCH_BENCHMARK(
    BoundMostPlaced, city_short_lists,
    {.shape = Shape::kCity, .seats = 80'000, .choices = 5, .priority_classes = 4});

}  // namespace
}  // namespace steadymatch::bench
