// What the promises mean under each rule that changes who may have a seat.

#ifndef STEADYMATCH_CORE_WAITING_CHECK_RULE_PROMISES_H_
#define STEADYMATCH_CORE_WAITING_CHECK_RULE_PROMISES_H_

#include "absl/status/status.h"
#include "steadymatch/core/waiting/check/round_result.h"

namespace steadymatch {

// Promises 3 to 5 at a program with reserves.
absl::Status CheckReserves(const RoundResult& result, Agent program);

// Promises 3 to 5 for the shared caps. That each program keeps its own capacity is left out.
absl::Status CheckSharedCaps(const RoundResult& result);

// Promises 1 and 2 for the whole couple of that number, and that it has no better pair within
// reach.
absl::Status CheckCouple(const RoundResult& result, int32_t number);
// Promises 4 and 5 for the couples on a program's list.
absl::Status CheckCouplesAt(const RoundResult& result, Agent program);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_WAITING_CHECK_RULE_PROMISES_H_
