#include "steadymatch/core/most_placed/kiraly.h"

#include <queue>
#include <tuple>
#include <vector>

namespace steadymatch {

Choices Kiraly(const Bidders& bidders) {
  const Side& programs = bidders.programs();
  // A rank, whether it is her first chance, and an entry: the worst is on top.
  using Standing = std::tuple<int32_t, bool, Entry>;
  std::vector<std::priority_queue<Standing>> cohorts(programs.size());
  std::vector<bool> is_first_chance(bidders.size(), true);
  Choices choices(bidders.size());
  for (Bidder newcomer = 0; newcomer < bidders.size(); ++newcomer) {
    Bidder proposer = newcomer;
    choices[proposer] = bidders.first_option(proposer);
    while (true) {
      if (choices[proposer] == bidders.no_place(proposer)) {
        if (!is_first_chance[proposer]) break;
        is_first_chance[proposer] = false;
        choices[proposer] = bidders.first_option(proposer);
        continue;
      }
      const auto [program, entry] = bidders.option(choices[proposer]).storage[0];
      std::priority_queue<Standing>& cohort = cohorts[program];
      cohort.emplace(programs.rank[entry], is_first_chance[proposer], entry);
      if (std::ssize(cohort) <= bidders.capacity(program)) break;
      proposer = bidders.BidderAt(std::get<2>(cohort.top()));
      cohort.pop();
      ++choices[proposer];
    }
  }
  return choices;
}

}  // namespace steadymatch
