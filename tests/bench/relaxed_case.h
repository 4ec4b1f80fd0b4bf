// A generated market, worked through as far as the relaxed Solve needs.

#ifndef STEADYMATCH_TESTS_BENCH_RELAXED_CASE_H_
#define STEADYMATCH_TESTS_BENCH_RELAXED_CASE_H_

#include <utility>

#include "steadymatch/core/relaxed/relaxed.h"
#include "steadymatch/core/robust/forecast.h"
#include "steadymatch/tests/bench/bench.h"

namespace steadymatch::bench {

class RelaxedCase {
 public:
  explicit RelaxedCase(Shape shape) : RelaxedCase(GenerateContent({.shape = shape})) {}

  Objective objective() const { return {prepared_.market(), forecast_.outlook(), kNu}; }
  Matching Solve() { return SolveRelaxed(objective(), work_).value(); }
  double ValueOf(const Matching& matching) const {
    return ScoreOf(prepared_.market(), forecast_.outlook(), matching).At(kNu);
  }

 private:
  static constexpr double kNu = 0.5;

  explicit RelaxedCase(server::MarketContent content)
      : prepared_(PreparedMarket::Create(std::move(content.market), work_).value()),
        forecast_(Forecast::Create(prepared_, std::move(content.scenarios),
                                   RegretReference::kApplicantsFavourite, work_)
                      .value()) {}

  Work work_;
  const PreparedMarket prepared_;
  const Forecast forecast_;
};

}  // namespace steadymatch::bench

#endif  // STEADYMATCH_TESTS_BENCH_RELAXED_CASE_H_
