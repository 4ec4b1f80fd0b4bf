#include "steadymatch/core/season/risk.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/robust/scenarios/scenario_solver.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/stable/best_stable.h"

namespace steadymatch {
namespace {

class RiskTally {
 public:
  RiskTally(const Market& market, const Matching& published)
      : market_(market), published_(published), round_(market), audit_(round_, published) {
    risk_.move_probability.resize(published.size());
    for (Agent program = 0; program < market.programs().size(); ++program) {
      risk_.expected_empty_seats.push_back(audit_.empty_seats(program));
    }
  }

  // Whether this is a place, at a program that does not leave.
  bool Stays(Entry entry, const Difference& repair) const {
    return entry != kUnplaced && !repair.leavers.Include(Role::kProgram, market_.ProgramOf(entry));
  }

  void AddScenario(double probability, const Difference& repair) {
    std::vector<double>& empty_seats = risk_.expected_empty_seats;
    const auto vacate = [&](Entry entry) { empty_seats[market_.ProgramOf(entry)] += probability; };
    for (const Agent program : repair.leavers.programs) {
      empty_seats[program] -= probability * audit_.empty_seats(program);
    }
    for (const Agent applicant : repair.leavers.applicants) {
      if (Stays(published_[applicant], repair)) vacate(published_[applicant]);
    }
    for (const auto& [applicant, entry] : repair.placements) {
      if (entry != kUnplaced) empty_seats[market_.ProgramOf(entry)] -= probability;
      if (!Stays(published_[applicant], repair)) continue;
      vacate(published_[applicant]);
      risk_.move_probability[applicant] += probability;
    }
  }

  void AddSoleDeparture(Leaver leaver, double probability, const Difference& repair) {
    const auto moves = std::ranges::count_if(repair.placements, [&](const Placement& move) {
      return Stays(published_[move.applicant], repair);
    });
    risk_.sole_departures.push_back({leaver, probability, static_cast<int32_t>(moves)});
  }

  Risk Finish() && {
    risk_.expected_moves =
        std::accumulate(risk_.move_probability.begin(), risk_.move_probability.end(), 0.0);
    std::ranges::sort(risk_.sole_departures, {}, [](const Risk::SoleDeparture& departure) {
      return std::pair(departure.leaver.role, departure.leaver.agent);
    });
    // Sums that should cancel leave rounding behind.
    for (double& seats : risk_.expected_empty_seats) seats = seats < 1e-12 ? 0 : seats;
    return std::move(risk_);
  }

 private:
  const Market& market_;
  const Matching& published_;
  const Round round_;
  const Audit audit_;
  Risk risk_;
};

}  // namespace

absl::StatusOr<Risk> AssessRisk(const Market& market, const Lattice& lattice,
                                const Matching& published, const Scenarios& scenarios, Work& work) {
  const FewestMovesGoal goal(market, lattice, published);
  const LeaveRates rates = scenarios.Rates(market.applicants().size(), market.programs().size());
  const Scenarios alone = Scenarios::Single(rates);
  const bool same_scenarios = alone == scenarios;
  RiskTally tally(market, published);
  work.BeginStage("Repairing the scenarios",
                  alone.size() + (same_scenarios ? 0 : scenarios.size()));

  RETURN_IF_ERROR(
      ScenarioSolver(goal, alone, work).ForEach([&](int64_t index, const Difference& repair) {
        const Leaver leaver = *alone.SoleLeaver(index);
        if (market.side(leaver.role).capacity[leaver.agent] > 0) {
          tally.AddSoleDeparture(leaver, alone.probability(index), repair);
        }
        if (same_scenarios) tally.AddScenario(alone.probability(index), repair);
        return absl::OkStatus();
      }));
  if (!same_scenarios) {
    RETURN_IF_ERROR(
        ScenarioSolver(goal, scenarios, work).ForEach([&](int64_t index, const Difference& repair) {
          tally.AddScenario(scenarios.probability(index), repair);
          return absl::OkStatus();
        }));
  }

  ASSIGN_OR_RETURN(const Matching repaired, FewestMoves(market, lattice, published, work));
  std::vector<Placement> placements;
  AppendChangedPlaces(published, repaired, placements);
  tally.AddScenario(scenarios.nobody_leaves(), {.placements = placements});
  return std::move(tally).Finish();
}

}  // namespace steadymatch
