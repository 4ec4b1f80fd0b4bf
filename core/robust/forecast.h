// A leave model worked through for one market. Making one takes the scenario optima; after that any
// nu is solved, and any matching scored, without computing another.

#ifndef STEADYMATCH_CORE_ROBUST_FORECAST_H_
#define STEADYMATCH_CORE_ROBUST_FORECAST_H_

#include <optional>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/scenarios.h"
#include "steadymatch/core/robust/objective.h"
#include "steadymatch/core/robust/prepared_market.h"
#include "steadymatch/core/robust/scoring/estimate.h"
#include "steadymatch/core/robust/scoring/outlook.h"
#include "steadymatch/core/robust/solvers/nearest_optimum.h"

namespace steadymatch {

// Which of a scenario's tied optima regret is measured against.
enum class RegretReference {
  kApplicantsFavourite,
  kNearest,  // For the squared norm only.
};

// The objective compares all matchings on the same scenarios. So where leaving follows the place,
// it takes each applicant's place in the applicant-optimal matching.
Scenarios ScenariosOfObjective(const PreparedMarket& prepared, Scenarios scenarios);

// Immutable. The prepared market must outlive it and stay where it is.
class Forecast {
 public:
  static absl::StatusOr<Forecast> Create(const PreparedMarket& prepared, Scenarios scenarios,
                                         RegretReference reference, Work& work);

  const Scenarios& scenarios() const { return scenarios_; }
  RegretReference reference() const { return reference_; }
  const Outlook& outlook() const { return outlook_; }

  // The stable matching with the least objective. `nu` is from 0 to 1.
  absl::StatusOr<Matching> SolveStable(double nu, Work& work) const;

  absl::StatusOr<Score> ScoreOf(const Matching& matching, Work& work) const;

  // The score on fresh samples; none unless the leave model is sampled.
  absl::StatusOr<std::optional<Estimate>> EstimateOf(const Matching& matching, double nu,
                                                     Work& work) const;

  size_t MemoryBytes() const;

 private:
  Forecast(const PreparedMarket& prepared, Scenarios scenarios, RegretReference reference);

  const PreparedMarket* prepared_;
  Scenarios scenarios_;
  RegretReference reference_;
  Outlook outlook_;
  NearestOptima tied_;  // Empty unless the reference is the nearest optimum.
  OptimumSet fresh_optima_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROBUST_FORECAST_H_
