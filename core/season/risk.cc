#include "steadymatch/core/season/risk.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/stable/best_stable.h"

namespace steadymatch {
namespace {

class RiskTally {
 public:
  RiskTally(const Round& round, const Matching& published)
      : round_(round),
        market_(round.market()),
        published_(published),
        audit_(round, published),
        cohorts_(CohortsWithReserves(market_, published)),
        choice_(market_) {
    risk_.move_probability.resize(published.size());
    for (Agent program = 0; program < market_.programs().size(); ++program) {
      expected_room_.push_back(audit_.room(program));
      risk_.expected_extra_seats.push_back(audit_.extra_seats(program));
    }
  }

  // Whether this is a place, at a program that does not leave.
  bool Stays(Entry entry, const Difference& repair) const {
    return entry != kUnplaced && !repair.leavers.Include(Role::kProgram, market_.ProgramOf(entry));
  }

  void AddScenario(double probability, const Difference& repair) {
    // No repair adds extra seats, so only the programs that have some need following. Beside
    // exclusive reserves it matters who goes, and not only how many.
    SeatsByProgram freed;
    std::map<Agent, std::set<Entry>> changed_cohorts;
    const auto count = [&](Entry pair, bool arrives) {
      const auto [program, entry] = market_.applicants().links[pair];
      expected_room_[program] += arrives ? -probability : probability;
      if (audit_.extra_seats(program) == 0) return;
      freed[program] += arrives ? -1 : 1;
      if (market_.rules().of(program).exclusive == 0) return;
      const std::vector<Entry>& before = cohorts_[program];
      std::set<Entry>& cohort =
          changed_cohorts.try_emplace(program, before.begin(), before.end()).first->second;
      if (cohort.erase(entry) == 0) cohort.insert(entry);
    };
    for (const Agent program : repair.leavers.programs) {
      expected_room_[program] -= probability * audit_.room(program);
      freed[program] = audit_.extra_seats(program);
    }
    for (const Agent applicant : repair.leavers.applicants) {
      if (Stays(published_[applicant], repair)) count(published_[applicant], /*arrives=*/false);
    }
    for (const auto& [applicant, entry] : repair.placements) {
      if (entry != kUnplaced) count(entry, /*arrives=*/true);
      if (!Stays(published_[applicant], repair)) continue;
      count(published_[applicant], /*arrives=*/false);
      risk_.move_probability[applicant] += probability;
    }
    for (const auto& [program, cohort] : changed_cohorts) {
      freed[program] = audit_.seats(program) -
                       choice_.SeatsToHold(program, round_.capacity(Role::kProgram, program),
                                           std::vector(cohort.begin(), cohort.end()));
    }
    for (const auto& [program, seats] : freed) {
      risk_.expected_extra_seats[program] -=
          probability * std::min(seats, audit_.extra_seats(program));
    }
  }

  void AddSoleDeparture(Leaver leaver, double probability, const Difference& repair) {
    const bool has_cohort = leaver.role == Role::kProgram && audit_.admitted(leaver.agent) > 0;
    if (round_.capacity(leaver.role, leaver.agent) == 0 && !has_cohort) return;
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
    const auto cleaned = [](double seats) { return seats < 1e-12 ? 0 : seats; };
    for (Agent program = 0; program < market_.programs().size(); ++program) {
      double& extra = risk_.expected_extra_seats[program];
      extra = cleaned(extra);
      risk_.expected_empty_seats.push_back(cleaned(expected_room_[program] + extra));
    }
    return std::move(risk_);
  }

 private:
  const Round& round_;
  const Market& market_;
  const Matching& published_;
  const Audit audit_;
  const Cohorts cohorts_;
  Choice choice_;
  std::vector<double> expected_room_;  // Empty seats less extra ones, by program.
  Risk risk_;
};

}  // namespace

absl::StatusOr<Risk> AssessRisk(const Round& round, const Matching& published,
                                const RepairModel& model, const Scenarios& leave_model,
                                Work& work) {
  const Market& market = round.market();
  const Scenarios scenarios = leave_model.Given(market, published);
  const LeaveRates rates = scenarios.Rates(market.applicants().size(), market.programs().size());
  const Scenarios alone = Scenarios::Single(rates);
  const bool same_scenarios = alone == scenarios;
  const bool repairs_alone = !same_scenarios && !model.moves_nobody;
  RiskTally tally(round, published);
  work.BeginStage("Repairing the scenarios", scenarios.size() + (repairs_alone ? alone.size() : 0));

  const auto add_sole_departure = [&](int64_t index, const Difference& repair) {
    tally.AddSoleDeparture(*alone.SoleLeaver(index), alone.probability(index), repair);
    return absl::OkStatus();
  };
  if (repairs_alone) {
    RETURN_IF_ERROR(model.repairs(alone, work, add_sole_departure));
  } else if (!same_scenarios) {
    for (int64_t index = 0; index < alone.size(); ++index) {
      RETURN_IF_ERROR(add_sole_departure(index, {}));
    }
  }
  RETURN_IF_ERROR(model.repairs(scenarios, work, [&](int64_t index, const Difference& repair) {
    tally.AddScenario(scenarios.probability(index), repair);
    return same_scenarios ? add_sole_departure(index, repair) : absl::OkStatus();
  }));

  std::vector<Placement> placements;
  AppendChangedPlaces(published, model.if_all_stay, placements);
  tally.AddScenario(scenarios.nobody_leaves(), {.placements = placements});
  return std::move(tally).Finish();
}

absl::StatusOr<Risk> AssessRisk(const Market& market, const Lattice& lattice,
                                const Matching& published, const Scenarios& scenarios, Work& work) {
  RepairModel model = {.repairs = FewestMovesRepairs(market, lattice, published)};
  ASSIGN_OR_RETURN(model.if_all_stay, FewestMoves(market, lattice, published, work));
  return AssessRisk(Round(market), published, model, scenarios, work);
}

}  // namespace steadymatch
