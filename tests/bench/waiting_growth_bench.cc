// How the waiting list's simulations grow when the programs, or a cap, get ten times as large.

#include <memory>
#include <utility>
#include <vector>

#include "steadymatch/core/mechanism/mechanism.h"
#include "steadymatch/tests/bench/bench.h"

namespace steadymatch::bench {
namespace {

generate::Options TwentySchools(int32_t scale) {
  return {.shape = Shape::kDistrict, .applicants = 2'000 * scale, .programs = 20};
}

generate::Options OneCapOverAll(int32_t scale) {
  return {.shape = Shape::kDepartment,
          .applicants = 1'000 * scale,
          .min_size_share = 0,
          .programs_per_cap = 1'000 * scale};
}

generate::Options FourProgramsWithCouples(int32_t scale) {
  return {.applicants = 2'000 * scale, .programs = 4, .couples = 200 * scale};
}

std::shared_ptr<const Mechanism> MechanismOf(const generate::Options& options) {
  Work work;
  return MechanismFor(GenerateContent(options).market, Preparation::kAsNeeded, work).value();
}

Scenarios ATenthLeave(const Market& market) {
  const LeaveRates rates = {std::vector(market.applicants().size(), 0.1),
                            std::vector(market.programs().size(), 0.0)};
  return Scenarios::Independent(rates, kDefaultSamples, 0);
}

void WaitingRiskGrowth(benchmark::State& state, generate::Options (*options)(int32_t),
                       WaitingOrder order) {
  ReportGrowth(state, [&](int32_t scale) {
    const std::shared_ptr<const Mechanism> mechanism = MechanismOf(options(scale));
    return [mechanism, order, scenarios = ATenthLeave(mechanism->market())] {
      Work work;
      const Round round(mechanism->market());
      const Publication published(round, mechanism->ApplicantOptimalIn(round, work)->matching);
      MustSucceed(mechanism
                      ->AssessRisk({RepairPolicy::kWaitingList, {}, order}, round, published,
                                   scenarios, work)
                      .status());
    };
  });
}
STEADYMATCH_BENCHMARK(WaitingRiskGrowth, district, TwentySchools, WaitingOrder::kLottery);
STEADYMATCH_BENCHMARK(WaitingRiskGrowth, district_fewest_moves, TwentySchools,
                      WaitingOrder::kFewestMoves);
STEADYMATCH_BENCHMARK(WaitingRiskGrowth, one_cap, OneCapOverAll, WaitingOrder::kLottery);
STEADYMATCH_BENCHMARK(WaitingRiskGrowth, couples, FourProgramsWithCouples, WaitingOrder::kLottery);

void OverbookingGrowth(benchmark::State& state, generate::Options (*options)(int32_t)) {
  ReportGrowth(state, [&](int32_t scale) {
    const std::shared_ptr<const Mechanism> mechanism = MechanismOf(options(scale));
    return [mechanism, scenarios = ATenthLeave(mechanism->market())] {
      Work work;
      const SolveOptions solve = {.goal = Goal::kApplicantOptimal,
                                  .overbook = OverbookOptions{0.05}};
      MustSucceed(mechanism->Solve(solve, scenarios, work).status());
    };
  });
}
STEADYMATCH_BENCHMARK(OverbookingGrowth, district, TwentySchools);

}  // namespace
}  // namespace steadymatch::bench
