// Under reserves a seat is free for an applicant if the program would choose her with its whole
// cohort, or if a reserve of her group is short of members and everyone could be seated with her.
// She is passed over if a newcomer ranks below her and has no claim that she lacks. And if nobody
// who waited would have been chosen in the stead of someone published, nobody would be chosen at
// the end.
//
// docs/rules.md has two exceptions, both for a program that is above its capacity. They are named
// where they are allowed.

#include <algorithm>
#include <iterator>
#include <set>
#include <tuple>
#include <vector>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/market/rules/choice.h"
#include "steadymatch/core/waiting/check/rule_promises.h"

namespace steadymatch {
namespace {

// Entries are of the program's list.
class ReserveCheck {
 public:
  ReserveCheck(const RoundResult& result, Agent program)
      : result_(result),
        market_(result.market()),
        rules_(market_.rules().of(program)),
        program_(program),
        capacity_(result.round().capacity(Role::kProgram, program)),
        published_(result.published().cohorts[program]),
        newcomers_(result.newcomers(program)),
        choice_(market_) {
    std::ranges::set_difference(published_, result.gone_from(program), std::back_inserter(cohort_));
    cohort_.insert(cohort_.end(), newcomers_.begin(), newcomers_.end());
    std::ranges::sort(cohort_);
    most_applicants_ = std::max<int64_t>(capacity_, std::ssize(published_));
    most_seats_ = choice_.SeatsToHold(program, capacity_, published_);
    seats_ = choice_.SeatsToChoose(program, capacity_, cohort_);
    short_reserves_ = ShortReservesAt(seats_) & ShortReservesAt(capacity_);
    must_stay_stable_ = MustStayStable();
  }

  // The first exception: members who refill a reserve may take it up to its published size.
  absl::Status CheckNewcomers() {
    if (newcomers_.empty()) return absl::OkStatus();
    std::vector<Entry> without_refills = cohort_;
    const size_t refills = std::erase_if(without_refills, [&](Entry entry) {
      return std::ranges::binary_search(newcomers_, entry) && GroupsOf(entry) != 0;
    });
    const bool others_fit = refills == newcomers_.size() || Holds(without_refills, capacity_);
    if (others_fit && std::ssize(cohort_) <= most_applicants_ && Holds(cohort_, most_seats_))
      return absl::OkStatus();
    return result_.BrokenAt(Promise::kOnlyFreeSeats, newcomers_.back(),
                            "is admitted without a free seat at");
  }

  absl::Status CheckWaiting(Entry entry) {
    if (HasFreeSeatFor(entry))
      return result_.BrokenAt(Promise::kNoSeatWasted, entry, "waits for a free seat at");
    if (OutranksNewcomer(entry) || (must_stay_stable_ && !Keeps(cohort_, seats_, {entry}))) {
      return result_.BrokenAt(Promise::kNobodyPassed, entry, "is passed over at");
    }
    return absl::OkStatus();
  }

 private:
  Claims GroupsOf(Entry entry) const { return market_.claims(entry) & ~kGuaranteed; }

  bool Holds(std::span<const Entry> cohort, int32_t seats) {
    return choice_.SeatsToHold(program_, capacity_, cohort) <= seats;
  }

  Claims ShortReservesAt(int32_t seats) {
    BlockSeats unfilled = SplitSeats(rules_, seats);
    for (const auto& [entry, block] : choice_.Make(program_, seats, cohort_)) {
      if (HasClaimTo(block, market_.claims(entry))) --unfilled[block];
    }
    Claims reserves = 0;
    for (Block block = 0; block < std::ssize(rules_.reserves); ++block) {
      if (unfilled[block] > 0) reserves |= ClaimTo(block);
    }
    return reserves;
  }

  // Whether it would choose all of `cohort` though `others` apply too. They lose ties, unless the
  // waiting list must go by the lottery.
  bool Keeps(std::span<const Entry> cohort, int32_t seats, std::vector<Entry> others) {
    const Side& programs = market_.programs();
    const auto is_held = [&](Entry entry) { return std::ranges::binary_search(cohort, entry); };
    others.insert(others.end(), cohort.begin(), cohort.end());
    std::ranges::sort(others, {}, [&](Entry entry) {
      return std::tuple(entry >= programs.acceptable_end[program_], programs.rank[entry],
                        !market_.LotteryDecidesSeatsAt(program_) && !is_held(entry), entry);
    });
    return std::ranges::count_if(choice_.Make(program_, seats, others), is_held,
                                 &Choice::Pick::entry) == std::ssize(cohort);
  }

  // The second exception: a program that shrinks to its capacity loses open seats, and their
  // holders pass to reserved ones.
  bool MustStayStable() {
    std::vector<Entry> waited;
    for (Entry entry = market_.programs().begin[program_];
         entry < market_.programs().acceptable_end[program_]; ++entry) {
      const auto [applicant, pair] = market_.programs().links[entry];
      if (result_.Prefers(applicant, pair, result_.KeptPlace(applicant)) &&
          result_.TakesOffers(applicant))
        waited.push_back(entry);
    }
    return Keeps(published_, capacity_, std::move(waited));
  }

  bool HasFreeSeatFor(Entry entry) {
    if (std::ssize(cohort_) >= most_applicants_) return false;
    std::vector<Entry> with_her = cohort_;
    with_her.insert(std::ranges::lower_bound(with_her, entry), entry);
    return choice_.SeatsToChoose(program_, capacity_, with_her) == capacity_ ||
           ((GroupsOf(entry) & short_reserves_) != 0 && Holds(with_her, most_seats_));
  }

  bool OutranksNewcomer(Entry entry) const {
    const std::vector<int32_t>& rank = market_.programs().rank;
    return std::ranges::any_of(newcomers_, [&](Entry newcomer) {
      return rank[entry] < rank[newcomer] && (GroupsOf(newcomer) & ~GroupsOf(entry)) == 0;
    });
  }

  const RoundResult& result_;
  const Market& market_;
  const ProgramRules& rules_;
  const Agent program_;
  const int32_t capacity_;
  const std::span<const Entry> published_;
  const std::span<const Entry> newcomers_;
  Choice choice_;
  std::vector<Entry> cohort_;
  // It may end with as many as it has seats for, or as it was published with.
  int64_t most_applicants_;
  int32_t most_seats_;
  int32_t seats_;  // At which it would choose its cohort.
  Claims short_reserves_;
  bool must_stay_stable_;
};

}  // namespace

absl::Status CheckReserves(const RoundResult& result, Agent program) {
  ReserveCheck check(result, program);
  RETURN_IF_ERROR(check.CheckNewcomers());
  // Of those with the same claims, the first stands for all.
  std::set<Claims> kinds;
  for (auto entry = result.FirstWaiting(program); entry;
       entry = result.NextWaiting(program, *entry)) {
    if (kinds.insert(result.market().claims(*entry)).second)
      RETURN_IF_ERROR(check.CheckWaiting(*entry));
  }
  return absl::OkStatus();
}

}  // namespace steadymatch
