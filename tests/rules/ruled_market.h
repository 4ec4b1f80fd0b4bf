// The rules by their definitions in docs/rules.md, and exhaustive search. It shares no logic with
// the core, and suits markets of up to about six applicants.

#ifndef STEADYMATCH_TESTS_RULES_RULED_MARKET_H_
#define STEADYMATCH_TESTS_RULES_RULED_MARKET_H_

#include <optional>
#include <random>
#include <vector>

#include "steadymatch/tests/core/exhaustive.h"

namespace steadymatch::testing {

struct PlainReserve {
  int group;
  int seats;
  bool exclusive;
};

struct PlainRules {
  std::vector<PlainReserve> reserves;
  bool open_seats_first = false;
  int min_size = 0;
  Agent reverts_to = kNobody;
  int reverts_at_most = 0;
  int cap = kNobody;
};

struct RuledMarket {
  absl::StatusOr<Market> Build() const;

  // The programs of a cap all have its list.
  PlainMarket lists;
  std::vector<std::vector<int>> groups;  // By applicant.
  std::vector<Agent> guaranteed;         // By applicant.
  std::vector<PlainRules> rules;         // By program.
  std::vector<int> cap_capacities;
};

// Each rule that is allowed is in about half of the markets. Guarantees may be too many.
RuledMarket RandomRuledMarket(std::mt19937& random, bool with_caps);

// The market with some capacities, less those who have left.
class RuleOracle {
 public:
  RuleOracle(const RuledMarket& market, const std::vector<int32_t>& capacities,
             Departures gone = {});

  // With the guarantees written in.
  const PlainMarket& lists() const { return lists_; }
  int capacity(Agent program) const { return lists_.programs[program].capacity; }

  // By block, the open one last: whom it takes from `candidates`, which are best first.
  std::vector<std::vector<Agent>> Choose(Agent program, int seats,
                                         std::vector<Agent> candidates) const;
  std::vector<Agent> CohortOf(const Places& places, Agent program) const;
  // The least capacity, from its own on, at which it would choose its whole cohort.
  int SeatsFor(const Places& places, Agent program) const;
  // The least at which each of its cohort has a seat that she may sit in.
  int SeatsToHold(const Places& places, Agent program) const;
  int LoadOf(const Places& places, int cap) const;

  bool Accept(Agent applicant, Agent program) const;
  // Strictly, or under the tie-break.
  bool Prefers(Agent applicant, Agent program, Agent place, bool by_tie_break) const;
  bool Blocks(const Places& places, Agent applicant, Agent program, bool by_tie_break) const;
  int BlockingPairs(const Places& places, bool by_tie_break) const;

  std::vector<Places> FeasibleMatchings() const;
  // Under the tie-break, the applicants' favourites first.
  std::vector<Places> StableMatchings() const;

  // Seat by seat within each block. `gone` has those who left between the two matchings.
  double Regret(const Places& promised, const Places& ideal, const Departures& gone) const;

 private:
  // Lower is better. For a cap, any of its programs' guarantees counts.
  std::pair<int, double> RankAt(Agent program, Agent applicant, bool for_cap,
                                bool by_tie_break) const;

  const RuledMarket& market_;
  const Departures gone_;
  PlainMarket lists_;
};

}  // namespace steadymatch::testing

#endif  // STEADYMATCH_TESTS_RULES_RULED_MARKET_H_
