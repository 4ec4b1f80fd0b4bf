#include "steadymatch/server/engine/read/stored_settlement.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/write/write_searches.h"

namespace steadymatch::server {
namespace {

std::optional<Matching> MatchingAt(const std::vector<int32_t>& places, const Market& market) {
  if (std::ssize(places) != market.applicants().size()) return std::nullopt;
  std::vector<Agent> program_at(market.programs().size());
  for (Agent program = 0; program < std::ssize(program_at); ++program) {
    program_at[market.program_ids().position(program)] = program;
  }
  Matching matching(places.size(), kUnplaced);
  for (Agent applicant = 0; applicant < std::ssize(matching); ++applicant) {
    const int32_t position = places[market.applicant_ids().position(applicant)];
    if (position < 0) continue;
    if (position >= std::ssize(program_at)) return std::nullopt;
    const std::optional<Entry> place = market.FindPair(applicant, program_at[position]);
    if (!place) return std::nullopt;
    matching[applicant] = *place;
  }
  return matching;
}

std::vector<int32_t> InputPositionsOf(const Matching& matching, const Market& market) {
  std::vector<int32_t> places(matching.size(), -1);
  for (Agent applicant = 0; applicant < std::ssize(matching); ++applicant) {
    if (matching[applicant] == kUnplaced) continue;
    places[market.applicant_ids().position(applicant)] =
        market.program_ids().position(market.ProgramOf(matching[applicant]));
  }
  return places;
}

}  // namespace

absl::StatusOr<Settlement> ReadSettlement(const SettlementById& stored, const Market& market) {
  absl::Status misfit =
      absl::DataLossError("the stored closures and reversions do not fit the market");
  Settlement settlement;
  for (const std::string& id : stored.closed) {
    const std::optional<Agent> program = market.program_ids().Find(id);
    if (!program) return misfit;
    settlement.closed.push_back(*program);
  }
  std::ranges::sort(settlement.closed);
  for (const auto& [id, seats] : stored.reverted) {
    const std::optional<Agent> giver = market.program_ids().Find(id);
    if (!giver || !market.rules().of(*giver).reversion) return misfit;
    settlement.reverted[*giver] = seats;
  }
  if (!market.rules().Has(Rule::kCouples)) return settlement;
  std::optional<Matching> matching = MatchingAt(stored.places, market);
  if (!matching)
    return absl::DataLossError("the stored matching of the couples does not fit the market");
  settlement.match = {*std::move(matching), ReadCoupleSearch(stored.couple_search)};
  return settlement;
}

SettlementById SettlementOf(const LoadedMarket& market) {
  const Roster& ids = market.market().program_ids();
  const Settlement& settlement = market.market().settlement();
  SettlementById result;
  for (const Agent program : settlement.closed) result.closed.push_back(ids.id(program));
  for (const auto& [giver, seats] : settlement.reverted) result.reverted[ids.id(giver)] = seats;
  if (settlement.match) {
    result.places = InputPositionsOf(settlement.match->matching, market.market());
    result.couple_search = WriteCoupleSearch(*settlement.match->search);
  }
  return result;
}

}  // namespace steadymatch::server
