// A validated market with its ties broken. Immutable, and so safe to share between threads.
//
// Memory is linear in the agents and list entries, whatever the capacities.

#ifndef STEADYMATCH_CORE_MARKET_MARKET_H_
#define STEADYMATCH_CORE_MARKET_MARKET_H_

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/agent_source.h"
#include "steadymatch/core/market/departures.h"
#include "steadymatch/core/market/market_spec.h"
#include "steadymatch/core/market/roster.h"
#include "steadymatch/core/market/rules/rules.h"
#include "steadymatch/core/market/side.h"

namespace steadymatch {

// Where the members of a couple are, or would be: entries of their own lists, or kUnplaced.
using Places = ByMember<Entry>;
// In a couple's list, for a program that does not list that member.
inline constexpr Entry kNotReturned = -2;

// A position among all programs' seats.
using Seat = int32_t;

// How a market's ties were broken, in a form that can be stored. For each agent that has a tie
// among its listed pairs, in input order: the input positions of all its listed partners, with the
// winner of any tie before the loser.
struct StrictOrder {
  std::vector<uint32_t> applicants;
  std::vector<uint32_t> programs;
};

// An entry of an applicant's list that the program does not return.
struct OneSidedEntry {
  Agent applicant;
  Agent program;
  int32_t rank;
};

// In place of a choice's number, for a program that an applicant did not list herself.
inline constexpr int32_t kUnlistedChoice = 0;

struct BlockIndex;

class Market {
 public:
  // INVALID_ARGUMENT with all faults (see Faults::Of) if `spec` is not a market.
  static absl::StatusOr<Market> Create(const MarketSpec& spec, Work& work);
  static absl::StatusOr<Market> Create(const MarketSpec& spec);
  // With these applicants and programs in place of the spec's.
  static absl::StatusOr<Market> Create(const MarketSpec& spec, const AgentSources& agents,
                                       Work& work);

  const Side& applicants() const { return applicants_; }
  const Side& programs() const { return programs_; }
  const Side& side(Role role) const { return role == Role::kApplicant ? applicants_ : programs_; }
  const Roster& ids(Role role) const {
    return role == Role::kApplicant ? *applicant_ids_ : *program_ids_;
  }
  const Roster& applicant_ids() const { return *applicant_ids_; }
  const Roster& program_ids() const { return *program_ids_; }
  Norm norm() const { return norm_; }

  // For a pair, given by the applicant's entry.
  Agent ProgramOf(Entry entry) const { return applicants_.links[entry].partner; }
  Agent ApplicantOf(Entry entry) const {
    return programs_.links[applicants_.links[entry].mirror].partner;
  }
  Cost ProgramCost(Entry entry) const { return programs_.cost[applicants_.links[entry].mirror]; }

  // `entry` may be kUnplaced.
  Cost ApplicantCost(Agent applicant, Entry entry) const {
    return entry == kUnplaced ? applicants_.unmatched_cost[applicant] : applicants_.cost[entry];
  }

  // Which of her own choices a rank of her list is: that rank, or kUnlistedChoice.
  int32_t ChoiceAt(Agent applicant, int32_t rank) const {
    return last_choices_.empty() || rank <= last_choices_[applicant] ? rank : kUnlistedChoice;
  }

  // The applicant's entry for the program, if the pair is listed.
  std::optional<Entry> FindPair(Agent applicant, Agent program) const;

  // A cost squared, or under the L1 norm the cost itself.
  double Power(Cost cost) const {
    return norm_ == Norm::kL1 ? ToDouble(cost) : ToDouble(cost) * ToDouble(cost);
  }
  // Power(to) - Power(from), without the cancellation of computing it so.
  double PowerChange(Cost from, Cost to) const {
    return ToDouble(to - from) * (norm_ == Norm::kL1 ? 1 : ToDouble(to + from));
  }
  // What an acceptable pair adds to the social cost, exactly, in a unit of the market's own.
  // Create refuses a market in which a matching's sum could overflow.
  Int128 ExactPairCost(Entry entry) const;

  // A program has a numbered seat for each listed applicant, up to its capacity. Any further seats
  // are empty in every matching.
  Seat first_seat(Agent program) const { return first_seat_[program]; }
  Seat end_seat(Agent program) const { return first_seat_[program + 1]; }
  Seat numbered_seats() const { return first_seat_.back(); }

  // How far a program may be overbooked: its own bound, or else until it holds all whom it lists.
  int32_t MaxExtraSeats(Agent program) const;

  // The entries on both sides that are ignored because the other side does not return them.
  int64_t one_sided_count() const { return one_sided_count_; }
  std::span<const OneSidedEntry> OneSidedEntriesOf(Agent applicant) const;

  // The same market with each tie broken in favour of the pairs of `matching`. Entries are
  // renumbered, so `matching` means nothing in the result.
  Market WithTiesFavouring(const Matching& matching) const;

  // Whether the tie-break decided anything among acceptable pairs.
  bool HasTies() const { return HasTies(Role::kApplicant) || HasTies(Role::kProgram); }
  bool HasTies(Role role) const;

  StrictOrder strict_order() const;
  // The same market with its ties broken as `order` says; DATA_LOSS if it does not fit.
  absl::StatusOr<Market> WithStrictOrder(const StrictOrder& order) const;

  // The same market with other capacities. Agents and entries keep their numbers.
  Market WithCapacities(BySide<std::vector<int32_t>> capacities) const;

  // Short for Round(*this, departures).AsMarket(), and defined with that.
  Market After(const Departures& departures) const;

  const Rules& rules() const { return *rules_; }
  // For an entry of a program's list. The first REQUIRES reserves or guarantees in the market, and
  // the second that the program is in a shared cap.
  Claims claims(Entry entry) const { return claims_[entry]; }
  int32_t cap_position(Entry entry) const { return cap_positions_[entry]; }

  // Whether the order of a tie can decide how many of a program's reserved seats its cohort fills:
  // with open seats first, with an applicant in two of its reserves, or with more guarantees than
  // open seats.
  bool LotteryDecidesSeatsAt(Agent program) const {
    return !lottery_decides_seats_.empty() && lottery_decides_seats_[program];
  }

  // In step with Couple::pairs. Each member's own list is her side of it, without repeats.
  std::span<const Places> ListOfCouple(int32_t couple) const { return couple_lists_[couple]; }
  // For each member, at a position in that list. Its length is having no places.
  Cost CoupleCost(int32_t couple, int32_t position) const;
  // The acceptable entries of its list that are members of couples. REQUIRES couples in the market.
  std::span<const Entry> CoupledEntriesOf(Agent program) const { return coupled_entries_[program]; }

  // As a multiple of the usual number of steps.
  double search_effort() const { return search_effort_; }

  // Minimum sizes, reversions and couples take effect by a settlement, which
  // core/stable/settlement.h finds. It sets the capacities. Settle REQUIRES a market that awaits
  // it, and is not yet shared.
  bool AwaitsSettlement() const;
  void Settle(Settlement settlement);
  const Settlement& settlement() const;

  // The plain market that rules/blocks.h describes. REQUIRES reserves.
  absl::StatusOr<Market> SplitIntoBlocks() const;
  // Null unless this is such a market. Its `programs()` then outnumber its `program_ids()`.
  const BlockIndex* blocks() const { return blocks_.get(); }
  // Whether two of an applicant's entries, or kUnplaced, differ at most in the block.
  bool IsSamePlace(Entry entry, Entry other) const;
  // Adds the reserves of the programs that leave.
  Departures WithBlocksOfLeavers(Departures departures) const;

  size_t MemoryBytes() const;

 private:
  Market() = default;
  void NumberSeats();
  void IndexRules();
  void IndexCouples();
  void BreakTiesByLottery(TieBreak tie_break, uint64_t seed);

  Side applicants_;
  Side programs_;
  std::shared_ptr<const Roster> applicant_ids_;
  std::shared_ptr<const Roster> program_ids_;
  Norm norm_ = Norm::kL2;
  CostScale cost_scale_ = CostScale::kAsGiven;
  double search_effort_ = 1;
  std::vector<Seat> first_seat_;
  std::map<Agent, int32_t> max_extra_seats_;
  std::vector<int32_t> last_choices_;     // See last_choices.h.
  std::vector<OneSidedEntry> one_sided_;  // By applicant, then rank.
  int64_t one_sided_count_ = 0;
  std::shared_ptr<const Rules> rules_;
  std::vector<Claims> claims_;
  std::vector<int32_t> cap_positions_;
  std::vector<bool> lottery_decides_seats_;
  std::vector<std::vector<Places>> couple_lists_;
  std::vector<std::vector<Entry>> coupled_entries_;
  std::optional<Settlement> settlement_;
  std::shared_ptr<const BlockIndex> blocks_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_MARKET_H_
