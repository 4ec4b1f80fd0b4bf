#include "steadymatch/server/engine/read/repair_options.h"

#include "steadymatch/server/engine/read/request_fields.h"

namespace steadymatch::server {
namespace {

RepairPolicy ReadPolicy(v1::RematchPolicy policy, RepairPolicy by_default, Faults& faults) {
  switch (policy) {
    case v1::REMATCH_POLICY_UNSPECIFIED:
      return by_default;
    case v1::REMATCH_POLICY_FEWEST_MOVES:
      return RepairPolicy::kFewestMoves;
    case v1::REMATCH_POLICY_REOPTIMIZE:
      return RepairPolicy::kReoptimize;
    case v1::REMATCH_POLICY_RELAXED:
      return RepairPolicy::kRelaxed;
    case v1::REMATCH_POLICY_WAITING_LIST:
      return RepairPolicy::kWaitingList;
    default:
      AddUnknownValueFault("policy", policy, faults);
      return {};
  }
}

}  // namespace

std::optional<WaitingOrder> ReadWaitingOrder(v1::WaitingOrder order, Faults& faults) {
  switch (order) {
    case v1::WAITING_ORDER_UNSPECIFIED:
      return std::nullopt;
    case v1::WAITING_ORDER_LOTTERY:
      return WaitingOrder::kLottery;
    case v1::WAITING_ORDER_REVERSE_LOTTERY:
      return WaitingOrder::kReverseLottery;
    case v1::WAITING_ORDER_FEWEST_MOVES:
      return WaitingOrder::kFewestMoves;
    default:
      AddUnknownValueFault("waiting_order", order, faults);
      return std::nullopt;
  }
}

v1::WaitingOrder WriteWaitingOrder(WaitingOrder order) {
  switch (order) {
    case WaitingOrder::kLottery:
      return v1::WAITING_ORDER_LOTTERY;
    case WaitingOrder::kReverseLottery:
      return v1::WAITING_ORDER_REVERSE_LOTTERY;
    case WaitingOrder::kFewestMoves:
      return v1::WAITING_ORDER_FEWEST_MOVES;
  }
  return v1::WAITING_ORDER_UNSPECIFIED;
}

v1::RematchPolicy WritePolicy(RepairPolicy policy) {
  switch (policy) {
    case RepairPolicy::kFewestMoves:
      return v1::REMATCH_POLICY_FEWEST_MOVES;
    case RepairPolicy::kReoptimize:
      return v1::REMATCH_POLICY_REOPTIMIZE;
    case RepairPolicy::kRelaxed:
      return v1::REMATCH_POLICY_RELAXED;
    case RepairPolicy::kWaitingList:
      return v1::REMATCH_POLICY_WAITING_LIST;
  }
  return v1::REMATCH_POLICY_UNSPECIFIED;
}

RepairOptions ReadRepairOptions(v1::RematchPolicy policy, v1::WaitingOrder order,
                                const Mechanism& mechanism, const LoadedMatching& published,
                                Faults& faults) {
  const RepairPolicy by_default =
      published.has_extra_seats ? RepairPolicy::kWaitingList : mechanism.default_policy();
  return {.policy = ReadPolicy(policy, by_default, faults),
          .waiting_order = ReadWaitingOrder(order, faults)};
}

}  // namespace steadymatch::server
