// The scenario optima, against solving each from scratch.

#include <utility>
#include <vector>

#include "steadymatch/core/robust/forecast.h"
#include "steadymatch/tests/bench/bench.h"

namespace steadymatch::bench {
namespace {

void SingleLeaverOptima(benchmark::State& state, Shape shape, double target) {
  Work work = AllThreads();
  PreparedMarket prepared =
      PreparedMarket::Create(GenerateContent({.shape = shape}).market, work).value();
  const Market& market = prepared.market();
  const double seconds = MedianSeconds(
      9, [&] { MustSucceed(prepared.PrecomputeSingleLeavers(Budget::For(market), work)); });
  const double one = FromScratchSeconds(market);
  const int64_t leavers = market.applicants().size() + market.programs().size();
  if (prepared.precomputed_count() < leavers) {
    state.SkipWithError("the budget ran out");
    return;
  }
  Report(state, seconds)
      .Against("x faster than from scratch", one * static_cast<double>(leavers) / seconds,
               Bound::kAtLeast, target)
      .Note("from_scratch_ms", 1e3 * one)
      .Note("rotations", prepared.lattice().rotations.size())
      .Note("MB", static_cast<double>(prepared.MemoryBytes()) / 1e6);
}
STEADYMATCH_BENCHMARK(SingleLeaverOptima, national, Shape::kNational, 2000);
STEADYMATCH_BENCHMARK(SingleLeaverOptima, city, Shape::kCity, 2000);
STEADYMATCH_BENCHMARK(SingleLeaverOptima, dense, Shape::kDense, 6);

// A forecast solves 200 samples to optimise over and 200 fresh ones.
void IndependentSamples(benchmark::State& state, Shape shape) {
  Work work = AllThreads();
  const PreparedMarket prepared =
      PreparedMarket::Create(GenerateContent({.shape = shape}).market, work).value();
  const Market& market = prepared.market();
  const Scenarios scenarios = Scenarios::Independent(
      {std::vector(market.applicants().size(), 0.1), std::vector(market.programs().size(), 0.0)},
      200, 1);
  const double seconds = MedianSeconds(5, [&] {
    const Forecast forecast =
        Forecast::Create(prepared, scenarios, RegretReference::kApplicantsFavourite, work).value();
    MustSucceed(forecast.EstimateOf(forecast.SolveStable(0.5, work).value(), 0.5, work).status());
  });
  Report(state, seconds / 2)
      .Against("x one from-scratch solve, for each 200", seconds / 2 / FromScratchSeconds(market),
               Bound::kAtMost, 130);
}
STEADYMATCH_BENCHMARK(IndependentSamples, national, Shape::kNational);

}  // namespace
}  // namespace steadymatch::bench
