#include "steadymatch/core/round/own_settlement.h"

#include <algorithm>
#include <map>
#include <ranges>
#include <set>
#include <vector>

namespace steadymatch {
namespace {

bool CouldRun(const Audit& audit, Agent program) {
  const Market& market = audit.round().market();
  const Side& programs = market.programs();
  std::map<Agent, int32_t> drawn;  // By the program that they would leave.
  int32_t available = 0;
  for (Entry entry = programs.begin[program]; entry < programs.acceptable_end[program]; ++entry) {
    const auto [applicant, hers] = programs.links[entry];
    if (!audit.Blocks(hers)) continue;
    const Entry place = audit.matching()[applicant];
    const Agent source = place == kUnplaced ? kNobody : market.ProgramOf(place);
    if (source == kNobody ||
        audit.admitted(source) - ++drawn[source] >= market.rules().of(source).min_size) {
      ++available;
    }
  }
  return available >= market.rules().of(program).min_size;
}

class SettlementReader {
 public:
  SettlementReader(const Audit& audit, const SeatsByProgram& allowed)
      : audit_(audit),
        round_(audit.round()),
        rules_(round_.market().rules()),
        allowed_(allowed),
        own_(round_.market().settlement()),
        order_(GiversFirst(rules_)),
        last_receiver_(order_.size()) {
    for (const Agent program : std::views::reverse(order_)) {
      const std::optional<Reversion>& reversion = rules_.of(program).reversion;
      last_receiver_[program] = reversion ? last_receiver_[reversion->receiver] : program;
    }
  }

  SeatsByProgram Read(EmptyProgram empty_program) && {
    ReadClosures(empty_program);
    ReadReversions();
    const std::vector<int32_t> capacities = CapacitiesAfter(own_, rules_);
    SeatsByProgram others;
    for (const Agent program : order_) {
      if (IsFixed(program) || capacities[program] == round_.capacity(Role::kProgram, program))
        continue;
      others[program] = capacities[program];
    }
    return others;
  }

 private:
  bool IsFixed(Agent program) const {
    return round_.HasLeft(Role::kProgram, program) ||
           round_.departures().capacities.contains(program);
  }

  bool IsLeftClosed(Agent program, EmptyProgram empty_program) const {
    if (audit_.admitted(program) > 0) return false;
    if (own_.Closes(program)) return true;
    const ProgramRules& rules = rules_.of(program);
    if (rules.min_size == 0 || rules.guarantee_count > 0 || round_.IsClosed(program)) return false;
    return empty_program == EmptyProgram::kIsClosed ||
           (empty_program == EmptyProgram::kIsClosedForCause && !CouldRun(audit_, program));
  }

  void ReadClosures(EmptyProgram empty_program) {
    std::vector<Agent> closed;
    for (Agent program = 0; program < std::ssize(order_); ++program) {
      const bool is_closed =
          IsFixed(program) ? own_.Closes(program) : IsLeftClosed(program, empty_program);
      if (is_closed) closed.push_back(program);
      if (is_closed != own_.Closes(program)) in_doubt_.insert(last_receiver_[program]);
    }
    own_.closed = std::move(closed);
  }

  // Where the market's reversions do not fit, each program passes on all that it leaves empty. If
  // any reversions fit, these do.
  void ReadReversions() {
    for (const Agent program : order_) {
      if (audit_.extra_seats(program) > SeatsAt(allowed_, program))
        in_doubt_.insert(last_receiver_[program]);
    }
    for (const Agent program : order_) {
      if (IsFixed(program)) in_doubt_.erase(last_receiver_[program]);
    }
    std::vector<int64_t> received(order_.size());
    for (const Agent giver : order_) {
      const ProgramRules& rules = rules_.of(giver);
      if (!rules.reversion || !in_doubt_.contains(last_receiver_[giver])) continue;
      own_.reverted.erase(giver);
      if (own_.Closes(rules.reversion->receiver)) continue;
      const int32_t needed = own_.Closes(giver) ? 0
                                                : audit_.seats(giver) - audit_.spare_seats(giver) -
                                                      SeatsAt(allowed_, giver);
      const auto seats = static_cast<int32_t>(std::min<int64_t>(
          rules.reversion->seats, rules.stated_capacity + received[giver] - std::max(needed, 0)));
      if (seats <= 0) continue;
      own_.reverted[giver] = seats;
      received[rules.reversion->receiver] += seats;
    }
  }

  const Audit& audit_;
  const Round& round_;
  const Rules& rules_;
  const SeatsByProgram& allowed_;
  Settlement own_;
  const std::vector<Agent> order_;
  // By program. It names the tree of reversions that the program is in.
  std::vector<Agent> last_receiver_;
  std::set<Agent> in_doubt_;  // Trees.
};

}  // namespace

std::vector<Agent> GiversFirst(const Rules& rules) {
  std::vector<int32_t> givers(rules.programs.size());
  for (const ProgramRules& program : rules.programs) {
    if (program.reversion) ++givers[program.reversion->receiver];
  }
  std::vector<Agent> order;
  for (Agent program = 0; program < std::ssize(givers); ++program) {
    if (givers[program] == 0) order.push_back(program);
  }
  for (size_t next = 0; next < order.size(); ++next) {
    const std::optional<Reversion>& reversion = rules.of(order[next]).reversion;
    if (reversion && --givers[reversion->receiver] == 0) order.push_back(reversion->receiver);
  }
  return order;
}

SeatsByProgram CapacitiesOfOwnSettlement(const Round& round, const Matching& matching,
                                         const SeatsByProgram& allowed,
                                         EmptyProgram empty_program) {
  const Rules& rules = round.market().rules();
  if (!rules.Has(Rule::kMinimumSizes) && !rules.Has(Rule::kReversions)) return {};
  const Audit audit(round, matching);
  return SettlementReader(audit, allowed).Read(empty_program);
}

}  // namespace steadymatch
