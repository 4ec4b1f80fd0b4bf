// What local repair precomputes about one end of a market's lattice. Immutable, and shared by
// all threads. Takes time and memory linear in the list entries.

#ifndef STEADYMATCH_CORE_STABLE_REPAIR_BASE_H_
#define STEADYMATCH_CORE_STABLE_REPAIR_BASE_H_

#include <cstdint>
#include <span>
#include <vector>

#include "steadymatch/core/market/market.h"
#include "steadymatch/core/stable/engagements.h"
#include "steadymatch/core/stable/lattice.h"

namespace steadymatch {

// A list for each agent, laid end to end.
template <typename Element>
struct AgentLists {
  std::span<const Element> operator[](Agent agent) const {
    return {elements.data() + begin[agent], elements.data() + begin[agent + 1]};
  }

  std::vector<int32_t> begin = {0};
  std::vector<Element> elements;
};

// For each full agent of a side, the offers that it could make beyond its limit. One with room has
// been through its whole list.
AgentLists<Offer> FindShortlists(const Engagements& engagements, Role role);

// The stable matching from which a departure on one side is repaired: the one best for that side.
struct RepairBase {
  RepairBase(const Market& market, const Lattice& lattice, Role leaving);

  Engagements engagements;

  // For each agent of the other side, all its offers. While that side proposes, no others arise.
  AgentLists<Offer> shortlists;

  // By the receiver's role, for each agent: the proposers who could be in a rotation and whose
  // first offer goes to it.
  BySide<AgentLists<Agent>> suitors;

  // Agents of the leaving side, one from each rotation that can be applied to this matching.
  std::vector<Agent> in_rotations;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_STABLE_REPAIR_BASE_H_
