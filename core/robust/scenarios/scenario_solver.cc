#include "steadymatch/core/robust/scenarios/scenario_solver.h"

#include <algorithm>
#include <atomic>
#include <iterator>
#include <limits>
#include <numeric>

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {

namespace {

// Applicants who leave the same program set off nearly the same repair. Solving them one after the
// other finds it in the processor's caches, which takes a fraction of the time.
std::vector<int64_t> OrderByCohort(const ScenarioGoal& goal, const Scenarios& scenarios) {
  const Agent programs = goal.market().programs().size();
  // A counting sort by program. All other scenarios come last.
  std::vector<Agent> program_of(scenarios.size(), programs);
  std::vector<int64_t> next(programs + 2);
  for (int64_t index = 0; index < scenarios.size(); ++index) {
    const std::optional<Leaver> leaver = scenarios.SoleLeaver(index);
    if (leaver && leaver->role == Role::kApplicant) {
      const Entry entry = goal.lattice().applicant_optimal[leaver->agent];
      if (entry != kUnplaced) program_of[index] = goal.market().ProgramOf(entry);
    }
    ++next[program_of[index] + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<int64_t> order(scenarios.size());
  for (int64_t index = 0; index < scenarios.size(); ++index) {
    int64_t& position = next[program_of[index]];
    order[position++] = index;
  }
  return order;
}

// Whether bulk repair is the faster. It starts from the far end of the lattice, so that must be
// short.
bool AreOfManyApplicants(const ScenarioGoal& goal, const Scenarios& scenarios) {
  constexpr int kApplicantsPerLeaver = 100;
  const int64_t applicants = goal.market().applicants().size();
  return scenarios.sampled() && !scenarios.MayLeave(Role::kProgram) &&
         std::ssize(scenarios.Leavers(0).applicants) * kApplicantsPerLeaver >= applicants &&
         std::ssize(goal.lattice().rotations.all_steps()) <= applicants;
}

}  // namespace

Budget Budget::For(const Market& market) {
  const int64_t size = std::ssize(market.applicants().links) + market.applicants().size();
  return {.bytes = (int64_t{64} << 20) + 256 * size, .effort = 200'000'000 + 1'000 * size};
}

ScenarioSolver::ScenarioSolver(const ScenarioGoal& goal, const Scenarios& scenarios, Work& work)
    : goal_(goal),
      scenarios_(scenarios),
      work_(work),
      order_(OrderByCohort(goal, scenarios)),
      workers_(work.threads()) {}

absl::StatusOr<OptimumSet> ScenarioSolver::SolveWithin(const Budget& budget) {
  RETURN_IF_ERROR(PrepareToSolve(order_));
  OptimumSet set{.positions = std::vector<int64_t>(order_.size())};
  ASSIGN_OR_RETURN(set.solved, SolveFirst(order_, budget));
  for (int64_t position = 0; position < std::ssize(order_); ++position) {
    set.positions[order_[position]] = position;
  }
  return set;
}

absl::Status ScenarioSolver::ForEach(KnownOptima known, OptimumVisitor visit) {
  constexpr size_t kMostChunksInABatch = 1024;
  const Budget batch_budget = {.bytes = (int64_t{8} << 20) * work_.threads(),
                               .effort = std::numeric_limits<int64_t>::max()};
  std::vector<int64_t> unknown;  // Listed when the first is met, which may be never.
  std::span<const int64_t> unsolved;
  Chunks batch;
  int64_t next_in_batch = 0;
  for (const int64_t index : order_) {
    if (index % 256 == 0) RETURN_IF_ERROR(work_.Check());
    if (const std::optional<Difference> difference = known(index)) {
      RETURN_IF_ERROR(visit(index, *difference));
      continue;
    }
    if (unknown.empty()) {
      unknown.reserve(order_.size());
      std::ranges::remove_copy_if(order_, std::back_inserter(unknown),
                                  [&](int64_t other) { return known(other).has_value(); });
      work_.Advance(scenarios_.size() - std::ssize(unknown));
      RETURN_IF_ERROR(PrepareToSolve(unknown));
      unsolved = unknown;
    }
    if (next_in_batch == batch.size) {
      const size_t most = std::min<size_t>(unsolved.size(), kMostChunksInABatch * chunk_size_);
      ASSIGN_OR_RETURN(batch, SolveFirst(unsolved.first(most), batch_budget));
      unsolved = unsolved.subspan(batch.size);
      next_in_batch = 0;
    }
    RETURN_IF_ERROR(visit(index, batch[next_in_batch++]));
  }
  return absl::OkStatus();
}

absl::Status ScenarioSolver::ForEach(OptimumVisitor visit) {
  return ForEach([](int64_t) { return std::optional<Difference>(); }, visit);
}

absl::Status ScenarioSolver::PrepareToSolve(std::span<const int64_t> indices) {
  // Setting up local repair costs about as much as four solves from scratch.
  constexpr size_t kSolvesForOneSetUp = 4;
  if (indices.size() <= kSolvesForOneSetUp) return absl::OkStatus();
  // A chunk should be worth handing out, yet small even if each departure moves everyone.
  if (std::ranges::all_of(
          indices, [&](int64_t index) { return scenarios_.SoleLeaver(index).has_value(); })) {
    constexpr int32_t kMostPlacementsInAChunk = 1 << 21;
    constexpr int32_t kMostScenariosInAChunk = 64;
    const int32_t most_placements = goal_.market().applicants().size() + 1;
    chunk_size_ = std::clamp(kMostPlacementsInAChunk / most_placements, 1, kMostScenariosInAChunk);
  }
  if (AreOfManyApplicants(goal_, scenarios_)) {
    repair_starts_.many_applicants.emplace(goal_.market());
    return absl::OkStatus();
  }
  const auto equip = [&](Role role) {
    if (scenarios_.MayLeave(role)) repair_starts_[role].emplace(goal_, role);
  };
  return work_.Both(
      goal_.market().applicants().size(), [&] { equip(Role::kApplicant); },
      [&] { equip(Role::kProgram); });
}

absl::StatusOr<Chunks> ScenarioSolver::SolveFirst(std::span<const int64_t> indices,
                                                  const Budget& budget) {
  const int64_t count = std::ssize(indices);
  Chunks set{.chunk_size = chunk_size_};
  set.chunks.resize((count + chunk_size_ - 1) / chunk_size_);
  std::vector<int64_t> efforts(set.chunks.size());
  std::atomic<int64_t> bytes = 0;
  std::atomic<int64_t> effort = 0;
  const auto spent = [&] { return budget.IsSpentBy(bytes, effort); };
  RETURN_IF_ERROR(work_.ForEachUntil(
      std::ssize(set.chunks), spent, [&](int thread, int64_t chunk) -> absl::Status {
        std::unique_ptr<ScenarioWorker>& worker = workers_[thread];
        if (!worker) worker = std::make_unique<ScenarioWorker>(goal_, repair_starts_);
        int64_t chunk_effort = 0;
        for (int64_t i = chunk * chunk_size_; i < std::min(count, (chunk + 1) * chunk_size_); ++i) {
          ASSIGN_OR_RETURN(
              const int64_t taken,
              worker->Solve(goal_.market().WithBlocksOfLeavers(scenarios_.Leavers(indices[i])),
                            work_));
          chunk_effort += taken;
        }
        set.chunks[chunk] = worker->solved().Take();
        bytes += static_cast<int64_t>(set.chunks[chunk].MemoryBytes());
        efforts[chunk] = chunk_effort;
        effort += chunk_effort;
        work_.Advance(set.chunks[chunk].size());
        return absl::OkStatus();
      }));

  // Threads may have run past the point where a single one would have stopped.
  int64_t kept_bytes = 0;
  int64_t kept_effort = 0;
  size_t kept = 0;
  for (; kept < set.chunks.size() && !budget.IsSpentBy(kept_bytes, kept_effort); ++kept) {
    kept_bytes += static_cast<int64_t>(set.chunks[kept].MemoryBytes());
    kept_effort += efforts[kept];
    set.size += set.chunks[kept].size();
  }
  set.chunks.resize(kept);
  set.chunks.shrink_to_fit();
  solved_count_ += set.size;
  return set;
}

}  // namespace steadymatch
