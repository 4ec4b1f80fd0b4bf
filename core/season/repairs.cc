#include "steadymatch/core/season/repairs.h"

#include <algorithm>
#include <atomic>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/block_round.h"
#include "steadymatch/core/waiting/waiting_list_repair.h"

namespace steadymatch {
namespace {

using Placements = std::vector<Placement>;
using RepairOne = absl::FunctionRef<absl::StatusOr<Placements>(int worker, const Departures&)>;

void DropLeavers(const LeaverSet& leavers, Placements& placements) {
  std::erase_if(placements, [&](const Placement& placement) {
    return leavers.Include(Role::kApplicant, placement.applicant);
  });
}

// Repairs a batch of scenarios on all threads, visits them in order, and goes on to the next.
absl::Status RepairInBatches(const Scenarios& scenarios, Work& work, RepairOne repair,
                             OptimumVisitor visit) {
  constexpr int64_t kMostScenarios = 4096;
  constexpr size_t kMostAgents = 1 << 20;
  struct Repaired {
    Departures leavers;
    Placements placements;
  };
  for (int64_t first = 0; first < scenarios.size();) {
    std::vector<std::optional<Repaired>> batch(std::min(scenarios.size() - first, kMostScenarios));
    std::atomic<size_t> agents = 0;
    RETURN_IF_ERROR(work.ForEachUntil(
        std::ssize(batch), [&] { return agents > kMostAgents; },
        [&](int worker, int64_t offset) -> absl::Status {
          Repaired& repaired = batch[offset].emplace(Repaired{scenarios.Leavers(first + offset)});
          ASSIGN_OR_RETURN(repaired.placements, repair(worker, repaired.leavers));
          agents += repaired.leavers.applicants.size() + repaired.placements.size();
          work.Advance();
          return absl::OkStatus();
        }));
    for (const std::optional<Repaired>& repaired : batch) {
      if (!repaired) break;
      RETURN_IF_ERROR(work.Check());
      RETURN_IF_ERROR(visit(first, {repaired->leavers.leavers(), repaired->placements}));
      ++first;
    }
  }
  return absl::OkStatus();
}

}  // namespace

Repairs WaitingListRepairs(const Round& round, const Publication& published, WaitingOrder order) {
  return [&round, &published, order](const Scenarios& scenarios, Work& work, OptimumVisitor visit) {
    std::vector<std::optional<WaitingListRepair>> workers(work.threads());
    const auto repair = [&](int worker, const Departures& leavers) -> absl::StatusOr<Placements> {
      if (!workers[worker]) workers[worker].emplace(round, published, order);
      RETURN_IF_ERROR(workers[worker]->Run(leavers, work));
      const Seating& seating = workers[worker]->seating();
      // The leavers are touched first, and settled applicants are not among a scenario's.
      const auto stayers = seating.touched(Role::kApplicant).subspan(leavers.applicants.size());
      Placements placements;
      for (const Agent applicant : stayers) {
        if (seating.HasMoved(applicant))
          placements.push_back({applicant, seating.matching()[applicant]});
      }
      return placements;
    };
    return RepairInBatches(scenarios, work, repair, visit);
  };
}

Repairs FewestMovesRepairs(const Market& market, const Lattice& lattice,
                           const Matching& published) {
  auto goal = std::make_shared<const FewestMovesGoal>(market, lattice, published);
  return [goal](const Scenarios& scenarios, Work& work, OptimumVisitor visit) {
    return ScenarioSolver(*goal, scenarios, work).ForEach(visit);
  };
}

Repairs ReoptimizingRepairs(const PreparedMarket& prepared, const Matching& published) {
  return [&prepared, &published](const Scenarios& scenarios, Work& work, OptimumVisitor visit) {
    // The optima come as differences from the baseline, which need not be what was published.
    Placements to_baseline;
    AppendChangedPlaces(published, prepared.baseline().matching(), to_baseline);
    std::vector<int64_t> last_change(published.size(), -1);
    Placements placements;
    return prepared.ForEachOptimum(scenarios, {}, work, [&](int64_t index, const Difference& from) {
      placements.clear();
      for (const Placement& placement : from.placements) {
        last_change[placement.applicant] = index;
        if (placement.entry != published[placement.applicant]) placements.push_back(placement);
      }
      for (const Placement& placement : to_baseline) {
        if (last_change[placement.applicant] != index) placements.push_back(placement);
      }
      DropLeavers(from.leavers, placements);
      return visit(index, {from.leavers, placements});
    });
  };
}

Repairs RepairsOfPrograms(Repairs of_blocks, const Market& blocks, const Matching& published) {
  return [of_blocks = std::move(of_blocks), &blocks, &published](const Scenarios& scenarios,
                                                                 Work& work, OptimumVisitor visit) {
    Placements placements;
    return of_blocks(scenarios, work, [&](int64_t index, const Difference& repair) {
      placements.clear();
      for (const auto& [applicant, entry] : repair.placements) {
        const Entry pair = PairOfProgram(blocks, entry);
        if (pair != published[applicant]) placements.push_back({applicant, pair});
      }
      LeaverSet leavers = repair.leavers;
      leavers.programs = {leavers.programs.begin(),
                          std::ranges::lower_bound(leavers.programs, blocks.program_ids().size())};
      return visit(index, {leavers, placements});
    });
  };
}

Repairs Keeping(std::shared_ptr<const void> owned, Repairs repairs) {
  return [owned = std::move(owned), repairs = std::move(repairs)](
             const Scenarios& scenarios, Work& work, OptimumVisitor visit) {
    return repairs(scenarios, work, visit);
  };
}

Repairs RepairsFromScratch(RepairFromScratch repair, const Matching& published) {
  return [repair = std::move(repair), &published](const Scenarios& scenarios, Work& work,
                                                  OptimumVisitor visit) {
    const auto repair_one = [&](int, const Departures& leavers) -> absl::StatusOr<Placements> {
      ASSIGN_OR_RETURN(const Matching repaired, repair(leavers, work));
      Placements placements;
      AppendChangedPlaces(published, repaired, placements);
      DropLeavers(leavers.leavers(), placements);
      return placements;
    };
    return RepairInBatches(scenarios, work, repair_one, visit);
  };
}

}  // namespace steadymatch
