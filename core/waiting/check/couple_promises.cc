// A couple gains by the pair. It has a claim to seats only where it can have a whole pair, so it
// may be passed over while it needs two. Singles, and couples that need one seat, may not.

#include <algorithm>

#include "absl/functional/function_ref.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/couples.h"
#include "steadymatch/core/waiting/check/rule_promises.h"

namespace steadymatch {
namespace {

class CoupleResult {
 public:
  CoupleResult(const RoundResult& result, int32_t couple)
      : result_(result),
        couple_(couple),
        members_(result.market().rules().couples[couple].members),
        kept_{result.KeptPlace(members_[0]), result.KeptPlace(members_[1])},
        own_{result.FinalPlace(members_[0]), result.FinalPlace(members_[1])} {}

  Agent applicant(Member member) const { return members_[member]; }
  const Places& kept() const { return kept_; }
  const Places& own() const { return own_; }

  // Whether that pair would bring this member to a new place.
  bool Brings(const Places& places, Member member) const {
    return places[member] != kUnplaced && places[member] != own_[member];
  }

  // The best pair that it still waits for, of those that are `chosen`.
  const Places* FindAwaited(absl::FunctionRef<bool(const Places&)> chosen) const {
    for (const Places& places : result_.market().ListOfCouple(couple_)) {
      if (places == own_) break;
      const bool moves_settled = std::ranges::any_of(kMembers, [&](Member member) {
        return places[member] != own_[member] && !result_.TakesOffers(members_[member]);
      });
      if (!moves_settled && IsAcceptable(result_.market(), couple_, places) && chosen(places))
        return &places;
    }
    return nullptr;
  }

 private:
  const RoundResult& result_;
  const int32_t couple_;
  const ByMember<Agent> members_;
  const Places kept_;
  const Places own_;
};

// For an entry of a program's list: whether she is in a couple that needs only a seat for her
// there.
bool NeedsOnlyThisSeat(const RoundResult& result, Entry entry) {
  const Link link = result.market().programs().links[entry];
  const int32_t number = WholeCoupleOf(result.round(), link.partner);
  if (number == kNobody) return false;
  const CoupleResult couple(result, number);
  const Member member = result.market().rules().MemberOf(link.partner);
  return couple.FindAwaited([&](const Places& places) {
    return places[member] == link.mirror && couple.Brings(places, member) &&
           !couple.Brings(places, 1 - member);
  }) != nullptr;
}

bool CanHaveSeatOfPartner(const RoundResult& result, const CoupleResult& couple,
                          const Places& places, Member member) {
  const Market& market = result.market();
  const Side& programs = market.programs();
  const auto [program, his] = market.applicants().links[places[member]];
  const Entry hers = couple.own()[1 - member];
  if (hers == kUnplaced || hers == places[1 - member] || market.ProgramOf(hers) != program ||
      result.room(program) != 0) {
    return false;
  }
  const bool was_published = hers == couple.kept()[1 - member];
  if (was_published && his > market.applicants().links[hers].mirror) return false;
  // Whether he may pass someone who is tied with him depends on the waiting order.
  const std::optional<Entry> single = result.FirstWaiting(program);
  if (single && programs.rank[*single] <= programs.rank[his]) return false;
  for (const Entry entry : market.CoupledEntriesOf(program)) {
    if (programs.rank[entry] > programs.rank[his]) break;
    if (entry != his && NeedsOnlyThisSeat(result, entry)) return false;
  }
  return true;
}

// A couple that has no new place needs a free seat to set it off.
bool IsWithinReach(const RoundResult& result, const CoupleResult& couple, const Places& places) {
  const bool brings_both = couple.Brings(places, 0) && couple.Brings(places, 1);
  const int32_t seats = brings_both && AreAtOneProgram(result.market(), places) ? 2 : 1;
  bool is_set_off = std::ranges::any_of(kMembers, [&](Member member) {
    return couple.own()[member] != kUnplaced && couple.own()[member] != couple.kept()[member];
  });
  for (const Member member : kMembers) {
    if (!couple.Brings(places, member)) continue;
    if (result.room(result.market().ProgramOf(places[member])) >= seats) {
      is_set_off = true;
    } else if (!CanHaveSeatOfPartner(result, couple, places, member)) {
      return false;
    }
  }
  return is_set_off;
}

}  // namespace

absl::Status CheckCouple(const RoundResult& result, int32_t number) {
  const Market& market = result.market();
  const CoupleResult couple(result, number);
  const bool gains =
      PositionOf(market, number, couple.own()) < PositionOf(market, number, couple.kept()) &&
      IsAcceptable(market, number, couple.own());
  for (const Member member : kMembers) {
    const Entry place = couple.own()[member];
    if (gains || place == couple.kept()[member]) continue;
    return result.Broken(Promise::kMoversGain, couple.applicant(member),
                         "gains nothing for the couple by moving to or from",
                         market.ProgramOf(place == kUnplaced ? couple.kept()[member] : place));
  }
  const Places* better = couple.FindAwaited(
      [&](const Places& places) { return IsWithinReach(result, couple, places); });
  if (better == nullptr) return absl::OkStatus();
  const Member member = (*better)[0] != couple.own()[0] ? 0 : 1;
  const Entry place = (*better)[member] == kUnplaced ? couple.own()[member] : (*better)[member];
  return result.Broken(Promise::kNoSeatWasted, couple.applicant(member),
                       "could give the couple a better pair by moving to or from",
                       market.ProgramOf(place));
}

absl::Status CheckCouplesAt(const RoundResult& result, Agent program) {
  const Side& programs = result.market().programs();
  const std::span<const Entry> newcomers = result.newcomers(program);
  for (const Entry entry : result.market().CoupledEntriesOf(program)) {
    const bool outranks_newcomer =
        !newcomers.empty() && programs.rank[entry] < programs.rank[newcomers.back()];
    if (!outranks_newcomer && result.room(program) <= 0) break;
    const int32_t number = WholeCoupleOf(result.round(), programs.links[entry].partner);
    if (number == kNobody) continue;
    if (result.room(program) > 0) RETURN_IF_ERROR(CheckCouple(result, number));
    // One that has moved may have needed two seats when this one was given.
    const CoupleResult couple(result, number);
    if (outranks_newcomer && couple.own() == couple.kept() && NeedsOnlyThisSeat(result, entry)) {
      return result.BrokenAt(Promise::kNobodyPassed, entry,
                             "is in a couple that needs no other seat, and is passed over at");
    }
  }
  return absl::OkStatus();
}

}  // namespace steadymatch
