// The members of Market that make and serve the reduction of blocks.h.

#include "steadymatch/core/market/rules/blocks.h"

#include <array>
#include <bit>
#include <limits>
#include <memory>
#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"

namespace steadymatch {
namespace {

Side EmptySideLike(const Side& side, size_t entries) {
  return {.begin = {0},
          .links = std::vector<Link>(entries),
          .cost = std::vector<Cost>(entries),
          .rank = std::vector<int32_t>(entries),
          .weight = side.weight,
          .whole_weight = side.whole_weight};
}

// How many blocks an applicant with these claims tries before `block`. She tries them all before
// kOpenBlock + 1.
int BlocksTriedBefore(Block block, Claims claims, const ProgramRules& rules) {
  const Claims all = ClaimTo(static_cast<int>(rules.reserves.size())) - 1;
  const Claims own = claims & all;
  const Claims others = all & ~own & ~rules.exclusive;
  if (block > kOpenBlock) return 1 + std::popcount(own | others);
  if (block == kOpenBlock) return rules.open_seats_first ? 0 : std::popcount(own);
  const Claims earlier = ClaimTo(block) - 1;
  if (IsMember(claims, block))
    return (rules.open_seats_first ? 1 : 0) + std::popcount(own & earlier);
  return 1 + std::popcount(own | (others & earlier));
}

// By an applicant's entry: the first of the entries that take its place. With one more at the end.
std::vector<int64_t> FirstBlockEntries(const Market& market) {
  std::vector<int64_t> first = {0};
  first.reserve(market.applicants().links.size() + 1);
  for (const auto& [program, mirror] : market.applicants().links) {
    first.push_back(first.back() + BlocksTriedBefore(kOpenBlock + 1, market.claims(mirror),
                                                     market.rules().of(program)));
  }
  return first;
}

// All but the links, which AppendBlock sets.
Side SplitApplicants(const Side& source, const std::vector<int64_t>& first, BlockIndex& index) {
  Side side = EmptySideLike(source, first.back());
  side.capacity = source.capacity;
  side.unmatched_cost = source.unmatched_cost;
  for (Agent applicant = 0; applicant < source.size(); ++applicant) {
    side.acceptable_end.push_back(static_cast<Entry>(first[source.acceptable_end[applicant]]));
    side.begin.push_back(static_cast<Entry>(first[source.end(applicant)]));
  }
  index.pair_of.resize(first.back());
  for (Entry pair = 0; pair < std::ssize(source.links); ++pair) {
    for (int64_t entry = first[pair]; entry < first[pair + 1]; ++entry) {
      side.cost[entry] = source.cost[pair];
      side.rank[entry] = source.rank[pair];
      index.pair_of[entry] = pair;
    }
  }
  return side;
}

// A counting sort of the program's list: by tier, with the unacceptable pairs after all others.
void AppendBlock(const Market& market, Agent program, Block block,
                 const std::vector<int64_t>& first, Side& blocks, Side& applicants) {
  const Side& programs = market.programs();
  const ProgramRules& rules = market.rules().of(program);
  const auto for_each_listed = [&](auto visit) {
    for (Entry entry = programs.begin[program]; entry < programs.end(program); ++entry) {
      const Claims claims = market.claims(entry);
      if (IsMember(rules.exclusive & ~claims, block)) continue;
      visit(entry, entry < programs.acceptable_end[program] ? TierIn(block, claims) : kTiers);
    }
  };
  std::array<Entry, kTiers + 2> next = {blocks.begin.back()};
  for_each_listed([&](Entry, int tier) { ++next[tier + 1]; });
  std::partial_sum(next.begin(), next.end(), next.begin());

  const Agent number = blocks.size();
  blocks.capacity.push_back(SplitSeats(rules, programs.capacity[program])[block]);
  blocks.unmatched_cost.push_back(programs.unmatched_cost[program]);
  blocks.acceptable_end.push_back(next[kTiers]);
  blocks.begin.push_back(next[kTiers + 1]);
  for_each_listed([&](Entry source, int tier) {
    const auto [applicant, pair] = programs.links[source];
    const Entry entry = next[tier]++;
    const auto hers =
        static_cast<Entry>(first[pair] + BlocksTriedBefore(block, market.claims(source), rules));
    blocks.links[entry] = {applicant, hers};
    blocks.cost[entry] = programs.cost[source];
    blocks.rank[entry] = entry - blocks.begin[number] + 1;
    applicants.links[hers] = {number, entry};
  });
}

}  // namespace

absl::StatusOr<Market> Market::SplitIntoBlocks() const {
  const std::vector<int64_t> first = FirstBlockEntries(*this);
  if (constexpr int64_t kMost = std::numeric_limits<Entry>::max() / 2; first.back() > kMost) {
    return InvalidField("programs",
                        absl::StrCat("with each reserve counted as a program, the lists "
                                     "have more than ",
                                     kMost, " entries"));
  }
  BlockIndex index;
  Market split;
  split.applicants_ = SplitApplicants(applicants_, first, index);
  split.programs_ = EmptySideLike(programs_, first.back());
  for (Agent program = 0; program < programs_.size(); ++program) {
    AppendBlock(*this, program, kOpenBlock, first, split.programs_, split.applicants_);
  }
  for (Agent program = 0; program < programs_.size(); ++program) {
    index.first_reserve.push_back(split.programs_.size());
    for (Block block = 0; block < std::ssize(rules().of(program).reserves); ++block) {
      AppendBlock(*this, program, block, first, split.programs_, split.applicants_);
    }
  }
  index.first_reserve.push_back(split.programs_.size());

  split.applicant_ids_ = applicant_ids_;
  split.program_ids_ = program_ids_;
  split.norm_ = norm_;
  split.last_choices_ = last_choices_;
  split.rules_ = std::make_shared<const Rules>();
  split.blocks_ = std::make_shared<const BlockIndex>(std::move(index));
  split.NumberSeats();
  return split;
}

bool Market::IsSamePlace(Entry entry, Entry other) const {
  if (blocks_ == nullptr || entry == kUnplaced || other == kUnplaced) return entry == other;
  return blocks_->pair_of[entry] == blocks_->pair_of[other];
}

Departures Market::WithBlocksOfLeavers(Departures departures) const {
  if (blocks_ == nullptr) return departures;
  const std::vector<Agent> programs = departures.programs;
  for (const Agent program : programs) {
    for (Agent block = blocks_->first_reserve[program]; block < blocks_->first_reserve[program + 1];
         ++block) {
      departures.programs.push_back(block);
    }
  }
  return departures;
}

}  // namespace steadymatch
