// How the time to solve a market with rules grows with the market.

#include <functional>
#include <memory>

#include "steadymatch/server/engine/engine.h"
#include "steadymatch/tests/bench/bench.h"

namespace steadymatch::bench {
namespace {

using MarketAtScale = std::function<v1::Market(int32_t scale)>;

constexpr int32_t kUnbounded = 1'000'000;

// Half of a project's seats are its minimum, unless `min_size_share` says otherwise.
v1::Market SmallProjects(int32_t scale, int32_t programs_per_cap, double min_size_share = 0.5) {
  return generate::Generate({.shape = Shape::kDepartment,
                             .applicants = 1200 * scale,
                             .min_size_share = min_size_share,
                             .programs_per_cap = programs_per_cap})
      .value();
}

void AddReversion(int giver, int receiver, int32_t seats, v1::Market& market) {
  v1::Reversion& reversion = *market.mutable_programs(giver)->mutable_reversion();
  reversion.set_program(market.programs(receiver).id());
  reversion.set_seats(seats);
}

v1::Market WithoutCaps(int32_t scale) { return SmallProjects(scale, 0); }
v1::Market UnderSmallCaps(int32_t scale) { return SmallProjects(scale, 3); }

v1::Market UnderOneCap(int32_t scale) {
  v1::Market market = SmallProjects(scale, kUnbounded);
  market.mutable_shared_caps(0)->set_capacity(market.applicants_size() * 9 / 10);
  return market;
}

v1::Market WithOneReversion(int32_t scale) {
  v1::Market market = WithoutCaps(scale);
  AddReversion(0, 1, 2, market);
  return market;
}

v1::Market WithManyReversions(int32_t scale) {
  v1::Market market = WithoutCaps(scale);
  for (int giver = 1; giver < market.programs_size(); ++giver) {
    AddReversion(giver, giver - 1, 2, market);
  }
  return market;
}

// The reversions leave nearly every program exactly full. So each scenario of the leave model
// reaches far, as it would in a plain market with those capacities.
v1::Market ChainWithLeaveModel(int32_t scale, bool is_forwards) {
  v1::Market market = SmallProjects(scale, 0, /*min_size_share=*/0);
  for (int later = 1; later < market.programs_size(); ++later) {
    AddReversion(is_forwards ? later - 1 : later, is_forwards ? later : later - 1, kUnbounded,
                 market);
  }
  return market;
}

MarketAtScale Chain(bool is_forwards) {
  return [is_forwards](int32_t scale) {
    v1::Market market = ChainWithLeaveModel(scale, is_forwards);
    market.clear_leave_model();
    return market;
  };
}

v1::Market ScoredChain(int32_t scale) { return ChainWithLeaveModel(scale, /*is_forwards=*/true); }

v1::Market CouplesInFourPrograms(int32_t scale) {
  return generate::Generate({.shape = Shape::kCity,
                             .applicants = 2000 * scale,
                             .programs = 4,
                             .couples = 200 * scale})
      .value();
}

std::shared_ptr<const server::LoadedMarket> LoadWithRules(const v1::Market& market, Work& work) {
  return server::LoadMarket(server::WireMarket::Of(market).value(), {}, work).value();
}

v1::Matching SolveForApplicants(const server::LoadedMarket& loaded, Work& work) {
  v1::SolveRequest request;
  request.set_goal(v1::GOAL_APPLICANT_OPTIMAL);
  return server::Solve(loaded, request, work).value();
}

void GrowthOfSolve(benchmark::State& state, const MarketAtScale& market_at) {
  ReportGrowth(state, [&](int32_t scale) -> std::function<void()> {
    return [market = market_at(scale)] {
      Work work;
      benchmark::DoNotOptimize(SolveForApplicants(*LoadWithRules(market, work), work));
    };
  });
}
STEADYMATCH_BENCHMARK(GrowthOfSolve, minimum_sizes, WithoutCaps);
STEADYMATCH_BENCHMARK(GrowthOfSolve, minimum_sizes_small_caps, UnderSmallCaps);
STEADYMATCH_BENCHMARK(GrowthOfSolve, minimum_sizes_one_cap, UnderOneCap);
STEADYMATCH_BENCHMARK(GrowthOfSolve, minimum_sizes_one_reversion, WithOneReversion);
STEADYMATCH_BENCHMARK(GrowthOfSolve, minimum_sizes_many_reversions, WithManyReversions);
STEADYMATCH_BENCHMARK(GrowthOfSolve, reversions_forwards, Chain(/*is_forwards=*/true));
STEADYMATCH_BENCHMARK(GrowthOfSolve, reversions_backwards, Chain(/*is_forwards=*/false));
STEADYMATCH_BENCHMARK(GrowthOfSolve, reversions_with_leave_model, ScoredChain);
STEADYMATCH_BENCHMARK(GrowthOfSolve, couples_in_four_programs, CouplesInFourPrograms);

// She waits everywhere, so her chances take a repair for each leaver of the market's leave model.
void GrowthOfExplain(benchmark::State& state, const MarketAtScale& market_at) {
  ReportGrowth(state, [&](int32_t scale) -> std::function<void()> {
    return [market = market_at(scale)] {
      Work work;
      const auto loaded = LoadWithRules(market, work);
      const v1::Matching matching = SolveForApplicants(*loaded, work);
      v1::ExplainRequest request;
      request.set_applicant(matching.unplaced(0));
      MustSucceed(
          server::Explain(*loaded, server::LoadMatching(*loaded, matching).value(), request, work)
              .status());
    };
  });
}
STEADYMATCH_BENCHMARK(GrowthOfExplain, couples_in_four_programs, CouplesInFourPrograms);

}  // namespace
}  // namespace steadymatch::bench
