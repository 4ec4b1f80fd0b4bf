// What a leave model would do to a published matching: the moves and the seats after its repair.

#ifndef STEADYMATCH_CORE_SEASON_RISK_H_
#define STEADYMATCH_CORE_SEASON_RISK_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/market/scenarios.h"
#include "steadymatch/core/round/round.h"
#include "steadymatch/core/season/repairs.h"
#include "steadymatch/core/stable/lattice.h"

namespace steadymatch {

struct Risk {
  struct SoleDeparture {
    Leaver leaver;
    double probability;  // Of leaving, alone or not.
    int32_t moves;
  };

  double expected_moves = 0;
  std::vector<SoleDeparture> sole_departures;  // One for each agent that may leave.
  std::vector<double> move_probability;        // By applicant.
  // By program.
  std::vector<double> expected_empty_seats;
  std::vector<double> expected_extra_seats;
};

// What a policy does to one published matching.
struct RepairModel {
  // Not always the published one: a policy may fill seats or restore stability in any case.
  Matching if_all_stay;
  Repairs repairs;
  // Saves repairing each sole departure only to count its moves.
  bool moves_nobody = false;
};

// `published` is of `round`, and need not be stable.
absl::StatusOr<Risk> AssessRisk(const Round& round, const Matching& published,
                                const RepairModel& model, const Scenarios& leave_model, Work& work);

// The same for the repair with the fewest moves.
absl::StatusOr<Risk> AssessRisk(const Market& market, const Lattice& lattice,
                                const Matching& published, const Scenarios& scenarios, Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_SEASON_RISK_H_
