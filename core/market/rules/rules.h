// The rules of a market beyond lists and capacities, as validated data. docs/rules.md defines them.

#ifndef STEADYMATCH_CORE_MARKET_RULES_RULES_H_
#define STEADYMATCH_CORE_MARKET_RULES_RULES_H_

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "steadymatch/core/market/roster.h"
#include "steadymatch/core/market/side.h"

namespace steadymatch {

enum class Rule { kReserves, kGuarantees, kMinimumSizes, kReversions, kSharedCaps, kCouples };

// For messages, such as "guaranteed places".
const char* NameOf(Rule rule);

// Groups are numbered in the order of their names.
using Group = int32_t;

struct Reserve {
  Group group;
  int32_t seats;  // At least 1.
  bool exclusive;
};

struct Reversion {
  Agent receiver;
  int32_t seats;
};

// What an applicant may claim at one program: bit i if she is in the group of its reserve i, and
// kGuaranteed if her place there is guaranteed.
using Claims = uint32_t;
inline constexpr int kMaxReserves = 31;
inline constexpr Claims kGuaranteed = Claims{1} << kMaxReserves;
constexpr Claims ClaimTo(int reserve) { return Claims{1} << reserve; }

struct ProgramRules {
  bool has_reserves() const { return !reserves.empty(); }
  int32_t ExclusiveSeats() const;

  std::vector<Reserve> reserves;
  Claims exclusive = 0;  // Which of those are.
  bool open_seats_first = false;
  int32_t min_size = 0;
  std::optional<Reversion> reversion;
  Agent shared_cap = kNobody;
  int32_t stated_capacity = 0;  // Before closures and reversions.
  int32_t guarantee_count = 0;
};

struct SharedCap {
  int32_t capacity = 0;
  std::vector<Agent> programs;
  std::vector<Agent> applicants;  // Its list, with the ties broken.
};

struct Couple {
  ByMember<Agent> members;
  std::vector<ByMember<Agent>> pairs;  // Of programs, best first. kNobody is no place.
};

struct Rules {
  bool Has(Rule rule) const { return std::ranges::count(in_use, rule) > 0; }
  // Whether it can depend on more than a program's number of applicants if it has a seat for one.
  bool RestrictSeats() const { return Has(Rule::kReserves) || Has(Rule::kSharedCaps); }

  std::span<const Group> GroupsOf(Agent applicant) const;
  Agent GuaranteedProgramOf(Agent applicant) const {
    return guaranteed_program.empty() ? kNobody : guaranteed_program[applicant];
  }
  ByMember<Agent> GuaranteedPairOf(const Couple& couple) const {
    return {GuaranteedProgramOf(couple.members[0]), GuaranteedProgramOf(couple.members[1])};
  }
  // Its number, or kNobody.
  int32_t CoupleOf(Agent applicant) const {
    return couple_of.empty() ? kNobody : couple_of[applicant];
  }
  // These two REQUIRE a member of a couple.
  Member MemberOf(Agent applicant) const {
    return couples[couple_of[applicant]].members[0] == applicant ? 0 : 1;
  }
  Agent PartnerOf(Agent applicant) const {
    return couples[couple_of[applicant]].members[1 - MemberOf(applicant)];
  }
  const ProgramRules& of(Agent program) const {
    return programs.empty() ? kNoRules : programs[program];
  }
  size_t MemoryBytes() const;

  static inline const ProgramRules kNoRules;

  std::vector<Rule> in_use;  // Groups alone are no rule.

  // By group. A group that only a reserve names has no members.
  std::vector<std::string> group_names;
  std::vector<int32_t> group_sizes;

  // By applicant, and each empty if no applicant has any.
  std::vector<int32_t> first_group;  // In `groups`, with one more at the end.
  std::vector<Group> groups;
  std::vector<Agent> guaranteed_program;
  std::vector<int32_t> couple_of;

  std::vector<ProgramRules> programs;  // Empty if no rule is in use.

  // Caps are numbered in the order of their ids.
  std::shared_ptr<const Roster> shared_cap_ids;
  std::vector<SharedCap> shared_caps;

  std::vector<Couple> couples;  // In the order of their first members.
};

// steadymatch.v1 describes these three.
enum class SearchMethod { kHeuristic, kExact };
enum class CoupleVerdict { kStable, kNoneExists, kUndecided };
struct CoupleSearch {
  bool operator==(const CoupleSearch&) const = default;

  SearchMethod method = SearchMethod::kHeuristic;
  CoupleVerdict verdict = CoupleVerdict::kStable;
  int64_t steps = 0;
  int32_t searched_applicants = 0;
};

// A matching and, if couples made it take a search, how that ended.
struct Match {
  bool operator==(const Match&) const = default;

  Matching matching;
  std::optional<CoupleSearch> search;
};

// What is decided once, with the market, and holds in all its rounds.
struct Settlement {
  bool operator==(const Settlement&) const = default;
  bool Closes(Agent program) const { return std::ranges::binary_search(closed, program); }

  std::vector<Agent> closed;          // For their minimum sizes. Rising.
  std::map<Agent, int32_t> reverted;  // By the program that gives them up, where there are any.
  std::optional<Match> match;         // Only with couples, where another search might find another.
};

// By program.
std::vector<int32_t> CapacitiesAfter(const Settlement& settlement, const Rules& rules);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_RULES_RULES_H_
