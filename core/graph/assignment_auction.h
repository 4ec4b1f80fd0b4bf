// The general method behind SolveAssignment: an auction with epsilon-scaling (Bertsekas, 1988).
//
// Rows bid for columns, each column keeps its highest bids, and whoever is outbid bids again. A bid
// raises a price by at least epsilon, which shrinks eightfold from phase to phase; so the phases
// are logarithmic in the largest cost times the rows. docs/relaxed.md says why the result is
// optimal.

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
