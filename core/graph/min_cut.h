// Minimum cut, in the form that closure problems take: choose the set of nodes that minimises
//
//   the weights of the chosen nodes + the capacities of the arcs from a chosen to an unchosen node.
//
// An arc of unbounded capacity says that its tail cannot be chosen without its head.
//
// Method: first-in-first-out push-relabel with global relabelling (Goldberg and Tarjan, JACM 35(4),
// 1988), O(nodes^3) at worst. No preflow is turned back into a flow: once no residual path joins a
// negative node to a positive one, the optimal sets are those that hold every negative node, no
// positive one, and are closed under the residual arcs.
//
// The absolute weights and the capacities must add up to less than 2^125.

#ifndef STEADYMATCH_CORE_GRAPH_MIN_CUT_H_
#define STEADYMATCH_CORE_GRAPH_MIN_CUT_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/numbers.h"
#include "steadymatch/core/base/work.h"

namespace steadymatch {

using Node = int32_t;

// Whoever chooses `tail` must choose `head` too.
struct Requirement {
  Node tail;
  Node head;

  bool operator==(const Requirement&) const = default;
};

// Choosing `tail` without `head` costs `capacity`, which is not negative.
struct Penalty {
  Node tail;
  Node head;
  Int128 capacity;
};

enum class Membership : uint8_t {
  kAlways,     // In every optimal set. These nodes are the smallest one.
  kSometimes,  // In some optimal sets.
  kNever,
};

struct MinCut {
  std::vector<Membership> membership;
  // The certificate: along each requirement, then each penalty.
  std::vector<Int128> flow;
};

absl::StatusOr<MinCut> SolveMinCut(std::span<const Int128> weights,
                                   std::span<const Requirement> requirements,
                                   std::span<const Penalty> penalties, Work& work);

// All optimal sets of a problem without penalties: the kAlways nodes, together with any set of
// kSometimes nodes that meets the returned requirements.
std::vector<Requirement> RequirementsAmongTies(std::span<const Requirement> requirements,
                                               const MinCut& cut);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_GRAPH_MIN_CUT_H_
