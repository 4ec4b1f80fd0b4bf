// Joins the two sides' lists by name, and makes the market's agents of them.

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_JOIN_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_JOIN_H_

#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::formats {

// In a long table, rows for "Ann" and "ann" are one agent's, unless `other` uses both spellings.
void MergeCaseVariants(Lists& lists, const Lists& other);

// Turns the names in both sides' entries into indices of agents, best first and each once. Programs
// without lists get those who list them, by merit or all tied.
void JoinSides(Lists& applicants, Lists& programs, bool accept_unlisted, Findings& findings);

// For joined sides without faults.
void AddAgents(const Lists& applicants, const Lists& programs, v1::Market& market,
               Findings& findings);

// Sorts each list, whose names must be resolved, and keeps the first place of a name that recurs.
void DropRepeats(Lists& lists, const Lists& other, Findings& findings);

// For a list that is sorted and resolved.
template <typename Message>
void FillAgent(const ListOwner& agent, Values values, const Lists& other, Message& message) {
  message.set_id(agent.id);
  message.mutable_preferences()->Reserve(static_cast<int>(agent.entries.size()));
  int rank = 0;
  bool is_default = true;
  for (size_t i = 0; i < agent.entries.size(); ++i) {
    const ListItem& entry = agent.entries[i];
    rank += i == 0 || entry.value != agent.entries[i - 1].value;
    const double cost = values == Values::kCosts ? entry.value : rank;
    is_default &= cost == static_cast<double>(i + 1);
    message.add_preferences(other.agents[entry.name].id);
    message.add_costs(cost);
  }
  if (is_default) message.clear_costs();
}

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_JOIN_H_
