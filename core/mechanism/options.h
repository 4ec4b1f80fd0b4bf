// What a mechanism can be asked for. steadymatch.v1 has the same choices, and describes them.

#ifndef STEADYMATCH_CORE_MECHANISM_OPTIONS_H_
#define STEADYMATCH_CORE_MECHANISM_OPTIONS_H_

#include <optional>

#include "steadymatch/core/overbooking/overbook.h"
#include "steadymatch/core/robust/forecast.h"
#include "steadymatch/core/round/publication.h"

namespace steadymatch {

inline constexpr double kDefaultNu = 0.5;

enum class Goal { kRobust, kApplicantOptimal, kProgramOptimal, kLeastCost, kMinimax };

struct SolveOptions {
  Goal goal = Goal::kRobust;
  bool relaxed = false;
  RegretReference reference = RegretReference::kApplicantsFavourite;
  double nu = kDefaultNu;
  // The goal is then pursued with the larger capacities.
  std::optional<OverbookOptions> overbook;
};

enum class RepairPolicy { kFewestMoves, kReoptimize, kRelaxed, kWaitingList };

// If so, the policy also moves people whom no departure affects, where the published matching was
// not stable under the tie-break.
constexpr bool RestoresStability(RepairPolicy policy) {
  switch (policy) {
    case RepairPolicy::kFewestMoves:
    case RepairPolicy::kReoptimize:
      return true;
    case RepairPolicy::kRelaxed:
    case RepairPolicy::kWaitingList:
      break;
  }
  return false;
}

struct RepairOptions {
  WaitingOrder order() const { return waiting_order.value_or(WaitingOrder::kLottery); }

  RepairPolicy policy = RepairPolicy::kFewestMoves;
  std::optional<double> move_penalty;
  std::optional<WaitingOrder> waiting_order;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MECHANISM_OPTIONS_H_
