// The applicants of a round as those who choose: singles and whole couples, here both bidders.
//
// A bidder has options, best first. Each is a bid for one seat or, for a couple, up to two. Only
// acceptable options at programs with seats are kept, and the last is always to have no place. So a
// matching is one option for each bidder, and the searches need not tell singles from couples.

#ifndef STEADYMATCH_CORE_EXACT_BIDDERS_H_
#define STEADYMATCH_CORE_EXACT_BIDDERS_H_

#include <cstdint>
#include <ranges>
#include <span>
#include <vector>

#include "steadymatch/core/round/round.h"

namespace steadymatch {

// A single's own number, or that of a couple's first member. Other numbers have just one option.
using Bidder = Agent;
// A position among all bidders' options. Under the tie-break, "prefers" is "has a lower one".
using OptionId = int32_t;
using Choices = std::vector<OptionId>;  // By bidder.

struct Bid {
  bool operator==(const Bid&) const = default;

  Agent program;
  Entry entry;  // In the program's list.
};

struct Option {
  // If both are at one program, the one that it prefers comes first.
  std::span<const Bid> bids() const { return {storage.data(), bid_count}; }
  bool bids_twice_at_one_program() const {
    return bid_count == 2 && storage[0].program == storage[1].program;
  }

  std::array<Bid, 2> storage;
  uint32_t bid_count : 2;
  uint32_t is_guaranteed : 1;
  uint32_t rank : 29;  // Equal ranks are a tie.
};

// The round must outlive it. Making one takes time linear in the lists.
class Bidders {
 public:
  explicit Bidders(const Round& round);

  const Round& round() const { return round_; }
  const Side& programs() const { return round_.market().programs(); }
  int32_t capacity(Agent program) const { return round_.capacity(Role::kProgram, program); }

  Bidder size() const { return static_cast<Bidder>(bidder_of_.size()); }
  bool IsCouple(Bidder bidder) const { return is_couple_[bidder]; }
  // For an entry of a program's list.
  Bidder BidderAt(Entry entry) const { return bidder_of_[programs().links[entry].partner]; }

  OptionId option_count() const { return first_option_.back(); }
  const Option& option(OptionId id) const { return options_[id]; }
  OptionId first_option(Bidder bidder) const { return first_option_[bidder]; }
  OptionId no_place(Bidder bidder) const { return first_option_[bidder + 1] - 1; }
  auto OptionsOf(Bidder bidder) const {
    return std::views::iota(first_option(bidder), no_place(bidder) + 1);
  }

  Matching MatchingOf(const Choices& choices) const;
  // REQUIRES a matching of the round's singles at acceptable places.
  Choices ChoicesOf(const Matching& matching) const;

 private:
  void AddOptionsOfSingle(Agent applicant);
  void AddOptionsOfCouple(int32_t couple);

  const Round& round_;
  std::vector<Bidder> bidder_of_;  // By applicant.
  std::vector<bool> is_couple_;
  std::vector<OptionId> first_option_;  // By bidder, with one more at the end.
  std::vector<Option> options_;
};

// What makes a matching unstable.
enum class Stability {
  kUnderTieBreak,  // A pair that prefers each other once ties are broken.
  kWithTies,       // Only a pair that both strictly gain.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_EXACT_BIDDERS_H_
