#include "steadymatch/core/robust/scenarios/scenario_worker.h"

#include <utility>

#include "absl/base/macros.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/round.h"

namespace steadymatch {
namespace {

// In `place_`, for an applicant whom the repair has not reached.
constexpr Entry kUntouched = -2;

// Set if every rotation is a gain, or every one a loss, which needs no cut.
std::optional<Membership> CommonVerdict(const RotationWeights& weights) {
  size_t gains = 0;
  size_t losses = 0;
  for (size_t i = 0; i < weights.cost.size(); ++i) {
    const bool counts = !weights.count.empty() && weights.count[i] != 0;
    const Int128 weight = counts ? weights.count[i] : weights.cost[i];
    if (weight < 0) ++gains;
    if (weight > 0) ++losses;
  }
  if (losses == weights.cost.size()) return Membership::kNever;
  if (gains == weights.cost.size()) return Membership::kAlways;
  return std::nullopt;
}

}  // namespace

RepairStart::RepairStart(const ScenarioGoal& goal, Role leaving)
    : base(goal.market(), goal.lattice(), leaving) {
  AppendChangedPlaces(goal.reference(), base.engagements.ToMatching(), placements);
}

ScenarioWorker::ScenarioWorker(const ScenarioGoal& goal, const RepairStarts& starts)
    : goal_(goal),
      starts_(starts),
      precedence_(goal.market()),
      place_(goal.reference().size(), kUntouched) {
  if (starts.many_applicants) bulk_repair_.emplace(*starts.many_applicants);
}

absl::StatusOr<int64_t> ScenarioWorker::Solve(const Departures& departures, Work& work) {
  ABSL_ASSERT(departures.capacities.empty());
  const LeaverSet leavers = departures.leavers();
  for (const Role role : kRoles) {
    const bool only_this_side = leavers[Opposite(role)].empty();
    if (only_this_side && starts_[role].has_value()) return SolveLocally(role, leavers, work);
  }
  if (bulk_repair_ && leavers.programs.empty()) {
    const Lattice lattice = bulk_repair_->Without(leavers.applicants);
    return SolveOnLattice(
        lattice, leavers, [&] { return precedence_.Find(lattice.rotations); }, work);
  }
  const Lattice lattice = FindLattice(Round(goal_.market(), departures));
  return SolveOnLattice(lattice, leavers, [&] { return lattice.requirements; }, work);
}

absl::StatusOr<int64_t> ScenarioWorker::SolveOnLattice(
    const Lattice& lattice, const LeaverSet& leavers,
    absl::FunctionRef<std::vector<Requirement>()> find_requirements, Work& work) {
  RETURN_IF_ERROR(Choose(lattice.rotations, find_requirements, work));
  Matching best = lattice.MatchingOf(best_.membership);
  // To leave is not to move.
  for (const Agent leaver : leavers.applicants) best[leaver] = goal_.reference()[leaver];
  AppendChangedPlaces(goal_.reference(), best, solved_.placements);
  Seal(leavers, lattice.rotations);
  return std::ssize(goal_.market().applicants().links);
}

const LocalLattice& ScenarioWorker::Without(Role leaving, std::span<const Agent> leavers) {
  if (leaving == Role::kApplicant) {
    if (!applicant_repair_) applicant_repair_.emplace(starts_.applicants->base);
    return leavers.size() == 1 ? applicant_repair_->WithoutOne(leavers.front())
                               : applicant_repair_->Without(leavers);
  }
  if (!program_repair_) {
    applicant_repair_.reset();  // Programs mostly come last, and a workspace is large.
    program_repair_.emplace(starts_.programs->base);
  }
  return program_repair_->Without(leavers);
}

absl::StatusOr<int64_t> ScenarioWorker::SolveLocally(Role leaving, const LeaverSet& leavers,
                                                     Work& work) {
  const LocalLattice& local = Without(leaving, leavers[leaving]);
  RETURN_IF_ERROR(Choose(local.rotations, [&] { return precedence_.Find(local.rotations); }, work));

  // The places of those whom the repair has reached. To leave is not to move.
  const Matching& reference = goal_.reference();
  for (const auto& [applicant, entry] : local.applicant_optimal) place_[applicant] = entry;
  for (Rotation rotation = 0; rotation < local.rotations.size(); ++rotation) {
    if (best_.membership[rotation] != Membership::kAlways) continue;
    for (const Step& step : local.rotations[rotation]) place_[step.applicant] = step.to;
  }
  for (const Agent leaver : leavers.applicants) place_[leaver] = reference[leaver];

  // All others are where the starting matching has them.
  const std::vector<Placement>& start_placements = starts_[leaving]->placements;
  for (const Placement& move : start_placements) {
    if (place_[move.applicant] == kUntouched) solved_.placements.push_back(move);
  }
  for (const Placement& reached : local.applicant_optimal) {
    const Entry place = std::exchange(place_[reached.applicant], kUntouched);
    if (place != reference[reached.applicant])
      solved_.placements.push_back({reached.applicant, place});
  }
  Seal(leavers, local.rotations);
  // A step of a rotation goes through a cut, which costs far more than scanning an entry.
  return local.effort + std::ssize(start_placements) + 16 * std::ssize(local.rotations.all_steps());
}

absl::Status ScenarioWorker::Choose(const Rotations& rotations,
                                    absl::FunctionRef<std::vector<Requirement>()> find_requirements,
                                    Work& work) {
  goal_.Weigh(rotations, weights_);
  if (const std::optional<Membership> verdict = CommonVerdict(weights_)) {
    best_.membership.assign(rotations.size(), *verdict);
    best_.among_ties.clear();
    return absl::OkStatus();
  }
  ASSIGN_OR_RETURN(best_, ChooseRotations(weights_, find_requirements(), work));
  return absl::OkStatus();
}

void ScenarioWorker::Seal(const LeaverSet& leavers, const Rotations& rotations) {
  for (const Role role : kRoles) {
    for (const Agent leaver : leavers[role]) solved_.leavers[role].push_back(leaver);
  }
  goal_.Seal(leavers, rotations, best_, goal_workspace_, solved_);
}

}  // namespace steadymatch
