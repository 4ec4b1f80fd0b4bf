#include "steadymatch/core/stable/settlement.h"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/couples/match_couples.h"
#include "steadymatch/core/round/block_round.h"
#include "steadymatch/core/round/breaches.h"
#include "steadymatch/core/stable/capped_acceptance.h"
#include "steadymatch/core/stable/deferred_acceptance.h"
#include "steadymatch/core/stable/live_settlement.h"

namespace steadymatch {
namespace {

class ClosureSearch {
 public:
  ClosureSearch(const Rules& rules, const std::vector<bool>& stays_open, LiveSettlement& live)
      : rules_(rules), stays_open_(stays_open), live_(live), missing_(stays_open.size()) {}

  absl::Status Run() {
    RETURN_IF_ERROR(live_.Start());
    CountMissing();
    while (!short_.empty()) {
      RETURN_IF_ERROR(live_.SetClosed(short_.begin()->second, true));
      CountMissing();
    }
    return Reopen();
  }

 private:
  // Returns whether one that must stay open has become short.
  bool CountMissing() {
    bool has_become_short = false;
    for (const Agent program : live_.TakeChanged()) {
      const int32_t minimum = live_.is_closed(program) ? 0 : rules_.of(program).min_size;
      const int32_t missing = std::max(minimum - live_.SizeOf(program), 0);
      const int32_t before = std::exchange(missing_[program], missing);
      if (missing == before) continue;
      if (stays_open_[program]) {
        if (before == 0) has_become_short = true;
        continue;
      }
      short_.erase({-before, program});
      if (missing > 0) short_.emplace(-missing, program);
    }
    return has_become_short;
  }

  absl::Status Reopen() {
    // Otherwise an opening only takes demand away, so one that has failed would fail again.
    const bool may_add_demand = rules_.Has(Rule::kSharedCaps) || rules_.Has(Rule::kReversions);
    for (bool is_worth_a_pass = true; is_worth_a_pass;) {
      is_worth_a_pass = false;
      for (Agent program = 0; program < std::ssize(missing_); ++program) {
        if (!live_.is_closed(program)) continue;
        RETURN_IF_ERROR(live_.SetClosed(program, false));
        if (!CountMissing() && short_.empty()) {
          is_worth_a_pass = may_add_demand;
          continue;
        }
        RETURN_IF_ERROR(live_.SetClosed(program, true));
        CountMissing();
      }
    }
    return absl::OkStatus();
  }

  const Rules& rules_;
  const std::vector<bool>& stays_open_;
  LiveSettlement& live_;
  std::vector<int32_t> missing_;  // By program: how far it is short. 0 if it is closed.
  // Those that are short and may close: the furthest first, and of equals the first by id.
  std::set<std::pair<int32_t, Agent>> short_;
};

class SettlementSearch {
 public:
  SettlementSearch(const Market& market, std::optional<Market> blocks, Work& work)
      : market_(market),
        rules_(market.rules()),
        blocks_(std::move(blocks)),
        work_(work),
        stays_open_(market.programs().size()) {}

  absl::StatusOr<Settlement> Run() {
    while (true) {
      ASSIGN_OR_RETURN(Settlement settlement,
                       rules_.Has(Rule::kCouples) ? SettleCouples() : SettleSingles());
      if (!KeepOpenForGuarantees(settlement)) return settlement;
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

  // By program. One that stays open for its guarantees also keeps a seat for each.
  std::vector<int32_t> MostToRevert() const {
    std::vector<int32_t> most(stays_open_.size());
    for (Agent giver = 0; giver < std::ssize(most); ++giver) {
      const ProgramRules& rules = rules_.of(giver);
      if (!rules.reversion) continue;
      most[giver] = rules.reversion->seats;
      if (!stays_open_[giver]) continue;
      const int32_t free = rules.stated_capacity - rules.guarantee_count - rules.ExclusiveSeats();
      most[giver] = std::clamp(free, 0, most[giver]);
    }
    return most;
  }

  absl::StatusOr<Settlement> SettleSingles() const {
    RETURN_IF_ERROR(work_.Check());
    LiveSettlement live(market_, blocks_ ? *blocks_ : market_, MostToRevert(), work_);
    RETURN_IF_ERROR(ClosureSearch(rules_, stays_open_, live).Run());
    return live.ToSettlement();
  }

  // A market with couples has no minimum sizes.
  absl::StatusOr<Settlement> SettleCouples() const {
    const std::vector<int32_t> most = MostToRevert();
    Settlement settlement;
    for (bool has_reverted = true; has_reverted;) {
      RETURN_IF_ERROR(work_.Check());
      const Round round = RoundOf(settlement);
      ASSIGN_OR_RETURN(settlement.match, MatchCouples(round, work_));
      const Audit audit(round, settlement.match->matching);
      has_reverted = false;
      for (Agent giver = 0; giver < std::ssize(most); ++giver) {
        const int32_t further =
            std::min(audit.spare_seats(giver), most[giver] - SeatsAt(settlement.reverted, giver));
        if (further <= 0) continue;
        settlement.reverted[giver] += further;
        has_reverted = true;
      }
    }
    return settlement;
  }

  Matching WorstForApplicants(const Round& round, const Settlement& settlement) const {
    if (settlement.match) return settlement.match->matching;
    if (rules_.Has(Rule::kSharedCaps)) return CappedAcceptance(round, Role::kProgram);
    if (!blocks_) return DeferredAcceptance(round, Role::kProgram).ToMatching();
    const Round split = RoundOfBlocks(*blocks_, round);
    return MatchingOfPrograms(*blocks_, DeferredAcceptance(split, Role::kProgram).ToMatching());
  }

  // Returns whether the settlement breaks a guarantee, in the stable matching that is worst for
  // her.
  bool KeepOpenForGuarantees(const Settlement& settlement) {
    if (!rules_.Has(Rule::kGuarantees)) return false;
    const Round round = RoundOf(settlement);
    const Matching worst = WorstForApplicants(round, settlement);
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
