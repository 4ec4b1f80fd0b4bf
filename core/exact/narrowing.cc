#include "steadymatch/core/exact/narrowing.h"

#include <algorithm>
#include <utility>

#include "steadymatch/core/base/agenda.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {
namespace {

class Narrowing {
 public:
  Narrowing(const Bidders& bidders, Stability stability)
      : bidders_(bidders),
        programs_(bidders.programs()),
        keeps_ties_(stability == Stability::kWithTies),
        possible_(bidders.option_count(), true),
        option_count_(programs_.links.size()),
        claims_(programs_.links.size()),
        due_bidders_(bidders.size()),
        due_programs_(programs_.size()) {
    due_bidders_.AddAll();
    due_programs_.AddAll();
    for (OptionId id = 0; id < bidders.option_count(); ++id) {
      for (const Bid bid : bidders.option(id).bids()) ++option_count_[bid.entry];
    }
    for (Agent program = 0; program < programs_.size(); ++program) {
      const Entry end = programs_.acceptable_end[program];
      bounds_.push_back({programs_.begin[program], end, end});
    }
  }

  absl::StatusOr<OptionSet> Run(Work& work) && {
    while (!due_bidders_.empty()) {
      RETURN_IF_ERROR(work.Check());
      for (const Bidder bidder : due_bidders_.TakeAll()) NarrowBidder(bidder);
      for (const Agent program : due_programs_.TakeAll()) NarrowProgram(program);
    }
    return std::move(possible_);
  }

 private:
  // Entries of one program's list.
  struct Bounds {
    Entry assured_end;
    Entry at_most_one_seat_from;  // Claimants before it leave no more than that.
    Entry refused_from;
  };

  bool IsAssured(Bid bid) const { return bid.entry < bounds_[bid.program].assured_end; }

  bool IsRefused(const Option& option) const {
    for (const Bid bid : option.bids()) {
      if (bid.entry >= bounds_[bid.program].refused_from) return true;
    }
    const auto [better, worse] = option.storage;
    return option.bids_twice_at_one_program() && !claims_[better.entry] &&
           worse.entry >= bounds_[worse.program].at_most_one_seat_from;
  }

  bool AreTied(OptionId left, OptionId right) const {
    return keeps_ties_ && bidders_.option(left).rank == bidders_.option(right).rank;
  }

  void RuleOut(OptionId id) {
    possible_[id] = false;
    for (const Bid bid : bidders_.option(id).bids()) {
      if (--option_count_[bid.entry] == 0) due_programs_.Add(bid.program);
    }
  }

  void NarrowBidder(Bidder bidder) {
    left_.clear();
    std::optional<OptionId> assured;
    for (const OptionId id : bidders_.OptionsOf(bidder)) {
      if (!possible_[id]) continue;
      const Option& option = bidders_.option(id);
      if (IsRefused(option) || (assured && !AreTied(*assured, id))) {
        RuleOut(id);
        continue;
      }
      left_.push_back(id);
      if (std::ranges::all_of(option.bids(), [&](Bid bid) { return IsAssured(bid); })) assured = id;
    }
    if (left_.size() > 1 && AreTied(left_[0], left_[1])) return;
    for (const Bid bid : bidders_.option(left_.front()).bids()) {
      if (claims_[bid.entry] || !IsClaim(bid)) continue;
      claims_[bid.entry] = true;
      due_programs_.Add(bid.program);
    }
  }

  // Whether the best options that are left all make this bid, down to one that needs nothing else.
  bool IsClaim(Bid bid) const {
    for (const OptionId id : left_) {
      const Option& option = bidders_.option(id);
      if (std::ranges::count(option.bids(), bid) == 0) return false;
      const auto is_settled = [&](Bid other) {
        return IsAssured(other) || (other == bid && !option.bids_twice_at_one_program());
      };
      if (std::ranges::all_of(option.bids(), is_settled)) return true;
    }
    return false;
  }

  void NarrowProgram(Agent program) {
    const int32_t capacity = bidders_.capacity(program);
    const Bounds old = bounds_[program];
    Bounds& bounds = bounds_[program];
    int32_t may_come = 0;
    int32_t claimants = 0;
    for (Entry entry = programs_.begin[program]; entry < bounds.refused_from;) {
      if (claimants >= capacity - 1) {
        bounds.at_most_one_seat_from = std::min(bounds.at_most_one_seat_from, entry);
      }
      if (claimants >= capacity) {
        bounds.refused_from = entry;
        break;
      }
      const int32_t rank = programs_.rank[entry];
      do {
        if (option_count_[entry] > 0) ++may_come;
        if (claims_[entry]) ++claimants;
        ++entry;
      } while (keeps_ties_ && entry < bounds.refused_from && programs_.rank[entry] == rank);
      if (may_come <= capacity) bounds.assured_end = entry;
    }
    Remind(old.assured_end, bounds.assured_end);
    Remind(bounds.at_most_one_seat_from, old.at_most_one_seat_from);
    Remind(bounds.refused_from, old.refused_from);
  }

  void Remind(Entry first, Entry end) {
    for (Entry entry = first; entry < end; ++entry) {
      if (option_count_[entry] > 0) due_bidders_.Add(bidders_.BidderAt(entry));
    }
  }

  const Bidders& bidders_;
  const Side& programs_;
  const bool keeps_ties_;
  OptionSet possible_;
  // By entry.
  std::vector<int32_t> option_count_;  // Of the possible options that bid for it.
  std::vector<bool> claims_;
  std::vector<Bounds> bounds_;  // By program.
  // Those whose lists must be read again.
  Agenda due_bidders_;
  Agenda due_programs_;
  std::vector<OptionId> left_;  // Of the bidder in hand.
};

}  // namespace

absl::StatusOr<OptionSet> PossibleOptions(const Bidders& bidders, Stability stability, Work& work) {
  return Narrowing(bidders, stability).Run(work);
}

int32_t CountUndecided(const Bidders& bidders, const OptionSet& options) {
  int32_t undecided = 0;
  for (Bidder bidder = 0; bidder < bidders.size(); ++bidder) {
    const auto is_in = [&](OptionId id) -> bool { return options[id]; };
    if (std::ranges::count_if(bidders.OptionsOf(bidder), is_in) < 2) continue;
    undecided += bidders.IsCouple(bidder) ? 2 : 1;
  }
  return undecided;
}

}  // namespace steadymatch
