#include "steadymatch/core/robust/solvers/nearest_optimum.h"

#include <utility>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/robust/solvers/real_cut.h"
#include "steadymatch/core/robust/solvers/robust_stable.h"

namespace steadymatch {
namespace {

// (promised - to)^2 - (promised - from)^2, weighted.
double SquaredGapChange(const Market& market, const CostVector& promised, const CostChange& ideal) {
  return market.side(ideal.role).weight * ToDouble(ideal.to - ideal.from) *
         ToDouble(ideal.to + ideal.from - 2 * promised[ideal.role][ideal.index]);
}

// What the cut takes while it is solved, in RealCut and SolveMinCut together.
constexpr size_t kCutBytesPerNode = 96;
constexpr size_t kCutBytesPerArc = 160;

constexpr char kTiedOptimaInErrors[] =
    "the tied optima of nearest_optimum; use fewer samples, or do without it";

// A rotation can shift a whole cohort, so the changes can be as many as rotations times seats.
absl::StatusOr<std::vector<CostChange>> ListCostChanges(const Market& market, const Matching& start,
                                                        const Rotations& rotations,
                                                        const Work& work) {
  size_t count = 0;
  ForEachCostChange(market, start, rotations, [&](const CostChange&) { ++count; });
  RETURN_IF_ERROR(work.CheckMemory(3 * count * sizeof(CostChange), kTiedOptimaInErrors));
  std::vector<CostChange> changes;
  changes.reserve(count);
  ForEachCostChange(market, start, rotations,
                    [&](const CostChange& change) { changes.push_back(change); });
  return changes;
}

}  // namespace

absl::StatusOr<TiedScenario> TiedScenario::Create(const PreparedMarket& prepared,
                                                  const Difference& optimum, double probability,
                                                  const Work& work) {
  ASSIGN_OR_RETURN(
      std::vector<CostChange> changes,
      ListCostChanges(prepared.market(), optimum.AppliedTo(prepared.baseline().matching()),
                      optimum.ties->rotations, work));
  return TiedScenario{probability, optimum.ties->rotations.size(), optimum.ties->requirements,
                      std::move(changes)};
}

absl::StatusOr<BySide<double>> TiedScenario::RegretChange(const Market& market,
                                                          const CostVector& promised,
                                                          Work& work) const {
  RealCut cut;
  cut.AddNodes(rotation_count, requirements);
  for (const CostChange& change : changes) {
    cut.AddWeight(change.rotation, SquaredGapChange(market, promised, change));
  }
  ASSIGN_OR_RETURN(const std::vector<Membership> membership, cut.Solve(work));
  BySide<double> total = {0, 0};
  for (const CostChange& change : changes) {
    if (membership[change.rotation] != Membership::kAlways) continue;
    total[change.role] += SquaredGapChange(market, promised, change);
  }
  return total;
}

absl::Status NearestOptima::Add(const Difference& optimum, double probability, const Work& work) {
  if (scenarios_.empty()) RETURN_IF_ERROR(FindPromiseChanges(work));
  ASSIGN_OR_RETURN(TiedScenario scenario,
                   TiedScenario::Create(*prepared_, optimum, probability, work));
  size_t arcs = scenario.requirements.size();
  for (const CostChange& ideal : scenario.changes) {
    arcs += promise_changes_[ideal.role][ideal.index].size();
  }
  bytes_to_solve_ += sizeof(scenario) + BytesOf(scenario.requirements, scenario.changes) +
                     kCutBytesPerNode * scenario.rotation_count + kCutBytesPerArc * arcs;
  scenarios_.push_back(std::move(scenario));
  return work.CheckMemory(bytes_to_solve_, kTiedOptimaInErrors);
}

absl::Status NearestOptima::FindPromiseChanges(const Work& work) {
  const Market& market = prepared_->market();
  const Lattice& lattice = prepared_->lattice();
  ASSIGN_OR_RETURN(const std::vector<CostChange> changes,
                   ListCostChanges(market, lattice.applicant_optimal, lattice.rotations, work));
  promise_changes_.applicants.resize(market.applicants().size());
  promise_changes_.programs.resize(market.numbered_seats());
  for (const CostChange& change : changes) {
    promise_changes_[change.role][change.index].push_back(change);
  }
  bytes_to_solve_ = MemoryBytes();
  return absl::OkStatus();
}

size_t NearestOptima::MemoryBytes() const {
  size_t bytes = BytesOf(scenarios_, promise_changes_.applicants, promise_changes_.programs);
  for (const TiedScenario& scenario : scenarios_) {
    bytes += BytesOf(scenario.requirements, scenario.changes);
  }
  for (const Role role : kRoles) {
    for (const std::vector<CostChange>& changes : promise_changes_[role]) bytes += BytesOf(changes);
  }
  return bytes;
}

absl::StatusOr<Matching> NearestOptima::Solve(const Outlook& outlook, double nu, Work& work) const {
  const Market& market = prepared_->market();
  const Lattice& lattice = prepared_->lattice();
  const CostVector first_promise = CostsOf(market, lattice.applicant_optimal);

  RealCut cut = RobustStable(market, lattice, outlook).CutAt(nu);
  for (const TiedScenario& scenario : scenarios_) {
    RETURN_IF_ERROR(work.Check());
    const double weight = (1 - nu) * scenario.probability;
    const Node first = cut.AddNodes(scenario.rotation_count, scenario.requirements);
    for (const CostChange& ideal : scenario.changes) {
      const Node node = first + ideal.rotation;
      cut.AddWeight(node, weight * SquaredGapChange(market, first_promise, ideal));
      for (const CostChange& promise : promise_changes_[ideal.role][ideal.index]) {
        // The cross term of the square. Both costs move the same way, so it is a gain.
        const double gain = 2 * weight * market.side(ideal.role).weight *
                            ToDouble(ideal.to - ideal.from) * ToDouble(promise.to - promise.from);
        cut.AddJointGain(node, promise.rotation, gain * (1 - kTieTolerance));
      }
    }
  }
  ASSIGN_OR_RETURN(const std::vector<Membership> membership, cut.Solve(work));
  return lattice.MatchingOf(membership);
}

}  // namespace steadymatch
