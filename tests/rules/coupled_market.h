// Couples by their definitions in docs/residency.md, and exhaustive search. It shares no logic with
// the core, and suits markets of up to about seven applicants.

#ifndef STEADYMATCH_TESTS_RULES_COUPLED_MARKET_H_
#define STEADYMATCH_TESTS_RULES_COUPLED_MARKET_H_

#include <array>
#include <random>
#include <vector>

#include "steadymatch/tests/core/exhaustive.h"

namespace steadymatch::testing {

using ProgramPair = std::array<Agent, 2>;

// Couple i is the applicants 2i and 2i + 1, whose own lists are empty.
struct CoupledMarket {
  Market Build() const;

  PlainMarket lists;
  std::vector<std::vector<ProgramPair>> couples;
  std::vector<Agent> guaranteed;  // By applicant.
  int reverting_seats = 0;        // From the first program to the second.
  double search_effort = 1;
};

// Some have no stable matching.
CoupledMarket RandomCoupledMarket(std::mt19937& random, bool with_ties, bool with_rules);

// The market with some capacities, less those who have left.
class CoupleOracle {
 public:
  CoupleOracle(const CoupledMarket& market, std::vector<int32_t> capacities,
               const Departures& gone = {});

  // Whole couples and singles, each as its members.
  using Chooser = std::vector<Agent>;
  const std::vector<Chooser>& choosers() const { return choosers_; }
  // Its acceptable options, that it strictly prefers to what it has: a program for each member.
  std::vector<Places> BetterOptions(const Chooser& chooser, const Places& places,
                                    bool by_tie_break) const;
  bool Blocks(const Chooser& chooser, const Places& option, const Places& places,
              bool by_tie_break) const;
  int BlockingPairs(const Places& places, bool by_tie_break) const;

  int Room(const Places& places, Agent program) const;
  bool KeepsGuarantees(const Places& places) const;
  std::vector<Places> FeasibleMatchings() const;

 private:
  struct Option {
    Places programs;
    double cost;
  };

  void AddCouple(int couple, const Departures& gone);
  void AddSingle(Agent applicant, std::vector<Option> options);
  bool Accepts(Agent program, Agent applicant) const;
  bool RanksBefore(Agent program, Agent applicant, Agent other, bool by_tie_break) const;

  const CoupledMarket& market_;
  std::vector<int32_t> capacities_;
  std::vector<Chooser> choosers_;
  std::vector<std::vector<Option>> options_;  // By first member, best first.
};

}  // namespace steadymatch::testing

#endif  // STEADYMATCH_TESTS_RULES_COUPLED_MARKET_H_
