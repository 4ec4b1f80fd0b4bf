#include "steadymatch/core/stable/settlement.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/couples/match_couples.h"
#include "steadymatch/core/round/block_round.h"
#include "steadymatch/core/round/breaches.h"
#include "steadymatch/core/stable/capped_acceptance.h"
#include "steadymatch/core/stable/deferred_acceptance.h"

namespace steadymatch {
namespace {

using Sizes = std::vector<int32_t>;  // By program.

struct Outcome {
  Settlement settlement;
  Matching matching;
  Sizes sizes;
};

std::vector<Agent> With(std::vector<Agent> rising, Agent agent) {
  rising.insert(std::ranges::lower_bound(rising, agent), agent);
  return rising;
}

std::vector<Agent> Without(std::vector<Agent> agents, Agent agent) {
  std::erase(agents, agent);
  return agents;
}

// Deferred acceptance that goes on when a program closes. `plain` is the market or its blocks.
class ContinuedAcceptance {
 public:
  explicit ContinuedAcceptance(const Market& plain)
      : plain_(plain), engagements_(DeferredAcceptance(Round(plain), Role::kApplicant)) {}

  Sizes sizes() const {
    Sizes sizes(plain_.program_ids().size());
    const BlockIndex* index = plain_.blocks();
    for (Agent program = 0; program < std::ssize(sizes); ++program) {
      sizes[program] = Held(program);
      if (index == nullptr) continue;
      for (Agent block = index->first_reserve[program]; block < index->first_reserve[program + 1];
           ++block) {
        sizes[program] += Held(block);
      }
    }
    return sizes;
  }

  void Close(Agent program) {
    const Side& programs = plain_.programs();
    std::vector<Agent> displaced;
    for (const Agent block : plain_.WithBlocksOfLeavers({.programs = {program}}).programs) {
      for (Entry entry = programs.begin[block]; entry < programs.end(block); ++entry) {
        if (engagements_.admitted(entry)) displaced.push_back(programs.links[entry].partner);
      }
      engagements_.Withdraw(Role::kProgram, block);
    }
    PlainGuide<Role::kApplicant> guide(engagements_);
    for (const Agent applicant : displaced)
      FillSeat<Role::kApplicant>(engagements_, applicant, guide);
  }

 private:
  // Means nothing once it is closed.
  int32_t Held(Agent block) const {
    return plain_.programs().capacity[block] - engagements_.free_seats(block);
  }

  const Market& plain_;
  Engagements engagements_;
};

class SettlementSearch {
 public:
  SettlementSearch(const Market& market, std::optional<Market> blocks, Work& work)
      : market_(market),
        rules_(market.rules()),
        blocks_(std::move(blocks)),
        work_(work),
        closures_only_add_demand_(!rules_.Has(Rule::kSharedCaps) && !rules_.Has(Rule::kReversions)),
        stays_open_(market.programs().size()) {}

  absl::StatusOr<Settlement> Run() {
    while (true) {
      ASSIGN_OR_RETURN(const std::vector<Agent> closed, CloseThoseShort());
      ASSIGN_OR_RETURN(Outcome outcome, OutcomeOf(closed));
      RETURN_IF_ERROR(Reopen(outcome));
      if (!KeepOpenForGuarantees(outcome.settlement)) return std::move(outcome.settlement);
    }
  }

 private:
  Round RoundOf(const Settlement& settlement) const {
    const std::vector<int32_t> capacities = CapacitiesAfter(settlement, rules_);
    Departures changes;
    for (Agent program = 0; program < std::ssize(capacities); ++program) {
      if (capacities[program] == market_.programs().capacity[program]) continue;
      changes.capacities[program] = capacities[program];
    }
    return Round(market_, std::move(changes));
  }

  Matching FavouriteOf(Role proposers, const Round& round, const Settlement& settlement) const {
    if (settlement.match) return settlement.match->matching;
    if (rules_.Has(Rule::kSharedCaps)) return CappedAcceptance(round, proposers);
    if (!blocks_) return DeferredAcceptance(round, proposers).ToMatching();
    const Round split = RoundOfBlocks(*blocks_, round);
    return MatchingOfPrograms(*blocks_, DeferredAcceptance(split, proposers).ToMatching());
  }

  // One that stays open for its guarantees also keeps a seat for each.
  int32_t MostToRevert(Agent giver) const {
    const ProgramRules& rules = rules_.of(giver);
    if (!stays_open_[giver]) return rules.reversion->seats;
    const int32_t free = rules.stated_capacity - rules.guarantee_count - rules.ExclusiveSeats();
    return std::min(rules.reversion->seats, free);
  }

  // Returns whether any further seat reverts.
  bool Revert(const Audit& audit, Settlement& settlement) const {
    bool has_changed = false;
    for (Agent giver = 0; giver < market_.programs().size(); ++giver) {
      const ProgramRules& rules = rules_.of(giver);
      if (!rules.reversion || settlement.Closes(rules.reversion->receiver)) continue;
      const int32_t given = SeatsAt(settlement.reverted, giver);
      const int32_t spare =
          settlement.Closes(giver) ? rules.stated_capacity - given : audit.spare_seats(giver);
      const int32_t further = std::min(spare, MostToRevert(giver) - given);
      if (further <= 0) continue;
      settlement.reverted[giver] = given + further;
      has_changed = true;
    }
    return has_changed;
  }

  absl::StatusOr<Outcome> OutcomeOf(std::vector<Agent> closed) const {
    Outcome outcome = {{std::move(closed)}};
    while (true) {
      RETURN_IF_ERROR(work_.Check());
      const Round round = RoundOf(outcome.settlement);
      if (rules_.Has(Rule::kCouples)) {
        ASSIGN_OR_RETURN(outcome.settlement.match, MatchCouples(round, work_));
      }
      outcome.matching = FavouriteOf(Role::kApplicant, round, outcome.settlement);
      const Audit audit(round, outcome.matching);
      if (Revert(audit, outcome.settlement)) continue;
      for (Agent program = 0; program < market_.programs().size(); ++program) {
        outcome.sizes.push_back(audit.admitted(program));
      }
      return outcome;
    }
  }

  // Of equals, the first by id. kNobody if none is short that may close.
  Agent FurthestShort(const Sizes& sizes, const std::vector<Agent>& closed) const {
    Agent furthest = kNobody;
    int32_t most_missing = 0;
    for (Agent program = 0; program < std::ssize(sizes); ++program) {
      const int32_t missing = rules_.of(program).min_size - sizes[program];
      if (missing <= most_missing || stays_open_[program]) continue;
      if (std::ranges::binary_search(closed, program)) continue;
      furthest = program;
      most_missing = missing;
    }
    return furthest;
  }

  absl::StatusOr<std::vector<Agent>> CloseThoseShort() const {
    std::vector<Agent> closed;
    if (!rules_.Has(Rule::kMinimumSizes)) return closed;
    std::optional<ContinuedAcceptance> continued;
    if (closures_only_add_demand_) continued.emplace(blocks_ ? *blocks_ : market_);
    while (true) {
      RETURN_IF_ERROR(work_.Check());
      Outcome outcome;
      if (continued) {
        outcome.sizes = continued->sizes();
      } else {
        ASSIGN_OR_RETURN(outcome, OutcomeOf(closed));
      }
      const Agent program = FurthestShort(outcome.sizes, closed);
      if (program == kNobody) return closed;
      closed = With(std::move(closed), program);
      if (continued) continued->Close(program);
    }
  }

  // At least as many as the program would get if it opened. Where nobody can lose by that, they are
  // among those who now prefer it to their places.
  int32_t MostApplicants(Agent program, const Matching& matching) const {
    const Side& programs = market_.programs();
    int32_t count = 0;
    for (Entry entry = programs.begin[program]; entry < programs.acceptable_end[program]; ++entry) {
      const auto [applicant, mirror] = programs.links[entry];
      const Entry place = matching[applicant];
      if (!closures_only_add_demand_ || place == kUnplaced || mirror < place) ++count;
    }
    return count;
  }

  // One that must stay open may be short, but not become so.
  bool MakesAnyShort(const Outcome& before, const Outcome& after) const {
    for (Agent program = 0; program < market_.programs().size(); ++program) {
      const int32_t minimum = rules_.of(program).min_size;
      if (stays_open_[program] && before.sizes[program] >= minimum &&
          after.sizes[program] < minimum) {
        return true;
      }
    }
    return FurthestShort(after.sizes, after.settlement.closed) != kNobody;
  }

  absl::Status Reopen(Outcome& outcome) const {
    for (bool has_opened = true; has_opened;) {
      has_opened = false;
      for (const Agent program : std::vector(outcome.settlement.closed)) {
        if (MostApplicants(program, outcome.matching) < rules_.of(program).min_size) continue;
        ASSIGN_OR_RETURN(Outcome opened, OutcomeOf(Without(outcome.settlement.closed, program)));
        if (MakesAnyShort(outcome, opened)) continue;
        outcome = std::move(opened);
        // Where an opening only takes demand away, one that has failed would fail again.
        has_opened = !closures_only_add_demand_;
      }
    }
    return absl::OkStatus();
  }

  // Returns whether the settlement breaks a guarantee, in the stable matching that is worst for
  // her.
  bool KeepOpenForGuarantees(const Settlement& settlement) {
    if (!rules_.Has(Rule::kGuarantees)) return false;
    const Round round = RoundOf(settlement);
    const Matching worst = FavouriteOf(Role::kProgram, round, settlement);
    bool breaks_any = false;
    for (Agent applicant = 0; applicant < std::ssize(worst); ++applicant) {
      if (!LacksGuaranteedPlace(round, worst, applicant)) continue;
      const Agent program = rules_.GuaranteedProgramOf(applicant);
      if (stays_open_[program]) continue;
      stays_open_[program] = true;
      breaks_any = true;
    }
    return breaks_any;
  }

  const Market& market_;
  const Rules& rules_;
  const std::optional<Market> blocks_;
  Work& work_;
  const bool closures_only_add_demand_;
  std::vector<bool> stays_open_;  // By program.
};

}  // namespace

absl::StatusOr<Settlement> FindSettlement(const Market& market, Work& work) {
  work.BeginStage(market.rules().Has(Rule::kCouples) ? "Matching the couples"
                                                     : "Settling closures and reversions");
  std::optional<Market> blocks;
  if (market.rules().Has(Rule::kReserves)) {
    ASSIGN_OR_RETURN(blocks, market.SplitIntoBlocks());
  }
  return SettlementSearch(market, std::move(blocks), work).Run();
}

}  // namespace steadymatch
