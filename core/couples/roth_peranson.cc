#include "steadymatch/core/couples/roth_peranson.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {
namespace {

// From one option. Patience pays little: chains that have not died down by then mostly never do.
constexpr int kDisplacementsOfACouple = 4;
constexpr int kDisplacementsOfASingle = 200;
constexpr int kFurtherTries = 3;
constexpr int64_t kRisesPerCouple = 20;
constexpr int64_t kRisesInAnyMarket = 2000;

// The programs' cohorts.
class Seats {
 public:
  explicit Seats(const Bidders& bidders)
      : programs_(bidders.programs()), is_seated_(programs_.links.size()) {
    for (Agent program = 0; program < programs_.size(); ++program) {
      cohorts_.push_back({.capacity = bidders.capacity(program)});
    }
  }

  bool Holds(Bid bid) const { return is_seated_[bid.entry]; }
  bool Admits(Bid bid) const {
    const Cohort& cohort = cohorts_[bid.program];
    return cohort.size < cohort.capacity || bid.entry <= cohort.worst;
  }
  bool Admits(const Option& option) const {
    if (option.bids_twice_at_one_program()) return AdmitsBoth(option.storage[0], option.storage[1]);
    return std::ranges::all_of(option.bids(), [&](Bid bid) { return Admits(bid); });
  }

  void Add(Bid bid) {
    Cohort& cohort = cohorts_[bid.program];
    is_seated_[bid.entry] = true;
    ++cohort.size;
    cohort.worst = std::max(cohort.worst, bid.entry);
  }
  void Remove(Bid bid) {
    Cohort& cohort = cohorts_[bid.program];
    is_seated_[bid.entry] = false;
    if (--cohort.size == 0) cohort.worst = kUnplaced;
    while (cohort.size > 0 && !is_seated_[cohort.worst]) --cohort.worst;
  }
  // The entry of whoever must go, if the program holds too many.
  std::optional<Entry> Surplus(Agent program) const {
    const Cohort& cohort = cohorts_[program];
    return cohort.size > cohort.capacity ? std::optional(cohort.worst) : std::nullopt;
  }

 private:
  struct Cohort {
    int32_t capacity = 0;
    int32_t size = 0;
    Entry worst = kUnplaced;
  };

  bool AdmitsBoth(Bid better, Bid worse) const {
    const Cohort& cohort = cohorts_[worse.program];
    int32_t must_go = cohort.size + !Holds(better) + !Holds(worse) - cohort.capacity;
    for (Entry entry = cohort.worst; must_go > 0 && entry > worse.entry; --entry) {
      if (is_seated_[entry]) --must_go;
    }
    return must_go <= 0;
  }

  const Side& programs_;
  std::vector<bool> is_seated_;  // By entry.
  std::vector<Cohort> cohorts_;
};

class InstabilityChaining {
 public:
  InstabilityChaining(const Bidders& bidders, Work& work)
      : bidders_(bidders),
        work_(work),
        seats_(bidders),
        has_entered_(bidders.size()),
        is_proposing_(bidders.size()),
        displacements_(bidders.option_count()),
        is_waived_(bidders.option_count()),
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
        has_entered_[bidder] = true;
        TakeBetterOption(bidder);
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

  // Returns whether anyone moved.
  bool OfferSeat(Agent program) {
    const Side& programs = bidders_.programs();
    for (Bid bid = {program, programs.begin[program]};
         bid.entry < programs.acceptable_end[program] && seats_.Admits(bid); ++bid.entry) {
      const Bidder bidder = bidders_.BidderAt(bid.entry);
      if (!seats_.Holds(bid) && has_entered_[bidder] && Accepts(bidder, bid)) return true;
    }
    return false;
  }

  // A single takes only the seat on offer. Any better one is due to be offered too.
  bool Accepts(Bidder bidder, Bid offer) {
    if (bidders_.IsCouple(bidder)) {
      if (rises_left_ == 0 || !TakeBetterOption(bidder)) return false;
      --rises_left_;
      return true;
    }
    for (OptionId id = bidders_.first_option(bidder); id < choices_[bidder]; ++id) {
      if (bidders_.option(id).storage[0] != offer || is_waived_[id]) continue;
      Move(bidder, id);
      return true;
    }
    return false;
  }

  void Move(Bidder bidder, OptionId id) {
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
  std::vector<bool> has_entered_;
  std::vector<bool> is_proposing_;
  std::vector<Bidder> proposing_;
  std::vector<Agent> due_programs_;  // Once for each seat that was given up.
  // By option.
  std::vector<uint8_t> displacements_;
  std::vector<bool> is_waived_;
  std::vector<Waiver> waivers_;
  int64_t rises_left_;  // How often couples may still take an offer.
  int64_t turns_ = 0;
};

}  // namespace

absl::StatusOr<Choices> RothPeranson(const Bidders& bidders, Work& work) {
  return InstabilityChaining(bidders, work).Run();
}

}  // namespace steadymatch
