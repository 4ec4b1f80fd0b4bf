#include "steadymatch/tests/bench/bench.h"

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <ctime>
#include <iostream>
#include <thread>
#include <vector>

#include "absl/strings/str_format.h"
#include "steadymatch/core/stable/best_stable.h"

namespace steadymatch::bench {
namespace {

// Of all threads. Other work on the machine only adds to it, so the least of some runs is taken.
double LeastProcessorSeconds(const std::function<void()>& run) {
  constexpr int kRuns = 5;
  std::vector<double> seconds(kRuns);
  for (double& taken : seconds) {
    const std::clock_t start = std::clock();
    run();
    taken = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  }
  return std::ranges::min(seconds);
}

}  // namespace

Work AllThreads() { return Work(static_cast<int>(std::thread::hardware_concurrency())); }

server::MarketContent GenerateContent(const generate::Options& options) {
  Work work;
  const v1::Market market = generate::Generate(options).value();
  return server::ReadMarket(server::WireMarket::Of(market).value(), work).value();
}

double MedianSeconds(int runs, absl::FunctionRef<void()> run) {
  std::vector<double> seconds(runs);
  for (double& taken : seconds) {
    const auto start = std::chrono::steady_clock::now();
    run();
    taken = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }
  std::ranges::sort(seconds);
  return seconds[runs / 2];
}

double FromScratchSeconds(const Market& market) {
  constexpr int kLeavers = 20;
  const int64_t applicants = market.applicants().size();
  const int64_t agents = applicants + market.programs().size();
  Work work;
  const auto solve_some = [&] {
    for (int i = 0; i < kLeavers; ++i) {
      const int64_t leaver = (2 * i + 1) * agents / (2 * kLeavers);
      const Departures gone =
          leaver < applicants ? Departures{.applicants = {static_cast<Agent>(leaver)}}
                              : Departures{.programs = {static_cast<Agent>(leaver - applicants)}};
      benchmark::DoNotOptimize(LeastCost(market, FindLattice(market, gone), work).value());
    }
  };
  return MedianSeconds(5, solve_some) / kLeavers;
}

void MustSucceed(const absl::Status& status) {
  if (status.ok()) return;
  std::cerr << status << '\n';
  std::abort();
}

Report::Report(benchmark::State& state, double seconds) : state_(state) {
  while (state.KeepRunning()) state.SetIterationTime(seconds);
}

Report& Report::Against(const std::string& unit, double figure, Bound bound, double target) {
  const bool met = bound == Bound::kAtLeast ? figure >= target : figure <= target;
  absl::StrAppendFormat(&label_, "%.4g %s (target %s %g: %s)  ", figure, unit,
                        bound == Bound::kAtLeast ? ">=" : "<=", target, met ? "met" : "MISSED");
  state_.SetLabel(label_);
  return *this;
}

Report& Report::Note(const std::string& name, double figure) {
  state_.counters[name] = figure;
  return *this;
}

void ReportGrowth(benchmark::State& state,
                  absl::FunctionRef<std::function<void()>(int32_t scale)> prepare) {
  constexpr double kMostGrowth = 15;
  const double usual = LeastProcessorSeconds(prepare(1));
  const double tenfold = LeastProcessorSeconds(prepare(10));
  Report(state, tenfold)
      .Against("x for ten times the input", tenfold / usual, Bound::kAtMost, kMostGrowth)
      .Note("usual_ms", 1000 * usual);
}

}  // namespace steadymatch::bench
