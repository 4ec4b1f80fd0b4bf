#include "steadymatch/core/robust/scenario_worker.h"

#include <utility>

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {
namespace {

constexpr Entry kUntouched = -2;

// Set if every rotation is a gain, or every one a loss, which needs no cut.
std::optional<Membership> CommonVerdict(const RotationWeights& weights) {
  size_t gains = 0;
  size_t losses = 0;
  for (size_t i = 0; i < weights.cost.size(); ++i) {
    const bool counts = !weights.count.empty() && weights.count[i] != 0;
    const Int128 weight = counts ? weights.count[i] : weights.cost[i];
    gains += weight < 0;
    losses += weight > 0;
  }
  if (losses == weights.cost.size()) return Membership::kNever;
  if (gains == weights.cost.size()) return Membership::kAlways;
  return std::nullopt;
}

}  // namespace

RepairKit::RepairKit(const ScenarioQuestion& question, Role leaving)
    : base(question.market, question.lattice, leaving) {
  AppendMoves(question.reference, base.engagements.ToMatching(), start_moves);
}

ScenarioWorker::ScenarioWorker(const ScenarioQuestion& question, const RepairKits& kits)
    : question_(question),
      kits_(kits),
      precedence_(question.market),
      place_(question.reference.size(), kUntouched) {
  if (kits.applicants) applicant_repair_.emplace(kits.applicants->base);
  if (kits.programs) program_repair_.emplace(kits.programs->base);
}

absl::StatusOr<int64_t> ScenarioWorker::Solve(const Departures& leavers, Work& work) {
  if (kits_.applicants && leavers.programs.empty()) {
    RETURN_IF_ERROR(SolveLocally(Role::kApplicant, leavers.applicants, work));
  } else if (kits_.programs && leavers.applicants.empty()) {
    RETURN_IF_ERROR(SolveLocally(Role::kProgram, leavers.programs, work));
  } else {
    RETURN_IF_ERROR(SolveFromScratch(leavers, work));
  }
  if (question_.baseline != nullptr) {
    question_.baseline->AppendSeatChanges(question_.market, leavers, events_, solved_);
  }
  for (const Agent applicant : leavers.applicants) solved_.leavers.applicants.push_back(applicant);
  for (const Agent program : leavers.programs) solved_.leavers.programs.push_back(program);
  solved_.Seal(std::move(ties_));
  return effort_;
}

absl::Status ScenarioWorker::SolveFromScratch(const Departures& leavers, Work& work) {
  const Lattice lattice = FindLattice(question_.market, leavers);
  RETURN_IF_ERROR(Choose(lattice.rotations, &lattice.requirements, work));
  Matching best = lattice.MatchingOf(best_.membership);
  for (const Agent applicant : leavers.applicants) best[applicant] = question_.reference[applicant];
  AppendMoves(question_.reference, best, solved_.moves);
  effort_ = std::ssize(question_.market.applicants().links);
  return absl::OkStatus();
}

absl::Status ScenarioWorker::SolveLocally(Role role, std::span<const Agent> leavers, Work& work) {
  const LocalLattice& local = role == Role::kApplicant ? applicant_repair_->Without(leavers)
                                                       : program_repair_->Without(leavers);
  RETURN_IF_ERROR(Choose(local.rotations, nullptr, work));
  for (const auto& [applicant, entry] : local.applicant_optimal) place_[applicant] = entry;
  for (Rotation rotation = 0; rotation < local.rotations.size(); ++rotation) {
    if (best_.membership[rotation] != Membership::kAlways) continue;
    for (const Step& step : local.rotations[rotation]) place_[step.applicant] = step.to;
  }
  if (role == Role::kApplicant) {
    for (const Agent leaver : leavers) place_[leaver] = question_.reference[leaver];
  }

  const std::vector<Placement>& start_moves = kits_[role]->start_moves;
  for (const Placement& move : start_moves) {
    if (place_[move.applicant] == kUntouched) solved_.moves.push_back(move);
  }
  for (const auto& [applicant, first_place] : local.applicant_optimal) {
    const Entry place = std::exchange(place_[applicant], kUntouched);
    if (place != question_.reference[applicant]) solved_.moves.push_back({applicant, place});
  }
  // A step of a rotation goes through a cut, which costs far more than scanning an entry.
  effort_ = local.effort + std::ssize(start_moves) + 16 * std::ssize(local.rotations.all_steps());
  return absl::OkStatus();
}

absl::Status ScenarioWorker::Choose(const Rotations& rotations,
                                    const std::vector<Requirement>* requirements, Work& work) {
  const bool fewest_moves = question_.baseline == nullptr;
  weights_.Assign(question_.market, rotations, fewest_moves ? &question_.reference : nullptr);
  if (const std::optional<Membership> verdict = CommonVerdict(weights_)) {
    best_.membership.assign(rotations.size(), *verdict);
    return absl::OkStatus();
  }
  ASSIGN_OR_RETURN(best_, requirements != nullptr
                              ? ChooseRotations(weights_, *requirements, work)
                              : ChooseRotations(weights_, precedence_.Find(rotations), work));
  if (!fewest_moves) ties_ = TiedOptima::Of(rotations, best_);
  return absl::OkStatus();
}

}  // namespace steadymatch
