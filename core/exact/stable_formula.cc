#include "steadymatch/core/exact/stable_formula.h"

#include <algorithm>
#include <map>

#include "steadymatch/core/exact/unary_count.h"

namespace steadymatch {

StableFormula::StableFormula(const Bidders& bidders, const OptionSet& allowed, Sat& sat,
                             Stability stability)
    : bidders_(bidders),
      allowed_(allowed),
      sat_(sat),
      keeps_ties_(stability == Stability::kWithTies),
      has_(bidders.option_count(), kFalse),
      has_or_better_(bidders.option_count()),
      standings_(bidders.programs().links.size()) {
  std::vector<Literal> wants(standings_.size(), kFalse);
  for (Bidder bidder = 0; bidder < bidders.size(); ++bidder) AddLadder(bidder, wants);
  for (Agent program = 0; program < bidders.programs().size(); ++program) {
    CountCohort(program, wants);
  }
}

void StableFormula::AddLadder(Bidder bidder, std::vector<Literal>& wants) {
  OptionId last = bidders_.no_place(bidder);
  while (!allowed_[last]) --last;
  std::map<Entry, std::vector<Literal>> ways_to_seat;
  Literal better = kFalse;
  for (const OptionId id : bidders_.OptionsOf(bidder)) {
    has_or_better_[id] = better;
    if (!allowed_[id]) continue;
    has_or_better_[id] = id == last ? kTrue : sat_.NewVariable();
    sat_.AddClause({-better, has_or_better_[id]});
    has_[id] = sat_.And(has_or_better_[id], -better);
    for (const Bid bid : bidders_.option(id).bids()) {
      if (bidders_.IsCouple(bidder)) {
        ways_to_seat[bid.entry].push_back(has_[id]);
        continue;
      }
      standings_[bid.entry].seated = has_[id];
      wants[bid.entry] = keeps_ties_ ? has_[id] : -better;
    }
    better = has_or_better_[id];
  }
  for (const auto& [entry, ways] : ways_to_seat) {
    standings_[entry].seated = sat_.Or(ways);
    wants[entry] = standings_[entry].seated;
  }
}

void StableFormula::CountCohort(Agent program, const std::vector<Literal>& wants) {
  const Side& programs = bidders_.programs();
  const int64_t capacity = bidders_.capacity(program);
  const Entry end = programs.acceptable_end[program];
  UnaryCount count(keeps_ties_ ? capacity + 1 : capacity);
  for (Entry first = programs.begin[program], next = first; first < end; first = next) {
    do {
      ++next;
    } while (keeps_ties_ && next < end && programs.rank[next] == programs.rank[first]);
    const Literal was_full = count.AtLeast(capacity);
    count.Add(std::span(wants).subspan(first, next - first), sat_);
    for (Standing& standing : std::span(standings_).subspan(first, next - first)) {
      standing.full = count.AtLeast(capacity);
      standing.at_most_one_seat = count.AtLeast(capacity - 1);
      standing.refused = keeps_ties_ ? standing.full : was_full;
      sat_.AddClause({-standing.seated, -was_full});
    }
    if (keeps_ties_) sat_.AddClause({-count.AtLeast(capacity + 1)});
  }
}

// The others up to the worse of the two leave at most one seat.
Literal StableFormula::RefusesBoth(const Option& option) {
  const Standing& better = standings_[option.storage[0].entry];
  const Standing& worse = standings_[option.storage[1].entry];
  const Literal has_neither = sat_.And(-better.seated, -worse.seated);
  const Literal lacks_one = sat_.Or({-better.seated, -worse.seated});
  return sat_.Or({sat_.And(worse.full, lacks_one), sat_.And(worse.at_most_one_seat, has_neither)});
}

template <typename Visit>
void StableFormula::ForEachExcuse(Visit visit) {
  std::vector<Literal> excuses;
  for (Bidder bidder = 0; bidder < bidders_.size(); ++bidder) {
    OptionId last_tied = bidders_.first_option(bidder);
    for (OptionId id = last_tied; id < bidders_.no_place(bidder); ++id) {
      const Option& option = bidders_.option(id);
      last_tied = std::max(last_tied, id);
      while (keeps_ties_ && bidders_.option(last_tied + 1).rank == option.rank) ++last_tied;
      if (has_or_better_[last_tied] == kTrue) break;
      excuses = {has_or_better_[last_tied]};
      for (const Bid bid : option.bids()) {
        const Standing& standing = standings_[bid.entry];
        // A member of a couple may be there already, for another of its options.
        const bool may_be_there = keeps_ties_ && bidders_.IsCouple(bidder);
        excuses.push_back(may_be_there ? sat_.And(standing.refused, -standing.seated)
                                       : standing.refused);
      }
      if (option.bids_twice_at_one_program()) excuses.push_back(RefusesBoth(option));
      if (std::ranges::count(excuses, kTrue) == 0) visit(bidder, option, excuses);
    }
  }
}

void StableFormula::ForbidBlocking() {
  ForEachExcuse(
      [&](Bidder, const Option&, std::span<const Literal> excuses) { sat_.AddClause(excuses); });
}

std::vector<Literal> StableFormula::AllowBlocking() {
  std::vector<Literal> blocks;
  ForEachExcuse([&](Bidder bidder, const Option& option, std::span<const Literal> excuses) {
    if (option.is_guaranteed || (!keeps_ties_ && !bidders_.IsCouple(bidder))) {
      sat_.AddClause(excuses);
    } else {
      blocks.push_back(-sat_.Or(excuses));
    }
  });
  return blocks;
}

Choices StableFormula::Read() const {
  Choices choices;
  for (Bidder bidder = 0; bidder < bidders_.size(); ++bidder) {
    OptionId id = bidders_.first_option(bidder);
    while (!sat_.IsTrue(has_or_better_[id])) ++id;
    choices.push_back(id);
  }
  return choices;
}

}  // namespace steadymatch
