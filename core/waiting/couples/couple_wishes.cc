#include "steadymatch/core/waiting/couples/couple_wishes.h"

#include <algorithm>

#include "steadymatch/core/round/couples.h"

namespace steadymatch {

Demands DemandsOf(const Seating& seating, WaitingOrder order, int32_t couple,
                  const Places& places) {
  const Market& market = seating.market();
  const ByMember<Agent>& members = market.rules().couples[couple].members;
  const Places own = PlacesIn(seating.matching(), market.rules().couples[couple]);
  Demands demands;
  for (const Member member : kMembers) {
    if (places[member] == kUnplaced || places[member] == own[member]) continue;
    const auto [program, entry] = market.applicants().links[places[member]];
    if (!demands.empty() && demands.front().program == program) {
      const Entry hers = demands.front().entry;
      const bool is_reversed = order == WaitingOrder::kReverseLottery &&
                               market.programs().rank[entry] == market.programs().rank[hers];
      demands.front() = {program, is_reversed ? std::min(entry, hers) : std::max(entry, hers), 2,
                         false};
      continue;
    }
    const Member other = 1 - member;
    const bool may_be_handed_over =
        seating.ProgramOf(members[other]) == program && places[other] != own[other] &&
        (seating.HasMoved(members[other]) || entry < market.applicants().links[own[other]].mirror);
    demands.push_back({program, entry, 1, may_be_handed_over});
  }
  return demands;
}

std::optional<int32_t> FindAwaitedPair(const Seating& seating, WaitingOrder order, int32_t couple,
                                       absl::FunctionRef<bool(const Demands&)> chosen) {
  const Market& market = seating.market();
  const ByMember<Agent>& members = market.rules().couples[couple].members;
  if (!seating.now().IsInCouple(members[0])) return std::nullopt;
  const Places own = PlacesIn(seating.matching(), market.rules().couples[couple]);
  const std::span<const Places> list = market.ListOfCouple(couple);
  for (int32_t position = 0; position < std::ssize(list) && list[position] != own; ++position) {
    const Places& places = list[position];
    const bool moves_settled = std::ranges::any_of(kMembers, [&](Member member) {
      return places[member] != own[member] &&
             seating.now().coupling[members[member]] == Coupling::kSettledInCouple;
    });
    if (moves_settled || !IsAcceptable(market, couple, places)) continue;
    if (chosen(DemandsOf(seating, order, couple, places))) return position;
  }
  return std::nullopt;
}

std::optional<int32_t> SurePairOf(const Seating& seating, Entry entry) {
  const Link link = seating.market().programs().links[entry];
  return seating.now().BestAwaitedPair(seating.market(), link, [&](const Places& places) {
    const Demands demands = DemandsOf(seating, WaitingOrder::kLottery,
                                      seating.market().rules().CoupleOf(link.partner), places);
    return demands.size() == 1 && demands.front().seats == 1;
  });
}

CoupleWishes::CoupleWishes(const Seating& seating, WaitingOrder order)
    : seating_(seating), order_(order) {
  const size_t couples = seating.market().rules().couples.size();
  for (Agent program = 0; couples > 0 && program < seating.market().programs().size(); ++program) {
    if (IsFiled(program)) filed_.resize(couples);
  }
  for (int32_t couple = 0; couple < std::ssize(filed_); ++couple) File(couple, WishesOf(couple));
}

// One who settles, or leaves without a place, is touched and changes no seat.
void CoupleWishes::Update() {
  if (filed_.empty()) return;
  for (const Agent applicant : seating_.touched(Role::kApplicant).subspan(touched_read_))
    UpdateCoupleOf(applicant);
  for (const SeatChange& change : seating_.changes().subspan(changes_read_))
    UpdateCoupleOf(change.applicant);
  touched_read_ = seating_.touched(Role::kApplicant).size();
  changes_read_ = seating_.changes().size();
}

void CoupleWishes::Forget() {
  for (; !replaced_.empty(); replaced_.pop_back())
    File(replaced_.back().first, std::move(replaced_.back().second));
  touched_read_ = changes_read_ = 0;
}

void CoupleWishes::ForEachMover(Agent program, Movers movers,
                                absl::FunctionRef<bool(Entry)> too_low,
                                absl::FunctionRef<void(Entry, bool)> visit) const {
  if (!IsFiled(program)) {
    for (const Entry entry : seating_.market().CoupledEntriesOf(program)) {
      if (too_low(entry)) break;
      if (movers == Movers::kAll || SurePairOf(seating_, entry))
        visit(entry, movers == Movers::kAll);
    }
    return;
  }
  auto wish = wishes_.lower_bound({program, kNothing, 0});
  while (wish != wishes_.end() && wish->program == program) {
    const Agent needs = wish->also_needs;
    if (movers == Movers::kSure && needs != kNothing) return;
    const bool is_met = needs < 0 || seating_.room(needs) >= (needs == program ? 2 : 1);
    if (is_met && !too_low(wish->entry)) {
      visit((wish++)->entry, needs == kHandover);
    } else {
      wish = wishes_.lower_bound({program, needs + 1, 0});
    }
  }
}

bool CoupleWishes::IsFiled(Agent program) const {
  return std::ssize(seating_.market().CoupledEntriesOf(program)) >
         seating_.market().programs().size();
}

std::vector<CoupleWishes::Wish> CoupleWishes::WishesOf(int32_t couple) const {
  std::vector<Wish> wishes;
  FindAwaitedPair(seating_, order_, couple, [&](const Demands& demands) {
    if (demands.empty()) return false;
    if (demands.size() == 1) {
      const Demand& only = demands.front();
      wishes.push_back({only.program, only.seats == 1 ? kNothing : only.program, only.entry});
      return false;
    }
    for (const Member member : kMembers) {
      const Demand& own = demands[member];
      const Demand& other = demands[1 - member];
      wishes.push_back({own.program, other.program, own.entry});
      if (other.may_be_handed_over) wishes.push_back({own.program, kHandover, own.entry});
    }
    return false;
  });
  std::erase_if(wishes, [&](const Wish& wish) { return !IsFiled(wish.program); });
  return wishes;
}

std::vector<CoupleWishes::Wish> CoupleWishes::File(int32_t couple, std::vector<Wish> wishes) {
  for (const Wish& wish : filed_[couple]) wishes_.erase(wish);
  wishes_.insert(wishes.begin(), wishes.end());
  return std::exchange(filed_[couple], std::move(wishes));
}

void CoupleWishes::UpdateCoupleOf(Agent applicant) {
  const int32_t couple = seating_.market().rules().CoupleOf(applicant);
  if (couple == kNobody) return;
  std::vector<Wish> wishes = WishesOf(couple);
  if (wishes != filed_[couple]) replaced_.emplace_back(couple, File(couple, std::move(wishes)));
}

}  // namespace steadymatch
