// The general method behind SolveAssignment.

#ifndef STEADYMATCH_CORE_GRAPH_ASSIGNMENT_AUCTION_H_
#define STEADYMATCH_CORE_GRAPH_ASSIGNMENT_AUCTION_H_

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/graph/assignment.h"

namespace steadymatch {

// `grain` must be positive and divide all costs.
absl::StatusOr<Assignment> SolveByAuction(const AssignmentProblem& problem, AssignmentCost grain,
                                          Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_GRAPH_ASSIGNMENT_AUCTION_H_
