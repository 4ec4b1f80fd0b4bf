// The members of Market that look the rules up by entry, and apply a settlement.

#include <algorithm>
#include <bit>
#include <ranges>
#include <span>
#include <utility>
#include <vector>

#include "steadymatch/core/market/market.h"
#include "steadymatch/core/market/rules/choice.h"

namespace steadymatch {
namespace {

std::vector<Claims> FindClaims(const Side& programs, const Rules& rules) {
  std::vector<Claims> claims(programs.links.size());
  std::vector<Claims> of_group(rules.group_names.size());
  for (Agent program = 0; program < programs.size(); ++program) {
    const std::vector<Reserve>& reserves = rules.of(program).reserves;
    for (int i = 0; i < std::ssize(reserves); ++i) of_group[reserves[i].group] |= ClaimTo(i);
    for (Entry entry = programs.begin[program]; entry < programs.end(program); ++entry) {
      const Agent applicant = programs.links[entry].partner;
      for (const Group group : rules.GroupsOf(applicant)) claims[entry] |= of_group[group];
      if (rules.GuaranteedProgramOf(applicant) == program) claims[entry] |= kGuaranteed;
    }
    for (const Reserve& reserve : reserves) of_group[reserve.group] = 0;
  }
  return claims;
}

std::vector<int32_t> FindCapPositions(const Side& programs, Agent applicants, const Rules& rules) {
  std::vector<int32_t> positions(programs.links.size());
  std::vector<int32_t> of_applicant(applicants);
  for (const SharedCap& cap : rules.shared_caps) {
    for (int32_t i = 0; i < std::ssize(cap.applicants); ++i) of_applicant[cap.applicants[i]] = i;
    for (const Agent program : cap.programs) {
      for (Entry entry = programs.begin[program]; entry < programs.end(program); ++entry) {
        positions[entry] = of_applicant[programs.links[entry].partner];
      }
    }
  }
  return positions;
}

bool OrderDecidesSeats(const ProgramRules& rules, std::span<const Claims> listed) {
  if (!rules.has_reserves()) return false;
  const auto has_two = [](Claims claims) { return std::popcount(claims & ~kGuaranteed) > 1; };
  return rules.open_seats_first || std::ranges::any_of(listed, has_two) ||
         rules.guarantee_count > SplitSeats(rules, rules.stated_capacity)[kOpenBlock];
}

}  // namespace

void Market::IndexRules() {
  if (rules().Has(Rule::kReserves) || rules().Has(Rule::kGuarantees)) {
    claims_ = FindClaims(programs_, rules());
  }
  if (rules().Has(Rule::kReserves)) {
    lottery_decides_seats_.resize(programs_.size());
    for (Agent program = 0; program < programs_.size(); ++program) {
      lottery_decides_seats_[program] = OrderDecidesSeats(
          rules().of(program),
          {claims_.data() + programs_.begin[program], claims_.data() + programs_.end(program)});
    }
  }
  if (rules().Has(Rule::kSharedCaps)) {
    cap_positions_ = FindCapPositions(programs_, applicants_.size(), rules());
  }
  if (rules().Has(Rule::kCouples)) IndexCouples();
}

void Market::IndexCouples() {
  couple_lists_.clear();
  coupled_entries_.assign(programs_.size(), {});
  std::vector<Entry> entry_for(programs_.size(), kNotReturned);
  for (const Couple& couple : rules().couples) {
    std::vector<Places>& list = couple_lists_.emplace_back(couple.pairs.size());
    for (const Member member : kMembers) {
      const Agent applicant = couple.members[member];
      const auto hers = std::views::iota(applicants_.begin[applicant], applicants_.end(applicant));
      for (const Entry entry : hers) {
        const auto [program, mirror] = applicants_.links[entry];
        entry_for[program] = entry;
        if (entry < applicants_.acceptable_end[applicant])
          coupled_entries_[program].push_back(mirror);
      }
      for (size_t position = 0; position < list.size(); ++position) {
        const Agent program = couple.pairs[position][member];
        list[position][member] = program == kNobody ? kUnplaced : entry_for[program];
      }
      for (const Entry entry : hers) entry_for[ProgramOf(entry)] = kNotReturned;
    }
  }
  for (std::vector<Entry>& entries : coupled_entries_) std::ranges::sort(entries);
}

Cost Market::CoupleCost(int32_t couple, int32_t position) const {
  const Cost cost = (position + 1) * kCostUnit;
  if (cost_scale_ == CostScale::kAsGiven) return cost;
  const int64_t divisor = std::ssize(couple_lists_[couple]) + 1;
  return (cost + divisor / 2) / divisor;
}

bool Market::AwaitsSettlement() const {
  return !settlement_ && (rules().Has(Rule::kMinimumSizes) || rules().Has(Rule::kReversions) ||
                          rules().Has(Rule::kCouples));
}

const Settlement& Market::settlement() const {
  static const Settlement kNothing;
  return settlement_ ? *settlement_ : kNothing;
}

void Market::Settle(Settlement settlement) {
  programs_.capacity = CapacitiesAfter(settlement, rules());
  for (const Agent program : settlement.closed) max_extra_seats_[program] = 0;
  settlement_ = std::move(settlement);
  NumberSeats();
}

}  // namespace steadymatch
