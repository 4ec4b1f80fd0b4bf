// A way of matching one kind of market: it pursues goals, repairs by policies, and says what it
// cannot do and why. Callers choose no algorithm themselves.
//
//   const std::unique_ptr<const Mechanism> mechanism = MechanismFor(prepared);
//   RETURN_IF_ERROR(mechanism->ObjectionsTo(options).ToStatus());
//   return mechanism->Repair(options, round, published, work);

#ifndef STEADYMATCH_CORE_MECHANISM_MECHANISM_H_
#define STEADYMATCH_CORE_MECHANISM_MECHANISM_H_

#include <memory>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/mechanism/options.h"
#include "steadymatch/core/robust/forecast.h"
#include "steadymatch/core/robust/frontier.h"
#include "steadymatch/core/robust/prepared_market.h"
#include "steadymatch/core/round/round.h"
#include "steadymatch/core/season/risk.h"

namespace steadymatch {

// Thread-safe. Every round and forecast that it is given must be of its own market.
class Mechanism {
 public:
  virtual ~Mechanism() = default;

  // What is not supported here, and why. Each fault names the option as the API does.
  virtual Faults ObjectionsTo(const SolveOptions& options) const = 0;
  virtual Faults ObjectionsTo(const RepairOptions& options) const = 0;

  // REQUIRES options without objections, and a forecast with their regret reference.
  virtual absl::StatusOr<Matching> Solve(const SolveOptions& options, const Forecast& forecast,
                                         Work& work) const = 0;

  // A matching of `round`, from one that was published in an earlier round. REQUIRES options
  // without objections.
  virtual absl::StatusOr<Matching> Repair(const RepairOptions& options, const Round& round,
                                          const Matching& published, Work& work) const = 0;

  // The robust goal's matchings for all nu.
  virtual absl::StatusOr<Frontier> TraceFrontier(const Forecast& forecast, bool relaxed,
                                                 const FrontierLimits& limits,
                                                 Work& work) const = 0;

  // What further departures would do to a matching of `round`.
  virtual absl::StatusOr<Risk> AssessRisk(const Round& round, const Matching& published,
                                          const Scenarios& scenarios, Work& work) const = 0;
};

// The one that suits the market's rules. The market must outlive it and stay where it is.
std::unique_ptr<const Mechanism> MechanismFor(const PreparedMarket& prepared);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MECHANISM_MECHANISM_H_
