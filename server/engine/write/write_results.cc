#include "steadymatch/server/engine/write/write_results.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/round/statistics.h"
#include "steadymatch/server/engine/map_guard.h"
#include "steadymatch/server/engine/write/write_rules.h"

namespace steadymatch::server {

void AddWarning(v1::WarningKind kind, std::string message, Warnings& warnings) {
  v1::Warning& warning = *warnings.Add();
  warning.set_kind(kind);
  warning.set_message(std::move(message));
}

std::string AndOthers(int64_t count) {
  if (count == 0) return "";
  return absl::StrCat("; the same goes for ", count, count == 1 ? " other" : " others");
}

void WriteWarnings(const v1::MarketSummary& summary, const Scenarios& scenarios,
                   DependsOn depends_on, Warnings& warnings) {
  for (const v1::Warning& warning : summary.warnings()) {
    if (warning.kind() == v1::WARNING_KIND_PARTLY_PREPARED) continue;
    if (warning.kind() == v1::WARNING_KIND_SINGLE_STABLE_MATCHING && !depends_on.nu_among_stable)
      continue;
    if (warning.kind() == v1::WARNING_KIND_LOPSIDED_COSTS && !depends_on.balance_of_sides) continue;
    *warnings.Add() = warning;
  }
  if (scenarios.size() == 0 && depends_on.leave_model) {
    AddWarning(v1::WARNING_KIND_NO_DEPARTURES,
               "Nobody can leave, so there is no risk to weigh. Give a leave model.", warnings);
  }
}

void WarnOfOneSidedEntries(const Market& market, Warnings& warnings) {
  const int64_t count = market.one_sided_count();
  if (count == 0) return;
  AddWarning(v1::WARNING_KIND_ONE_SIDED_ENTRIES,
             absl::StrCat(count, count == 1 ? " list entry is" : " list entries are",
                          " ignored because the other side does not list that agent; such a pair "
                          "is never matched."),
             warnings);
}

void WarnOfOrderNotKept(const Market& market, WaitingOrder order, Warnings& warnings) {
  if (order == WaitingOrder::kLottery) return;
  int64_t count = 0;
  for (Agent program = 0; program < market.programs().size(); ++program) {
    if (market.LotteryDecidesSeatsAt(program)) ++count;
  }
  if (count == 0) return;
  AddWarning(v1::WARNING_KIND_WAITING_ORDER_NOT_KEPT,
             absl::StrCat("At ", count, " of ", market.programs().size(),
                          " programs the waiting list goes by the lottery, "
                          "since the order of a tie there decides who gets reserved seats."),
             warnings);
}

const std::string& ProgramId(const Market& market, Entry entry) {
  return market.program_ids().id(market.ProgramOf(entry));
}

void WritePair(const Market& market, Agent applicant, Entry entry, v1::Assignment& pair) {
  pair.set_applicant(market.applicant_ids().id(applicant));
  pair.set_program(ProgramId(market, entry));
}

void WriteFirstPairs(const Market& market, const std::vector<Entry>& pairs, int32_t most,
                     Repeated<v1::Assignment>& written) {
  for (const Entry entry : pairs) {
    if (written.size() == most) break;
    WritePair(market, market.ApplicantOf(entry), entry, *written.Add());
  }
}

void WriteBlockingPairs(const Market& market, const Instabilities& instabilities, int32_t most,
                        Repeated<v1::Assignment>& written) {
  WriteFirstPairs(market, instabilities.blocking_pairs, most, written);
  for (const auto [couple, position] : instabilities.blocking_couples) {
    if (written.size() == most) break;
    const ByMember<Agent>& members = market.rules().couples[couple].members;
    const Places& places = market.ListOfCouple(couple)[position];
    const Member lead = places[0] == kUnplaced ? 1 : 0;
    v1::Assignment& pair = *written.Add();
    WritePair(market, members[lead], places[lead], pair);
    pair.set_partner(market.applicant_ids().id(members[1 - lead]));
    if (places[1 - lead] != kUnplaced)
      pair.set_partner_program(ProgramId(market, places[1 - lead]));
  }
}

void WriteAssignments(const Audit& audit, Repeated<v1::Assignment>& assignments) {
  const Market& market = audit.round().market();
  const Matching& matching = audit.matching();
  assignments.Reserve(static_cast<int>(matching.size()));
  for (Agent applicant = 0; applicant < std::ssize(matching); ++applicant) {
    if (matching[applicant] == kUnplaced) continue;
    v1::Assignment& assignment = *assignments.Add();
    WritePair(market, applicant, matching[applicant], assignment);
    if (const Reserve* reserve = audit.ReserveOf(applicant)) {
      assignment.set_reserve(market.rules().group_names[reserve->group]);
    }
  }
}

void WriteUnplaced(const Round& round, const Matching& matching, Repeated<std::string>& unplaced) {
  for (Agent applicant = 0; applicant < std::ssize(matching); ++applicant) {
    if (matching[applicant] == kUnplaced && !round.HasLeft(Role::kApplicant, applicant)) {
      *unplaced.Add() = round.market().applicant_ids().id(applicant);
    }
  }
}

void WriteDepartures(const Round& round, v1::Matching& matching) {
  const Market& market = round.market();
  const Departures& departures = round.departures();
  if (departures.empty()) return;
  const auto guard = AbandonMapsOnException(matching);
  v1::Departures& written = *matching.mutable_departures();
  for (const Agent applicant : departures.applicants) {
    written.add_applicants(market.applicant_ids().id(applicant));
  }
  for (const Agent program : departures.programs) {
    written.add_programs(market.program_ids().id(program));
  }
  for (const auto& [program, capacity] : departures.capacities) {
    (*written.mutable_capacities())[market.program_ids().id(program)] = capacity;
  }
  for (const Agent applicant : departures.settled) {
    written.add_settled(market.applicant_ids().id(applicant));
  }
}

void WriteExtraSeats(const Market& market, const SeatsByProgram& extra_seats,
                     v1::Matching& matching) {
  const auto guard = AbandonMapsOnException(matching);
  for (const auto& [program, seats] : extra_seats) {
    (*matching.mutable_extra_seats())[market.program_ids().id(program)] = seats;
  }
}

v1::Statistics WriteStatistics(const Audit& audit, const Instabilities& instabilities) {
  const Statistics statistics = StatisticsOf(audit);
  v1::Statistics written;
  written.set_placed_count(statistics.placed);
  written.set_unplaced_count(statistics.unplaced);
  written.set_empty_seat_count(statistics.empty_seats);
  written.set_extra_seat_count(statistics.extra_seats);
  written.mutable_choice_counts()->Add(statistics.choice_counts.begin(),
                                       statistics.choice_counts.end());
  written.set_blocking_pair_count(static_cast<int32_t>(instabilities.blocking_count()));
  written.set_unacceptable_pair_count(
      static_cast<int32_t>(instabilities.unacceptable_pairs.size()));
  written.set_stable(instabilities.stable());
  written.set_social_cost(statistics.social_cost());
  written.set_applicant_cost(statistics.cost.applicants);
  written.set_program_cost(statistics.cost.programs);
  return written;
}

v1::Statistics WriteStatistics(const Round& round, const Matching& matching) {
  const Audit audit(round, matching);
  return WriteStatistics(audit, audit.FindInstabilities());
}

v1::Matching WriteMatching(const Round& round, const Matching& matching) {
  v1::Matching written;
  const Audit audit(round, matching);
  WriteAssignments(audit, *written.mutable_assignments());
  WriteUnplaced(round, matching, *written.mutable_unplaced());
  WriteDepartures(round, written);
  const SeatsByProgram extra_seats = audit.FindExtraSeats();
  WriteExtraSeats(round.market(), extra_seats, written);
  const Instabilities instabilities = audit.FindInstabilities();
  *written.mutable_statistics() = WriteStatistics(audit, instabilities);
  if (round.market().rules().Has(Rule::kCouples)) {
    constexpr int32_t kMostListed = 1000;
    WriteBlockingPairs(round.market(), instabilities, kMostListed,
                       *written.mutable_blocking_pairs());
  }
  if (HasRulesOrGroups(round.market())) {
    *written.mutable_rule_report() = WriteRuleReport(audit, extra_seats);
    WarnOfBreaches(written.rule_report(), *written.mutable_warnings());
  }
  return written;
}

v1::Score WriteScore(const Appraisal& appraisal, double nu) {
  const auto& [score, estimate, has_regret] = appraisal;
  v1::Score written;
  written.set_expected_cost(score.expected_cost());
  written.set_nu(nu);
  if (has_regret || nu == 1) written.set_objective(score.At(nu));
  if (!has_regret) return written;
  written.set_expected_regret(score.expected_regret());
  if (score.At(nu) > 0) {
    written.set_applicant_share(std::min(score.applicants.At(nu) / score.At(nu), 1.0));
  }
  if (estimate) {
    v1::Estimate& fresh = *written.mutable_estimate();
    fresh.set_objective(estimate->mean.At(nu));
    fresh.set_standard_error(estimate->standard_error);
    fresh.set_expected_cost(estimate->mean.cost);
    fresh.set_expected_regret(estimate->mean.regret);
    fresh.set_samples(estimate->samples);
  }
  return written;
}

}  // namespace steadymatch::server
