// A user's program, written against the core of release 0.1. core_0_1.txt is what it printed there.
// Neither may change: together they stand for all programs that use the headers in docs/clients.md.

#include <cstdint>
#include <cstdio>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/departures.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/market/market_spec.h"
#include "steadymatch/core/market/scenarios.h"
#include "steadymatch/core/relaxed/improve_ties.h"
#include "steadymatch/core/relaxed/relaxed.h"
#include "steadymatch/core/robust/forecast.h"
#include "steadymatch/core/robust/prepared_market.h"
#include "steadymatch/core/stable/best_stable.h"
#include "steadymatch/core/stable/deferred_acceptance.h"
#include "steadymatch/core/stable/lattice.h"

namespace sm = steadymatch;

namespace {

constexpr int kApplicants = 12;
constexpr int kPrograms = 8;

// Complete lists in an order of their own, with a tie now and then.
sm::Market MakeMarket(sm::MarketSpec spec, sm::Work& work) {
  uint64_t state = spec.lottery_seed;
  const auto draw = [&](int below) {
    state = state * 6364136223846793005 + 1442695040888963407;
    return static_cast<int>((state >> 33) % below);
  };
  std::deque<std::string> text;
  const auto id = [&](char side, int number) -> std::string_view {
    return text.emplace_back(side + std::to_string(number));
  };
  const auto agent = [&](char side, int number, char other_side, int others) {
    sm::AgentSpec made = {.id = id(side, number)};
    for (int other = 0; other < others; ++other) {
      made.preferences.insert(made.preferences.begin() + draw(other + 1), id(other_side, other));
      made.costs.push_back((other == 0 ? 1 : made.costs.back()) + (draw(4) == 0 ? 0 : 1));
    }
    return made;
  };
  for (int i = 0; i < kApplicants; ++i) spec.applicants.push_back(agent('a', i, 'p', kPrograms));
  for (int i = 0; i < kPrograms; ++i) {
    spec.programs.push_back(agent('p', i, 'a', kApplicants));
    spec.programs.back().capacity = 1 + i % 2;
  }
  spec.applicants[0].unmatched_cost = 3;
  return sm::Market::Create(spec, work).value();
}

void Print(const char* label, const sm::Market& market, const sm::Matching& matching) {
  std::printf("%-18s", label);
  for (const sm::Entry entry : matching) {
    std::printf(" %s", entry == sm::kUnplaced
                           ? "--"
                           : market.program_ids().id(market.ProgramOf(entry)).c_str());
  }
  std::printf("\n");
}

void SolveStable(const sm::Market& market, sm::Work& work) {
  const sm::Lattice lattice = sm::FindLattice(market);
  Print("applicant-optimal", market, sm::ApplicantOptimal(market));
  Print("program-optimal", market, sm::ProgramOptimal(market));
  Print("least cost", market, sm::LeastCost(market, lattice, work).value());
  Print("minimax", market, sm::Minimax(market, lattice, work).value());
  const sm::Market improved = sm::ImproveTies(market, work).value();
  Print("improved ties", improved, sm::ApplicantOptimal(improved));
}

void SolveRobust(const sm::PreparedMarket& prepared, sm::Work& work) {
  const sm::Market& market = prepared.market();
  const sm::LeaveRates rates = {std::vector(kApplicants, 0.05), std::vector(kPrograms, 0.02)};
  const sm::Scenarios joint =
      sm::Scenarios::Joint({{0.3, {.applicants = {1, 4}, .programs = {2}}}});
  for (const sm::Scenarios& scenarios : {sm::Scenarios(), sm::Scenarios::Single(rates), joint,
                                         sm::Scenarios::Independent(rates, 30, 7)}) {
    const bool nearest = scenarios.sampled() && market.norm() == sm::Norm::kL2;
    const sm::Forecast forecast =
        sm::Forecast::Create(
            prepared, scenarios,
            nearest ? sm::RegretReference::kNearest : sm::RegretReference::kApplicantsFavourite,
            work)
            .value();
    const sm::Matching robust = forecast.SolveStable(0.3, work).value();
    const sm::Score score = forecast.ScoreOf(robust, work).value();
    Print("robust", market, robust);
    std::printf("  %.6f %.6f %.6f\n", score.expected_cost(), score.expected_regret(),
                score.At(0.3));
    Print("relaxed", market,
          sm::SolveRelaxed(sm::Objective(market, forecast.outlook(), 0.3), work).value());
  }
}

void Repair(const sm::PreparedMarket& prepared, sm::Work& work) {
  const sm::Market& market = prepared.market();
  const sm::Matching published = sm::ProgramOptimal(market);
  const sm::Departures gone = sm::Combine({.applicants = {*market.applicant_ids().Find("a3")}},
                                          {.programs = {0}, .capacities = {{1, 1}, {2, 3}}});
  Print("optimum", market, prepared.Optimum(gone, work).value());
  Print("fewest moves", market,
        sm::FewestMoves(market, sm::FindLattice(market, gone), published, work).value());
  Print("run again", market, sm::ApplicantOptimal(market.After(gone)));
  Print("programs propose", market,
        sm::DeferredAcceptance(market, sm::Role::kProgram, gone).ToMatching());
  for (const std::optional<double> penalty : {std::optional<double>(), std::optional(2.0)}) {
    Print("relaxed rematch", market,
          sm::RematchRelaxed(market, published, gone, penalty, work).value());
  }
}

}  // namespace

int main() {  // NOLINT(bugprone-exception-escape): a failed call is to end the test.
  sm::Work work(2, [] { return absl::OkStatus(); });
  for (const sm::MarketSpec& options : {sm::MarketSpec{.lottery_seed = 1},
                                        sm::MarketSpec{.tie_break = sm::TieBreak::kMultipleLottery,
                                                       .lottery_seed = 2,
                                                       .norm = sm::Norm::kL1,
                                                       .applicant_weight = 2.5},
                                        sm::MarketSpec{.tie_break = sm::TieBreak::kListedOrder,
                                                       .lottery_seed = 3,
                                                       .cost_scale = sm::CostScale::kRelative}}) {
    const auto prepared = sm::PreparedMarket::Create(MakeMarket(options, work), work).value();
    SolveStable(prepared.market(), work);
    SolveRobust(prepared, work);
    Repair(prepared, work);
  }
  std::printf("%d\n", sm::Market::Create({.applicants = {{.id = ""}}}).status().raw_code());
}
