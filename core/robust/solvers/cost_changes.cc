#include "steadymatch/core/robust/solvers/cost_changes.h"

#include <vector>

#include "absl/container/flat_hash_map.h"

namespace steadymatch {
namespace {

std::vector<Entry> CohortOf(const Side& programs, const Matching& matching, Agent program) {
  std::vector<Entry> cohort;
  for (Entry entry = programs.begin[program]; entry < programs.acceptable_end[program]; ++entry) {
    const auto [applicant, mirror] = programs.links[entry];
    if (matching[applicant] == mirror) cohort.push_back(entry);
  }
  return cohort;
}

}  // namespace

void ForEachCostChange(const Market& market, const Matching& start, const Rotations& rotations,
                       absl::FunctionRef<void(const CostChange&)> visit) {
  const Side& applicants = market.applicants();
  const Side& programs = market.programs();
  absl::flat_hash_map<Agent, std::vector<Entry>> cohorts;
  for (Rotation rotation = 0; rotation < rotations.size(); ++rotation) {
    const auto change = [&](Role role, int32_t index, Entry from, Entry to) {
      const std::vector<Cost>& cost = market.side(role).cost;
      if (cost[from] != cost[to]) visit({rotation, role, index, cost[from], cost[to]});
    };
    for (const Step& step : rotations[rotation]) {
      change(Role::kApplicant, step.applicant, step.from, step.to);
      const auto [program, arriving] = applicants.links[step.to];
      std::vector<Entry>& cohort = cohorts[program];
      if (cohort.empty()) cohort = CohortOf(programs, start, program);
      // The worst leaves, and everyone worse than the newcomer moves one seat down.
      const auto seat = [&](int32_t position, Entry successor) {
        change(Role::kProgram, market.first_seat(program) + position, cohort[position], successor);
        cohort[position] = successor;
      };
      auto position = static_cast<int32_t>(cohort.size()) - 1;
      for (; position > 0 && cohort[position - 1] > arriving; --position) {
        seat(position, cohort[position - 1]);
      }
      seat(position, arriving);
    }
  }
}

}  // namespace steadymatch
