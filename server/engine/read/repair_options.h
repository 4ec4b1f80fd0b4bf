// Policies and waiting orders, between protos and the core.

#ifndef STEADYMATCH_SERVER_ENGINE_READ_REPAIR_OPTIONS_H_
#define STEADYMATCH_SERVER_ENGINE_READ_REPAIR_OPTIONS_H_

#include <optional>

#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/mechanism/mechanism.h"
#include "steadymatch/core/mechanism/options.h"
#include "steadymatch/server/engine/engine.h"

namespace steadymatch::server {

// None if it is not specified.
std::optional<WaitingOrder> ReadWaitingOrder(v1::WaitingOrder order, Faults& faults);
v1::WaitingOrder WriteWaitingOrder(WaitingOrder order);
v1::RematchPolicy WritePolicy(RepairPolicy policy);

// Whether the mechanism objects to them is left to the caller.
RepairOptions ReadRepairOptions(v1::RematchPolicy policy, v1::WaitingOrder order,
                                const Mechanism& mechanism, const LoadedMatching& published,
                                Faults& faults);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_READ_REPAIR_OPTIONS_H_
