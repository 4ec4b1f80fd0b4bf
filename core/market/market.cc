#include "steadymatch/core/market/market.h"
#include "steadymatch/core/market/rules/blocks.h"

#include <algorithm>
#include <utility>

namespace steadymatch {
namespace {

Int128 ExactGain(const Side& side, Norm norm, Agent agent, Entry entry) {
  const Cost cost = side.cost[entry];
  const Cost unmatched = side.unmatched_cost[agent];
  const Int128 gain =
      norm == Norm::kL1 ? cost - unmatched : Int128{cost - unmatched} * (cost + unmatched);
  return gain * side.whole_weight;
}

size_t SideBytes(const Side& side) {
  return BytesOf(side.begin, side.acceptable_end, side.capacity, side.unmatched_cost, side.links,
                 side.cost, side.rank);
}

}  // namespace

std::optional<Entry> Market::FindPair(Agent applicant, Agent program) const {
  for (Entry entry = applicants_.begin[applicant]; entry < applicants_.end(applicant); ++entry) {
    if (ProgramOf(entry) == program) return entry;
  }
  return std::nullopt;
}

Int128 Market::ExactPairCost(Entry entry) const {
  const Link link = applicants_.links[entry];
  return ExactGain(applicants_, norm_, ApplicantOf(entry), entry) +
         ExactGain(programs_, norm_, link.partner, link.mirror);
}

int32_t Market::MaxExtraSeats(Agent program) const {
  const int32_t listed = programs_.end(program) - programs_.begin[program];
  // Exclusive seats may stay empty, however many apply.
  const int32_t open_to_all =
      std::max(programs_.capacity[program] - rules().of(program).ExclusiveSeats(), 0);
  const int32_t useful = std::max(listed - open_to_all, 0);
  const auto bound = max_extra_seats_.find(program);
  return bound == max_extra_seats_.end() ? useful : std::min(bound->second, useful);
}

std::span<const OneSidedEntry> Market::OneSidedEntriesOf(Agent applicant) const {
  const auto found = std::ranges::equal_range(one_sided_, applicant, {}, &OneSidedEntry::applicant);
  return {found.begin(), found.end()};
}

Market Market::WithCapacities(BySide<std::vector<int32_t>> capacities) const {
  Market result = *this;
  result.applicants_.capacity = std::move(capacities.applicants);
  result.programs_.capacity = std::move(capacities.programs);
  result.NumberSeats();
  return result;
}

size_t Market::MemoryBytes() const {
  // A market of blocks has the ids of the one that was split.
  const size_t ids_or_index = blocks_ ? blocks_->MemoryBytes()
                                      : applicant_ids_->MemoryBytes() + program_ids_->MemoryBytes();
  size_t bytes = SideBytes(applicants_) + SideBytes(programs_) + ids_or_index +
                 rules_->MemoryBytes() +
                 BytesOf(first_seat_, last_choices_, one_sided_, claims_, cap_positions_,
                         couple_lists_, coupled_entries_);
  for (const std::vector<Places>& list : couple_lists_) bytes += BytesOf(list);
  for (const std::vector<Entry>& entries : coupled_entries_) bytes += BytesOf(entries);
  return bytes + (settlement().match ? BytesOf(settlement().match->matching) : 0);
}

void Market::NumberSeats() {
  first_seat_ = {0};
  for (Agent program = 0; program < programs_.size(); ++program) {
    const int32_t listed = programs_.end(program) - programs_.begin[program];
    first_seat_.push_back(first_seat_.back() + std::min(programs_.capacity[program], listed));
  }
}

}  // namespace steadymatch
