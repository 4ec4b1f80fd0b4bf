// A way of matching one market: it pursues goals, repairs by policies, scores matchings, and says
// what it cannot do and why. All that depends on the kind of market is behind this interface, its
// preparation included, so callers choose no algorithm.
//
//   ASSIGN_OR_RETURN(auto mechanism, MechanismFor(std::move(market), Preparation::kAhead, work));
//   const Round round(mechanism->market(), departures);
//   RETURN_IF_ERROR(mechanism->ObjectionsTo(options, round).ToStatus());
//   return mechanism->Repair(options, round, published, work);

#ifndef STEADYMATCH_CORE_MECHANISM_MECHANISM_H_
#define STEADYMATCH_CORE_MECHANISM_MECHANISM_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/scenarios.h"
#include "steadymatch/core/mechanism/options.h"
#include "steadymatch/core/overbooking/price.h"
#include "steadymatch/core/robust/frontier.h"
#include "steadymatch/core/robust/objective.h"
#include "steadymatch/core/robust/scoring/estimate.h"
#include "steadymatch/core/round/round.h"
#include "steadymatch/core/season/offer_chances.h"
#include "steadymatch/core/season/risk.h"

namespace steadymatch {

// How good a matching is under a leave model.
struct Appraisal {
  Score score;
  std::optional<Estimate> estimate;  // For a sampled model.
  bool has_regret = true;            // Without scenario optima there is only the cost.
};

struct Solution {
  Matching matching;
  // Scores `matching` from what the solve has worked out. It is a step of its own so that a caller
  // can write the matching out meanwhile. The mechanism must outlive it.
  std::function<absl::StatusOr<Appraisal>(const Matching&, Work&)> appraise;
  std::optional<OverbookingPrice> overbooking;
  std::optional<CoupleSearch> search;
};

struct Frontiers {
  Frontier stable;
  std::optional<Frontier> relaxed;
};

// What preparation has found out about the market.
struct Survey {
  Matching least_cost;
  int32_t rotation_count = 0;
  bool has_one_stable_matching = false;
  std::optional<int64_t> prepared_leaver_count;  // None if nothing can be prepared.
};

// Thread-safe. Every round that it is given must be of its own market. The waiting list and
// overbooking are the same under all rules, and so are done here.
class Mechanism {
 public:
  virtual ~Mechanism() = default;

  virtual const Market& market() const = 0;

  // For a caller who names none.
  virtual Goal default_goal() const { return Goal::kRobust; }
  virtual RepairPolicy default_policy() const { return RepairPolicy::kFewestMoves; }

  // What is not supported here, and why. Each fault names the option as the API does. The methods
  // without options refuse in the same way, by returning InvalidField.
  virtual Faults ObjectionsTo(const SolveOptions& options) const;
  virtual Faults ObjectionsTo(const RepairOptions& options, const Round& round) const;

  // With couples there need be no such matching, and it is the one that their search finds.
  virtual absl::StatusOr<Match> ApplicantOptimalIn(const Round& round, Work& work) const = 0;

  // REQUIRES options without objections.
  absl::StatusOr<Solution> Solve(const SolveOptions& options, const Scenarios& scenarios,
                                 Work& work) const;

  // A matching of `round`, from one that was published in an earlier round. REQUIRES options
  // without objections.
  absl::StatusOr<Match> Repair(const RepairOptions& options, const Round& round,
                               const Publication& published, Work& work) const;

  // The robust goal's matchings for all nu; with limits for them, also the relaxed ones.
  virtual absl::StatusOr<Frontiers> TraceFrontiers(const Scenarios& scenarios,
                                                   const std::optional<FrontierLimits>& relaxed,
                                                   Work& work) const = 0;

  // These take any matching of `round` whose pairs are feasible, and scenarios of further
  // departures. Extra seats are scored as if they were real.
  virtual absl::StatusOr<Appraisal> Appraise(const Round& round, const Matching& matching,
                                             const Scenarios& scenarios, double nu,
                                             Work& work) const = 0;
  // REQUIRES options without objections or a move penalty.
  absl::StatusOr<Risk> AssessRisk(const RepairOptions& options, const Round& round,
                                  const Publication& published, const Scenarios& scenarios,
                                  Work& work) const;
  // Under the waiting-list policy. For a member of a whole couple, they are those of both.
  absl::StatusOr<std::optional<OfferChances>> OfferChancesOf(Agent applicant, WaitingOrder order,
                                                             const Round& round,
                                                             const Publication& published,
                                                             const Scenarios& scenarios,
                                                             Work& work) const;

  virtual Survey survey() const = 0;
  // Both grow with use.
  virtual int64_t computed_optima() const = 0;
  virtual size_t MemoryBytes() const = 0;

 protected:
  virtual absl::StatusOr<Solution> SolveWithinCapacities(const SolveOptions& options,
                                                         const Scenarios& scenarios,
                                                         Work& work) const = 0;
  // With the extra seats of `overbooked` as capacity.
  virtual absl::StatusOr<Solution> SolveWithExtraSeats(const SolveOptions& options,
                                                       const Match& overbooked,
                                                       const Scenarios& scenarios,
                                                       Work& work) const;

  // Both are for any policy but the waiting list. The arguments must outlive the repairs.
  virtual absl::StatusOr<Match> Rematch(const RepairOptions& options, const Round& round,
                                        const Matching& published, Work& work) const = 0;
  virtual absl::StatusOr<Repairs> RematchesOf(const RepairOptions& options, const Round& round,
                                              const Matching& published, Work& work) const = 0;

 private:
  absl::StatusOr<Solution> SolveOverbooked(const SolveOptions& options, const Scenarios& scenarios,
                                           Work& work) const;
};

enum class Preparation {
  kAsNeeded,  // For a market that is asked about once.
  kAhead,     // Work out now what would speed up later calls. No result depends on it.
};

// The one that suits the market's rules. A market that awaits its settlement gets it first.
absl::StatusOr<std::unique_ptr<const Mechanism>> MechanismFor(Market market,
                                                              Preparation preparation, Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MECHANISM_MECHANISM_H_
