// The robust stable matching: the one with the least objective, by one minimum cut (Jacobovic,
// Perturbation Robust Stable Matching).
//
// Each term of the objective depends on one agent's partner alone, so a rotation changes it by a
// fixed weight, as in core/stable/best_stable.h. Weighing takes time linear in the steps of the
// rotations and the seats that they shift.
//
// Probabilities make the weights real numbers. So that rounding cannot decide a tie, a rotation is
// applied only if it gains more than kTieTolerance of the terms that it changes; ties therefore go
// to the applicants.

#ifndef STEADYMATCH_CORE_ROBUST_SOLVERS_ROBUST_STABLE_H_
#define STEADYMATCH_CORE_ROBUST_SOLVERS_ROBUST_STABLE_H_

#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/robust/objective.h"
#include "steadymatch/core/robust/scoring/outlook.h"
#include "steadymatch/core/robust/solvers/real_cut.h"
#include "steadymatch/core/stable/lattice.h"

namespace steadymatch {

inline constexpr double kTieTolerance = 1e-13;

// Weighs the rotations once, for any number of values of nu. The lattice must outlive it.
class RobustStable {
 public:
  RobustStable(const Market& market, const Lattice& lattice, const Outlook& outlook);

  absl::StatusOr<Matching> Solve(double nu, Work& work) const;

  // The problem that Solve solves; its nodes are the rotations.
  RealCut CutAt(double nu) const;

 private:
  const Lattice& lattice_;
  std::vector<ScorePart> weights_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_SOLVERS_ROBUST_STABLE_H_
