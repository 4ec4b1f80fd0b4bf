#include "steadymatch/core/overbooking/extra_offers.h"

#include <algorithm>
#include <set>
#include <utility>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/breaches.h"

namespace steadymatch {
namespace {

Round WithExtraSeats(const Market& market, const ExtraOffers& extra) {
  Departures larger;
  for (Agent program = 0; program < std::ssize(extra); ++program) {
    if (extra[program] == 0) continue;
    larger.capacities[program] = market.programs().capacity[program] + extra[program];
  }
  return Round(market, std::move(larger));
}

// A program once for each applicant that it lacks. One that was short already may stay so.
std::vector<Agent> FindShortfalls(const Audit& plain, const Audit& overbooked) {
  const Rules& rules = plain.round().market().rules();
  std::vector<Agent> shortfalls;
  for (Agent program = 0; program < std::ssize(rules.programs); ++program) {
    const int32_t least = std::min(rules.of(program).min_size, plain.admitted(program));
    shortfalls.insert(shortfalls.end(), std::max(least - overbooked.admitted(program), 0), program);
  }
  return shortfalls;
}

// Follows the moves out of each short program to one with extra seats, which loses `step` of them.
// Returns whether any did.
bool TakeBackAlongChains(const Audit& plain, const Matching& overbooked,
                         const std::vector<Agent>& shortfalls, int32_t step, ExtraOffers& extra) {
  const Market& market = plain.round().market();
  std::vector<std::vector<Agent>> destinations(extra.size());
  for (Agent applicant = 0; applicant < std::ssize(overbooked); ++applicant) {
    const Entry from = plain.matching()[applicant];
    const Entry to = overbooked[applicant];
    if (from == to || from == kUnplaced || to == kUnplaced) continue;
    destinations[market.ProgramOf(from)].push_back(market.ProgramOf(to));
  }
  bool has_taken_any = false;
  for (Agent program : shortfalls) {
    while (!destinations[program].empty()) {
      const Agent next = destinations[program].back();
      destinations[program].pop_back();
      program = next;
      if (extra[program] == 0) continue;
      extra[program] = std::max(extra[program] - step, 0);
      has_taken_any = true;
      break;
    }
  }
  return has_taken_any;
}

// Halves the extra seats in each cap that has cost somebody her guarantee, or else all. Returns
// whether any guarantee was lost.
bool TakeBackForGuarantees(const Round& round, const Matching& plain, const Matching& overbooked,
                           ExtraOffers& extra) {
  const Market& market = round.market();
  const Rules& rules = market.rules();
  std::set<Agent> caps;
  for (Agent applicant = 0; applicant < std::ssize(rules.guaranteed_program); ++applicant) {
    if (LacksGuaranteedPlace(round, overbooked, applicant) &&
        !LacksGuaranteedPlace(round, plain, applicant)) {
      caps.insert(rules.of(market.ProgramOf(plain[applicant])).shared_cap);
    }
  }
  if (caps.empty()) return false;
  const ExtraOffers before = extra;
  for (Agent program = 0; program < std::ssize(extra); ++program) {
    const Agent cap = rules.of(program).shared_cap;
    if (cap != kNobody && caps.contains(cap)) extra[program] /= 2;
  }
  if (extra == before) {
    for (int32_t& seats : extra) seats /= 2;
  }
  return true;
}

}  // namespace

// Each try takes seats back, more of them as the tries go on, and without any nothing is short.
absl::StatusOr<Match> StableWith(const Market& market, StableSolver solve, const Matching& plain,
                                 ExtraOffers extra) {
  const Round first_round(market);
  for (int32_t step = 1;; step += step / 2 + 1) {
    ASSIGN_OR_RETURN(Match match, solve(WithExtraSeats(market, extra)));
    const Matching& overbooked = match.matching;
    if (!market.rules().Has(Rule::kMinimumSizes)) return match;
    if (TakeBackForGuarantees(first_round, plain, overbooked, extra)) continue;
    const Audit without(first_round, plain);
    const std::vector<Agent> shortfalls = FindShortfalls(without, Audit(first_round, overbooked));
    if (shortfalls.empty()) return match;
    step = std::min(step, std::ranges::max(extra));
    if (TakeBackAlongChains(without, overbooked, shortfalls, step, extra)) continue;
    for (int32_t& seats : extra) seats /= 2;
  }
}

}  // namespace steadymatch
