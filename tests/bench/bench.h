// What the benchmarks share. Each measures the product and a yardstick in the same run, and reports
// their ratio beside its target, so that a result means the same on another machine.

#ifndef STEADYMATCH_TESTS_BENCH_BENCH_H_
#define STEADYMATCH_TESTS_BENCH_BENCH_H_

#include <cstdint>
#include <functional>
#include <string>

#include "absl/functional/function_ref.h"
#include "benchmark/benchmark.h"
#include "steadymatch/client/generate/generate.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/robust/prepared_market.h"
#include "steadymatch/server/engine/read/read.h"

namespace steadymatch::bench {

using generate::Shape;

// All cores.
Work AllThreads();

server::MarketContent GenerateContent(const generate::Options& options);

// The median wall time of some runs.
double MedianSeconds(int runs, absl::FunctionRef<void()> run);

// One solve from scratch on one thread, without one leaver: deferred acceptance, the rotations and
// the cut. The mean over leavers from all over the market.
double FromScratchSeconds(const Market& market);

// Aborts on an error, with its message.
void MustSucceed(const absl::Status& status);

enum class Bound { kAtLeast, kAtMost };

// Puts each figure, with its target and whether that is met, in the benchmark's label.
class Report {
 public:
  // `seconds` is the product's time.
  Report(benchmark::State& state, double seconds);
  Report(const Report&) = delete;
  Report& operator=(const Report&) = delete;

  Report& Against(const std::string& unit, double figure, Bound bound, double target);
  Report& Note(const std::string& name, double figure);

 private:
  benchmark::State& state_;
  std::string label_;
};

// Reports how the processor time grows with the input: ten times as much may take 15 times as long.
// `prepare` gets the scale, 1 or 10, and returns the work to time.
void ReportGrowth(benchmark::State& state,
                  absl::FunctionRef<std::function<void()>(int32_t scale)> prepare);

// Registers a benchmark that does its own timing and ends with a Report.
#define STEADYMATCH_BENCHMARK(...) \
  BENCHMARK_CAPTURE(__VA_ARGS__)->UseManualTime()->Iterations(1)->Unit(benchmark::kMillisecond)

}  // namespace steadymatch::bench

#endif  // STEADYMATCH_TESTS_BENCH_BENCH_H_
