#include "steadymatch/core/couples/roth_peranson.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "steadymatch/core/base/index_set.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/couples/rising_couples.h"
#include "steadymatch/core/couples/seats.h"

namespace steadymatch {
namespace {

// From one option. Patience pays little: chains that have not died down by then mostly never do.
constexpr int kDisplacementsOfACouple = 4;
constexpr int kDisplacementsOfASingle = 200;
constexpr int kFurtherTries = 3;
constexpr int64_t kRisesPerCouple = 20;
constexpr int64_t kRisesInAnyMarket = 2000;

class InstabilityChaining {
 public:
  InstabilityChaining(const Bidders& bidders, Work& work)
      : bidders_(bidders),
        work_(work),
        seats_(bidders),
        is_proposing_(bidders.size()),
        displacements_(bidders.option_count()),
        is_waived_(bidders.option_count()),
        may_wait_(bidders.programs().links.size()),
        rising_couples_(bidders, seats_, choices_, is_waived_),
        rises_left_(kRisesInAnyMarket +
                    kRisesPerCouple * std::ssize(bidders.round().market().rules().couples)) {
    for (Bidder bidder = 0; bidder < bidders.size(); ++bidder) {
      choices_.push_back(bidders.no_place(bidder));
    }
  }

  absl::StatusOr<Choices> Run() {
    for (const bool couples : {false, true}) {
      for (Bidder bidder = 0; bidder < bidders_.size(); ++bidder) {
        if (bidders_.IsCouple(bidder) != couples) continue;
        TakeBetterOption(bidder);
        NoteWaiting(bidder, bidders_.first_option(bidder), choices_[bidder]);
        RETURN_IF_ERROR(FollowChains());
      }
    }
    Choices best = choices_;
    int64_t fewest = CountBlocking();
    for (int tries = 0; tries < kFurtherTries && fewest > 0 && rises_left_ > 0; ++tries) {
      RETURN_IF_ERROR(TryWaivedOptionsAgain());
      if (const int64_t blocking = CountBlocking(); blocking < fewest && rises_left_ > 0) {
        fewest = blocking;
        best = choices_;
      }
    }
    return best;
  }

 private:
  struct Waiver {
    Bidder bidder;
    OptionId option;
  };

  absl::Status FollowChains() {
    constexpr int64_t kTurnsPerCheck = 1024;
    while (!proposing_.empty() || !due_programs_.empty()) {
      if (++turns_ % kTurnsPerCheck == 0) RETURN_IF_ERROR(work_.Check());
      if (!proposing_.empty()) {
        const Bidder bidder = proposing_.back();
        proposing_.pop_back();
        is_proposing_[bidder] = false;
        Move(bidder, FirstAvailable(choices_[bidder] + 1, bidders_.no_place(bidder)));
        continue;
      }
      // If someone comes, the program stays due: she may be half of a couple, and not the last.
      if (!OfferSeat(due_programs_.back())) due_programs_.pop_back();
    }
    return absl::OkStatus();
  }

  // `end` if there is none before it.
  OptionId FirstAvailable(OptionId id, OptionId end) const {
    while (id < end && (is_waived_[id] || !seats_.Admits(bidders_.option(id)))) ++id;
    return id;
  }

  bool TakeBetterOption(Bidder bidder) {
    const OptionId better = FirstAvailable(bidders_.first_option(bidder), choices_[bidder]);
    if (better == choices_[bidder]) return false;
    Move(bidder, better);
    return true;
  }

  // To the first on its list whom it would admit and who wants to move. A couple then takes its
  // best option, wherever that is. A single takes only the seat on offer: any better one is due to
  // be offered too. Returns whether anyone moved.
  bool OfferSeat(Agent program) {
    const Side& programs = bidders_.programs();
    const Entry end = std::min(seats_.Cutoff(program, 1), programs.acceptable_end[program]);
    const Bid single = {program, FirstWaitingSingle(program, end)};
    const Entry couple =
        rises_left_ > 0 ? rising_couples_.FirstAt(program, single.entry) : single.entry;
    if (couple < single.entry) {
      TakeBetterOption(bidders_.BidderAt(couple));
      --rises_left_;
      return true;
    }
    if (single.entry == end) return false;
    Move(bidders_.BidderAt(single.entry), *BetterOptionWith(single));
    return true;
  }

  // `end` if there is none before it.
  Entry FirstWaitingSingle(Agent program, Entry end) {
    while (true) {
      const Entry entry = may_wait_.FirstFrom(bidders_.programs().begin[program]);
      if (entry >= end || BetterOptionWith({program, entry})) return std::min(entry, end);
      may_wait_.Erase(entry);
    }
  }

  // For a single's bid.
  std::optional<OptionId> BetterOptionWith(Bid bid) const {
    const Bidder bidder = bidders_.BidderAt(bid.entry);
    for (OptionId id = bidders_.first_option(bidder); id < choices_[bidder]; ++id) {
      if (bidders_.option(id).storage[0] == bid && !is_waived_[id]) return id;
    }
    return std::nullopt;
  }

  // For a bidder who has changed, and may now wait for the options from `first` up to `end`.
  void NoteWaiting(Bidder bidder, OptionId first, OptionId end) {
    if (bidders_.IsCouple(bidder)) {
      rising_couples_.NoteChange(bidder);
      return;
    }
    for (OptionId id = first; id < end; ++id)
      may_wait_.Insert(bidders_.option(id).storage[0].entry);
  }

  void Move(Bidder bidder, OptionId id) {
    NoteWaiting(bidder, choices_[bidder], id);
    const Option& from = bidders_.option(std::exchange(choices_[bidder], id));
    const Option& to = bidders_.option(id);
    for (const Bid bid : to.bids()) {
      if (!seats_.Holds(bid)) seats_.Add(bid);
    }
    for (const Bid bid : from.bids()) {
      if (!seats_.Holds(bid) || std::ranges::count(to.bids(), bid) > 0) continue;
      seats_.Remove(bid);
      due_programs_.push_back(bid.program);
    }
    for (const Bid bid : to.bids()) {
      if (const std::optional<Entry> surplus = seats_.Surplus(bid.program)) {
        Displace({bid.program, *surplus});
      }
    }
  }

  // Her partner keeps his seat until the couple has chosen again, since its next option may use it.
  void Displace(Bid bid) {
    seats_.Remove(bid);
    const Bidder bidder = bidders_.BidderAt(bid.entry);
    if (is_proposing_[bidder]) return;
    is_proposing_[bidder] = true;
    proposing_.push_back(bidder);
    const OptionId id = choices_[bidder];
    if (++displacements_[id] <
        (bidders_.IsCouple(bidder) ? kDisplacementsOfACouple : kDisplacementsOfASingle)) {
      return;
    }
    is_waived_[id] = true;
    waivers_.push_back({bidder, id});
  }

  int64_t CountBlocking() const {
    return std::ranges::count_if(waivers_, [&](Waiver waiver) {
      return waiver.option < choices_[waiver.bidder] &&
             seats_.Admits(bidders_.option(waiver.option));
    });
  }

  absl::Status TryWaivedOptionsAgain() {
    std::ranges::fill(displacements_, 0);
    for (const auto [bidder, option] : std::exchange(waivers_, {})) {
      is_waived_[option] = false;
      NoteWaiting(bidder, option, option + 1);
      TakeBetterOption(bidder);
      RETURN_IF_ERROR(FollowChains());
    }
    return absl::OkStatus();
  }

  const Bidders& bidders_;
  Work& work_;
  Seats seats_;
  // By bidder. One who is proposing still has the choice from which she was displaced.
  Choices choices_;
  std::vector<bool> is_proposing_;
  std::vector<Bidder> proposing_;
  std::vector<Agent> due_programs_;  // Once for each seat that was given up.
  // By option.
  std::vector<uint8_t> displacements_;
  std::vector<bool> is_waived_;
  std::vector<Waiver> waivers_;
  // Programs' entries: those of all singles who wait there, and of some who no longer do.
  IndexSet may_wait_;
  RisingCouples rising_couples_;
  int64_t rises_left_;  // How often couples may still take an offer.
  int64_t turns_ = 0;
};

}  // namespace

absl::StatusOr<Choices> RothPeranson(const Bidders& bidders, Work& work) {
  return InstabilityChaining(bidders, work).Run();
}

}  // namespace steadymatch
