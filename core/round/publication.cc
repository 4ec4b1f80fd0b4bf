#include "steadymatch/core/round/publication.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "steadymatch/core/round/couples.h"

namespace steadymatch {

Publication::Publication(const Round& round, Matching published)
    : matching(std::move(published)),
      program(matching.size(), kNobody),
      wanted_end(matching.size()),
      first_waiting(round.market().programs().acceptable_end),
      admitted(first_waiting.size()),
      cohorts(CohortsWithReserves(round.market(), matching)) {
  const Side& applicants = round.market().applicants();
  for (const Couple& couple : round.market().rules().couples) {
    coupling.resize(matching.size(), Coupling::kSingle);
    if (WholeCoupleOf(round, couple.members[0]) == kNobody) continue;
    for (const Agent member : couple.members) {
      coupling[member] = round.IsSettled(member) ? Coupling::kSettledInCouple : Coupling::kInCouple;
    }
  }
  for (Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    const Entry place = matching[applicant];
    if (place != kUnplaced) {
      program[applicant] = applicants.links[place].partner;
      ++admitted[program[applicant]];
    }
    const bool takes_offers = round.capacity(Role::kApplicant, applicant) > 0 &&
                              !round.IsSettled(applicant) && !IsInCouple(applicant);
    const Entry begin = applicants.begin[applicant];
    wanted_end[applicant] = takes_offers ? WantedEnd(applicants, applicant, place) : begin;
    for (Entry entry = begin; entry < wanted_end[applicant]; ++entry) {
      const auto [wanted, mirror] = applicants.links[entry];
      first_waiting[wanted] = std::min(first_waiting[wanted], mirror);
    }
  }
  for (const SharedCap& cap : round.market().rules().shared_caps) {
    int32_t& load = cap_load.emplace_back();
    for (const Agent member : cap.programs) load += admitted[member];
  }
}

std::optional<int32_t> Publication::BestAwaitedPair(
    const Market& market, Link link, absl::FunctionRef<bool(const Places&)> attainable) const {
  const auto [applicant, hers] = link;
  if (coupling[applicant] != Coupling::kInCouple || matching[applicant] == hers)
    return std::nullopt;
  const Rules& rules = market.rules();
  const int32_t couple = rules.CoupleOf(applicant);
  const Member member = rules.MemberOf(applicant);
  const bool partner_is_settled =
      coupling[rules.PartnerOf(applicant)] == Coupling::kSettledInCouple;
  const Places own = PlacesIn(matching, rules.couples[couple]);
  const std::span<const Places> list = market.ListOfCouple(couple);
  for (int32_t position = 0; position < std::ssize(list) && list[position] != own; ++position) {
    const Places& places = list[position];
    if (places[member] != hers || (partner_is_settled && places[1 - member] != own[1 - member]))
      continue;
    if (IsAcceptable(market, couple, places) && attainable(places)) return position;
  }
  return std::nullopt;
}

size_t Publication::MemoryBytes() const {
  size_t bytes =
      BytesOf(matching, program, wanted_end, coupling, first_waiting, admitted, cohorts, cap_load);
  for (const std::vector<Entry>& cohort : cohorts) bytes += BytesOf(cohort);
  return bytes;
}

std::vector<Waiter> WaitingListAt(const Market& market, const Publication& published, Agent program,
                                  WaitingOrder order) {
  const Side& programs = market.programs();
  if (market.LotteryDecidesSeatsAt(program)) order = WaitingOrder::kLottery;
  std::vector<Entry> waiting;
  for (Entry entry = published.first_waiting[program]; entry < programs.acceptable_end[program];
       ++entry) {
    if (published.Waits(programs.links[entry])) waiting.push_back(entry);
  }
  const auto best_pair = [&](Entry entry) {
    return published.BestAwaitedPair(market, programs.links[entry],
                                     [](const Places&) { return true; });
  };
  if (!published.coupling.empty()) {
    std::ranges::copy_if(market.CoupledEntriesOf(program), std::back_inserter(waiting),
                         [&](Entry entry) { return best_pair(entry).has_value(); });
    std::ranges::sort(waiting);
  }
  if (order == WaitingOrder::kReverseLottery) {
    std::ranges::sort(waiting, {},
                      [&](Entry entry) { return std::pair(programs.rank[entry], -entry); });
  }

  std::vector<Waiter> list;
  for (int32_t ahead = 0; ahead < std::ssize(waiting); ++ahead) {
    const Entry entry = waiting[ahead];
    const bool shares_position = order == WaitingOrder::kFewestMoves && ahead > 0 &&
                                 programs.rank[entry] == programs.rank[waiting[ahead - 1]];
    const auto [applicant, mirror] = programs.links[entry];
    const int32_t choice =
        published.IsInCouple(applicant) ? *best_pair(entry) + 1 : market.applicants().rank[mirror];
    list.push_back({applicant, mirror, choice, shares_position ? list.back().position : ahead + 1});
  }
  return list;
}

}  // namespace steadymatch
