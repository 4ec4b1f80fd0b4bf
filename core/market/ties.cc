// The members of Market that put ties in order.

#include <algorithm>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "steadymatch/core/market/lottery.h"
#include "steadymatch/core/market/market.h"

namespace steadymatch {
namespace {

bool TiedWithPrevious(const Side& side, Agent agent, Entry entry) {
  return entry != side.acceptable_end[agent] && side.rank[entry] == side.rank[entry - 1];
}

// Sorts each tie in an agent's list by `key` of an entry; equal keys keep their order.
template <typename Key>
void SortTies(Side& side, Side& other, Agent agent, Key key) {
  std::vector<std::tuple<uint64_t, Entry, Agent, Entry>> tie;
  for (Entry first = side.begin[agent], end = first; first < side.end(agent); first = end) {
    do {
      ++end;
    } while (end < side.end(agent) && TiedWithPrevious(side, agent, end));
    if (end - first == 1) continue;
    tie.clear();
    for (Entry entry = first; entry < end; ++entry) {
      tie.emplace_back(key(entry), entry, side.links[entry].partner, side.links[entry].mirror);
    }
    std::ranges::sort(tie);
    for (Entry entry = first; entry < end; ++entry) {
      const auto& [sorted_by, old_entry, partner, mirror] = tie[entry - first];
      side.links[entry] = {partner, mirror};
      other.links[mirror].mirror = entry;
    }
  }
}

// Whether two listed pairs share a rank. Unlike the ties that SortTies sees, this does not depend
// on which pairs are acceptable, and so can be part of a stored format.
bool HasTie(const Side& side, Agent agent) {
  std::vector<int32_t> ranks(side.rank.begin() + side.begin[agent],
                             side.rank.begin() + side.end(agent));
  if (side.acceptable_end[agent] != side.end(agent)) std::ranges::sort(ranks);
  return std::ranges::adjacent_find(ranks) != ranks.end();
}

std::vector<Agent> AgentsWithTiesInInputOrder(const Side& side, const Roster& ids) {
  std::vector<Agent> agents;
  for (Agent agent = 0; agent < side.size(); ++agent) {
    if (HasTie(side, agent)) agents.push_back(agent);
  }
  std::ranges::sort(agents, {}, [&](Agent agent) { return ids.position(agent); });
  return agents;
}

bool RestoreOrder(const std::vector<uint32_t>& order, Side& side, Side& other, const Roster& ids,
                  const Roster& other_ids) {
  std::vector<size_t> turn(other.size(), order.size());
  size_t read = 0;
  for (const Agent agent : AgentsWithTiesInInputOrder(side, ids)) {
    const size_t first = read;
    for (Entry entry = side.begin[agent]; entry < side.end(agent); ++entry, ++read) {
      if (read == order.size() || order[read] >= turn.size()) return false;
      turn[order[read]] = read;
    }
    const auto turn_of = [&](Entry entry) {
      return turn[other_ids.position(side.links[entry].partner)];
    };
    for (Entry entry = side.begin[agent]; entry < side.end(agent); ++entry) {
      if (turn_of(entry) < first || turn_of(entry) >= read) return false;
    }
    SortTies(side, other, agent, turn_of);
  }
  return read == order.size();
}

}  // namespace

void Market::BreakTiesByLottery(TieBreak tie_break, uint64_t seed) {
  for (const Role role : kRoles) {
    Side& side = role == Role::kApplicant ? applicants_ : programs_;
    Side& other = role == Role::kApplicant ? programs_ : applicants_;
    Lottery lottery(tie_break, seed, ids(Opposite(role)));
    for (Agent agent = 0; agent < side.size(); ++agent) {
      // A shared cap has drawn for all its programs.
      if (role == Role::kProgram && rules().of(agent).shared_cap != kNobody) continue;
      SortTies(side, other, agent, [&](Entry entry) {
        return lottery.NumberOf(side.links[entry].partner, ids(role).id(agent));
      });
    }
  }
}

Market Market::WithTiesFavouring(const Matching& matching) const {
  const auto partner_of = [&](Agent applicant) {
    return matching[applicant] == kUnplaced ? kNobody : ProgramOf(matching[applicant]);
  };
  Market result = *this;
  Side& applicants = result.applicants_;
  Side& programs = result.programs_;
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    SortTies(applicants, programs, applicant,
             [&](Entry entry) { return applicants.links[entry].partner != partner_of(applicant); });
  }
  for (Agent program = 0; program < programs.size(); ++program) {
    SortTies(programs, applicants, program,
             [&](Entry entry) { return partner_of(programs.links[entry].partner) != program; });
  }
  result.IndexRules();
  return result;
}

bool Market::HasTies(Role role) const {
  const Side& lists = side(role);
  for (Agent agent = 0; lists.may_have_ties && agent < lists.size(); ++agent) {
    for (Entry entry = lists.begin[agent] + 1; entry < lists.acceptable_end[agent]; ++entry) {
      if (TiedWithPrevious(lists, agent, entry)) return true;
    }
  }
  return false;
}

StrictOrder Market::strict_order() const {
  const auto order_of = [&](Role role) {
    const Side& lists = side(role);
    std::vector<uint32_t> order;
    for (const Agent agent : AgentsWithTiesInInputOrder(lists, ids(role))) {
      for (Entry entry = lists.begin[agent]; entry < lists.end(agent); ++entry) {
        order.push_back(ids(Opposite(role)).position(lists.links[entry].partner));
      }
    }
    return order;
  };
  return {order_of(Role::kApplicant), order_of(Role::kProgram)};
}

absl::StatusOr<Market> Market::WithStrictOrder(const StrictOrder& order) const {
  Market result = *this;
  if (RestoreOrder(order.applicants, result.applicants_, result.programs_, applicant_ids(),
                   program_ids()) &&
      RestoreOrder(order.programs, result.programs_, result.applicants_, program_ids(),
                   applicant_ids())) {
    result.IndexRules();
    return result;
  }
  return absl::DataLossError("the stored order of the ties does not fit the market");
}

}  // namespace steadymatch
