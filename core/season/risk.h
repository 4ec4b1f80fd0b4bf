// What a leave model would do to a published matching that is repaired with the fewest moves.

#ifndef STEADYMATCH_CORE_SEASON_RISK_H_
#define STEADYMATCH_CORE_SEASON_RISK_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/market/scenarios.h"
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
  std::vector<double> expected_empty_seats;    // By program.
};

// `published` need not be stable. If it is not, it is repaired even when nobody leaves.
absl::StatusOr<Risk> AssessRisk(const Market& market, const Lattice& lattice,
                                const Matching& published, const Scenarios& scenarios, Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_SEASON_RISK_H_
