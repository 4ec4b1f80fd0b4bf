// The programs' cohorts while bidders come and go.

#ifndef STEADYMATCH_CORE_COUPLES_SEATS_H_
#define STEADYMATCH_CORE_COUPLES_SEATS_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "steadymatch/core/base/index_set.h"
#include "steadymatch/core/exact/bidders.h"

namespace steadymatch {

class Seats {
 public:
  // All empty.
  explicit Seats(const Bidders& bidders) : seated_(bidders.programs().links.size()) {
    for (Agent program = 0; program < bidders.programs().size(); ++program) {
      cohorts_.push_back({.room = bidders.capacity(program)});
    }
  }

  bool Holds(Bid bid) const { return seated_.Contains(bid.entry); }
  int32_t NewcomersOf(const Option& option) const {
    return static_cast<int32_t>(
        std::ranges::count_if(option.bids(), [&](Bid bid) { return !Holds(bid); }));
  }

  // The entry of the best who would have to go for up to two newcomers, or one after all entries
  // if nobody would. REQUIRES a program that could seat so many.
  Entry Cutoff(Agent program, int32_t newcomers) const {
    const Cohort& cohort = cohorts_[program];
    const int32_t must_go = newcomers - cohort.room;
    if (must_go <= 0) return IndexSet::kAfterAll;
    return must_go == 1 ? cohort.worst : seated_.LastBefore(cohort.worst);
  }
  bool Admits(const Option& option) const {
    if (option.bids_twice_at_one_program()) {
      const Bid worse = option.storage[1];
      return worse.entry < Cutoff(worse.program, NewcomersOf(option));
    }
    return std::ranges::all_of(option.bids(),
                               [&](Bid bid) { return bid.entry <= Cutoff(bid.program, 1); });
  }

  void Add(Bid bid) {
    Cohort& cohort = cohorts_[bid.program];
    seated_.Insert(bid.entry);
    --cohort.room;
    ++cohort.size;
    cohort.worst = std::max(cohort.worst, bid.entry);
  }
  void Remove(Bid bid) {
    Cohort& cohort = cohorts_[bid.program];
    seated_.Erase(bid.entry);
    ++cohort.room;
    --cohort.size;
    if (bid.entry != cohort.worst) return;
    cohort.worst = cohort.size == 0 ? kUnplaced : seated_.LastBefore(bid.entry);
  }
  // The entry of whoever must go, if the program holds too many.
  std::optional<Entry> Surplus(Agent program) const {
    const Cohort& cohort = cohorts_[program];
    return cohort.room < 0 ? std::optional(cohort.worst) : std::nullopt;
  }

 private:
  struct Cohort {
    int32_t room = 0;
    int32_t size = 0;
    Entry worst = kUnplaced;
  };

  IndexSet seated_;  // Of the programs' entries.
  std::vector<Cohort> cohorts_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_COUPLES_SEATS_H_
