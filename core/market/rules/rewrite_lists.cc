#include "steadymatch/core/market/rules/rewrite_lists.h"

#include <algorithm>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "steadymatch/core/market/lottery.h"

namespace steadymatch {
namespace {

struct Listing {
  Agent partner;
  Cost cost;
  int32_t rank;
};

// One agent's list, while it is changed.
struct DraftList {
  DraftList() = default;
  DraftList(const SubmittedLists& lists, Agent agent) : unmatched(lists.unmatched_cost[agent]) {
    ForEachRanked(lists, agent, [&](Entry entry, int32_t rank) {
      listings.push_back({lists.partner[entry], lists.cost[entry], rank});
    });
  }

  std::vector<Listing> listings;
  Cost unmatched = 0;
};

// `lists` with each agent's list replaced by what `draft_of` returns.
template <typename DraftOf>
SubmittedLists Redrafted(const SubmittedLists& lists, DraftOf draft_of) {
  SubmittedLists result{.capacity = lists.capacity, .max_extra_seats = lists.max_extra_seats};
  for (Agent agent = 0; agent < lists.size(); ++agent) {
    const DraftList draft = draft_of(agent);
    for (const auto& [partner, cost, rank] : draft.listings) {
      result.partner.push_back(partner);
      result.cost.push_back(cost);
      result.rank.push_back(rank);
    }
    result.begin.push_back(static_cast<Entry>(result.partner.size()));
    result.unmatched_cost.push_back(draft.unmatched);
  }
  return result;
}

// After all that she accepts, at a cost that she accepts.
void AddAsLastChoice(Agent program, const AgentSpec& spec, DraftList& draft) {
  std::vector<Listing>& listings = draft.listings;
  if (std::ranges::count(listings, program, &Listing::partner) > 0) return;
  if (!spec.unmatched_cost) draft.unmatched += kCostUnit;
  const auto refused = std::ranges::upper_bound(listings, draft.unmatched, {}, &Listing::cost);
  const Listing last = refused == listings.begin() ? Listing{kNobody, 0, 0} : *std::prev(refused);
  for (Listing& listing : std::span(refused, listings.end())) ++listing.rank;
  listings.insert(refused,
                  {program, std::min(last.cost + kCostUnit, draft.unmatched), last.rank + 1});
}

// They keep their order, with any who were not listed as a last tie among them. A list without
// costs is numbered anew; in any other they get its lowest cost, so that costs still never fall.
// `guaranteed` is rising.
void PutGuaranteedFirst(std::span<const Agent> guaranteed, const AgentSpec& spec,
                        DraftList& draft) {
  if (guaranteed.empty()) return;
  std::vector<Listing>& listings = draft.listings;
  const Cost lowest = listings.empty() ? 0 : std::min(listings.front().cost, draft.unmatched);
  const int32_t unlisted_rank = listings.empty() ? 1 : listings.back().rank + 1;
  std::vector<bool> is_listed(guaranteed.size());
  const auto others = std::ranges::stable_partition(listings, [&](const Listing& listing) {
    const auto found = std::ranges::equal_range(guaranteed, listing.partner);
    if (!found.empty()) is_listed[found.begin() - guaranteed.begin()] = true;
    return !found.empty();
  });
  std::vector<Listing> unlisted;
  for (size_t i = 0; i < guaranteed.size(); ++i) {
    if (!is_listed[i]) unlisted.push_back({guaranteed[i], lowest, unlisted_rank});
  }
  listings.insert(others.begin(), unlisted.begin(), unlisted.end());

  int32_t rank = 0;
  int32_t previous_rank = 0;
  for (size_t i = 0; i < listings.size(); ++i) {
    Listing& listing = listings[i];
    if (std::exchange(previous_rank, listing.rank) != listing.rank || i == guaranteed.size())
      ++rank;
    listing.rank = rank;
    if (spec.costs.empty() && !spec.unmatched_cost) {
      listing.cost = rank * kCostUnit;
      draft.unmatched = listing.cost + kCostUnit;
    } else if (i < guaranteed.size()) {
      listing.cost = lowest;
    }
  }
}

// `last_lister`, by program, tells which she has had already.
DraftList OwnSideOf(const Couple& couple, Member member, std::vector<Agent>& last_lister) {
  const Agent applicant = couple.members[member];
  DraftList draft;
  int32_t rank = 0;
  for (const ByMember<Agent>& pair : couple.pairs) {
    const Agent program = pair[member];
    if (program == kNobody || std::exchange(last_lister[program], applicant) == applicant) continue;
    ++rank;
    draft.listings.push_back({program, rank * kCostUnit, rank});
  }
  draft.unmatched = (rank + 1) * kCostUnit;
  return draft;
}

void BreakTies(Lottery& lottery, const std::string& lister, std::vector<Listing>& listings) {
  std::vector<std::pair<uint64_t, Listing>> drawn;
  for (auto first = listings.begin(); first != listings.end();) {
    const auto end =
        std::ranges::upper_bound(first, listings.end(), first->rank, {}, &Listing::rank);
    if (end - first > 1) {
      drawn.clear();
      for (const Listing& tied : std::span(first, end)) {
        drawn.emplace_back(lottery.NumberOf(tied.partner, lister), tied);
      }
      std::ranges::stable_sort(drawn, {}, [](const auto& ticket) { return ticket.first; });
      std::ranges::transform(drawn, first, [](const auto& ticket) { return ticket.second; });
    }
    first = end;
  }
}

class ListRewriter {
 public:
  ListRewriter(const MarketSpec& spec, const AgentSources& agents, const BySide<const Roster*>& ids,
               Rules& rules, BySide<SubmittedLists>& lists)
      : spec_(spec),
        agents_(agents),
        ids_(ids),
        rules_(rules),
        lists_(lists),
        guaranteed_(ids.programs->size()) {
    for (Agent applicant = 0; applicant < std::ssize(rules.guaranteed_program); ++applicant) {
      const Agent program = rules.guaranteed_program[applicant];
      if (program != kNobody) guaranteed_[program].push_back(applicant);
    }
  }

  void RewriteApplicants() {
    std::vector<Agent> last_lister(guaranteed_.size(), kNobody);
    lists_.applicants = Redrafted(lists_.applicants, [&](Agent applicant) {
      if (const int32_t couple = rules_.CoupleOf(applicant); couple != kNobody) {
        return OwnSideOf(rules_.couples[couple], rules_.MemberOf(applicant), last_lister);
      }
      DraftList draft(lists_.applicants, applicant);
      if (const Agent program = rules_.GuaranteedProgramOf(applicant); program != kNobody) {
        AddAsLastChoice(program, agents_.applicants->At(ids_.applicants->position(applicant)),
                        draft);
      }
      return draft;
    });
  }

  // Returns the number of entries that no program inherits.
  int64_t ShareOutCapLists(const SubmittedLists& cap_lists) {
    inherited_.resize(guaranteed_.size());
    const SubmittedLists& applicants = lists_.applicants;
    std::vector<std::vector<Agent>> applying(guaranteed_.size());
    for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
      ForEachRanked(applicants, applicant, [&](Entry entry, int32_t) {
        applying[applicants.partner[entry]].push_back(applicant);
      });
    }
    std::optional<Lottery> lottery;
    if (spec_.tie_break != TieBreak::kListedOrder) {
      lottery.emplace(spec_.tie_break, spec_.lottery_seed, *ids_.applicants);
    }
    std::vector<int32_t> position(applicants.size());
    int64_t left_out = 0;
    for (Agent cap = 0; cap < cap_lists.size(); ++cap) {
      const DraftList draft = StrictListOf(cap, cap_lists, lottery);
      SharedCap& shared = rules_.shared_caps[cap];
      for (const Listing& listing : draft.listings) {
        position[listing.partner] = static_cast<int32_t>(shared.applicants.size());
        shared.applicants.push_back(listing.partner);
      }
      std::vector<bool> is_inherited(draft.listings.size());
      for (const Agent program : shared.programs) {
        std::vector<int32_t> part;
        for (const Agent applicant : applying[program]) {
          // For an applicant whom this cap does not list, the position is an earlier cap's.
          const size_t hers = position[applicant];
          if (hers >= is_inherited.size() || shared.applicants[hers] != applicant) continue;
          is_inherited[hers] = true;
          part.push_back(position[applicant]);
        }
        std::ranges::sort(part);
        Inherit(program, draft, part);
      }
      left_out += std::count(is_inherited.begin(), is_inherited.end(), false);
    }
    return left_out;
  }

  void RewritePrograms() {
    lists_.programs = Redrafted(lists_.programs, [&](Agent program) {
      if (rules_.of(program).shared_cap != kNobody) return std::move(inherited_[program]);
      DraftList draft(lists_.programs, program);
      PutGuaranteedFirst(guaranteed_[program],
                         agents_.programs->At(ids_.programs->position(program)), draft);
      return draft;
    });
  }

 private:
  // Whoever has a guarantee at any of the cap's programs comes first in its list.
  DraftList StrictListOf(Agent cap, const SubmittedLists& cap_lists,
                         std::optional<Lottery>& lottery) const {
    const Roster& caps = *rules_.shared_cap_ids;
    std::vector<Agent> guaranteed;
    for (const Agent program : rules_.shared_caps[cap].programs) {
      guaranteed.insert(guaranteed.end(), guaranteed_[program].begin(), guaranteed_[program].end());
    }
    std::ranges::sort(guaranteed);
    DraftList draft(cap_lists, cap);
    PutGuaranteedFirst(guaranteed, spec_.shared_caps[caps.position(cap)], draft);
    if (lottery) BreakTies(*lottery, caps.id(cap), draft.listings);
    // Rank 1 is kept for those whose guarantee is at the very program; see Inherit.
    if (!guaranteed.empty()) {
      for (Listing& listing : draft.listings) ++listing.rank;
    }
    return draft;
  }

  // Its own guarantees come before those of the cap's other programs, or they could not be kept.
  // That is the one way in which it departs from the cap's order, and the cap itself refuses
  // neither.
  void Inherit(Agent program, const DraftList& cap_list, std::span<const int32_t> positions) {
    DraftList& draft = inherited_[program];
    draft.unmatched = cap_list.unmatched;
    for (const int32_t position : positions) draft.listings.push_back(cap_list.listings[position]);
    if (guaranteed_[program].empty()) return;
    const auto others = std::ranges::stable_partition(draft.listings, [&](const Listing& listing) {
      return rules_.GuaranteedProgramOf(listing.partner) == program;
    });
    for (Listing& listing : std::span(draft.listings.begin(), others.begin())) listing.rank = 1;
  }

  const MarketSpec& spec_;
  const AgentSources agents_;
  const BySide<const Roster*> ids_;
  Rules& rules_;
  BySide<SubmittedLists>& lists_;
  // By program.
  std::vector<std::vector<Agent>> guaranteed_;  // Rising.
  std::vector<DraftList> inherited_;
};

}  // namespace

int64_t RewriteLists(const MarketSpec& spec, const AgentSources& agents,
                     const BySide<const Roster*>& ids, const SubmittedLists& cap_lists,
                     Rules& rules, BySide<SubmittedLists>& lists) {
  if (rules.in_use.empty()) return 0;
  ListRewriter rewriter(spec, agents, ids, rules, lists);
  if (rules.Has(Rule::kGuarantees) || rules.Has(Rule::kCouples)) rewriter.RewriteApplicants();
  if (!rules.Has(Rule::kGuarantees) && !rules.Has(Rule::kSharedCaps)) return 0;
  const int64_t left_out = rules.Has(Rule::kSharedCaps) ? rewriter.ShareOutCapLists(cap_lists) : 0;
  rewriter.RewritePrograms();
  return left_out;
}

}  // namespace steadymatch
