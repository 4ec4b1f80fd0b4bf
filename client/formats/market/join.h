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

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_JOIN_H_
