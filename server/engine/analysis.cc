// Evaluate and AssessRisk. Both look at the round that the matching's departures lead to.

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/server/engine/closures.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/misfit.h"
#include "steadymatch/server/engine/read/repair_options.h"
#include "steadymatch/server/engine/read/request_fields.h"
#include "steadymatch/server/engine/write/write_results.h"
#include "steadymatch/server/engine/write/write_rules.h"

namespace steadymatch::server {
namespace {

constexpr int32_t kDefaultBlockingPairs = 100;
constexpr int32_t kDefaultRiskAgents = 20;

// The positions of the `most` largest values; of equal ones, the earlier first.
template <typename Values, typename Key>
std::vector<int32_t> Largest(const Values& values, size_t most, Key key) {
  std::vector<int32_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](int32_t i) { return std::invoke(key, values[i]); });
  order.resize(std::min(most, order.size()));
  return order;
}

v1::Risk WriteRisk(const Round& round, const Matching& published, const Risk& risk, size_t most) {
  const Market& market = round.market();
  v1::Risk response;
  response.set_expected_moves(risk.expected_moves);
  for (const int32_t i : Largest(risk.sole_departures, most, &Risk::SoleDeparture::moves)) {
    const auto& [leaver, probability, moves] = risk.sole_departures[i];
    v1::LeaverRisk& written = *response.add_leavers();
    *(leaver.role == Role::kApplicant ? written.mutable_applicant() : written.mutable_program()) =
        market.ids(leaver.role).id(leaver.agent);
    written.set_leave_probability(probability);
    written.set_move_count(moves);
  }
  for (const Agent applicant : Largest(risk.move_probability, most, std::identity())) {
    if (risk.move_probability[applicant] == 0) break;
    v1::ApplicantRisk& written = *response.add_applicants();
    written.set_applicant(market.applicant_ids().id(applicant));
    written.set_program(ProgramId(market, published[applicant]));
    written.set_move_probability(std::min(risk.move_probability[applicant], 1.0));
  }
  const Audit audit(round, published);
  const std::vector<double>& empty_seats = risk.expected_empty_seats;
  for (const Agent program : Largest(empty_seats, empty_seats.size(), std::identity())) {
    if (round.HasLeft(Role::kProgram, program)) continue;
    v1::ProgramRisk& written = *response.add_programs();
    written.set_program(market.program_ids().id(program));
    written.set_capacity(round.capacity(Role::kProgram, program));
    written.set_empty_seat_count(audit.empty_seats(program));
    written.set_expected_empty_seats(empty_seats[program]);
    written.set_extra_seat_count(audit.extra_seats(program));
    written.set_expected_extra_seats(risk.expected_extra_seats[program]);
  }
  return response;
}

void AuditRules(const Audit& audit, const LoadedMatching& matching, v1::Evaluation& response) {
  *response.mutable_rule_report() = WriteRuleReport(audit, matching.stated_extra_seats);
  WarnOfBreaches(response.rule_report(), *response.mutable_warnings());
  WarnOfOtherClosures(audit.round(), matching.other_closures, *response.mutable_warnings());
  for (const v1::Breach& breach : response.rule_report().breaches()) {
    if (breach.kind() != v1::BREACH_KIND_EXCLUSIVE_SEATS_TAKEN) continue;
    response.mutable_statistics()->set_stable(false);
  }
}

}  // namespace

absl::StatusOr<v1::Evaluation> Evaluate(const LoadedMarket& loaded, const LoadedMatching& matching,
                                        const v1::EvaluateRequest& request, Work& work) {
  Faults faults;
  const double nu = ReadNu(request, faults);
  const int32_t most =
      request.has_max_blocking_pairs() ? request.max_blocking_pairs() : kDefaultBlockingPairs;
  CheckNotNegative("max_blocking_pairs", most, faults);
  const Scenarios scenarios = loaded.ScenariosFor(request, faults);
  RETURN_IF_ERROR(faults.ToStatus());

  v1::Evaluation response;
  WarnOfMisfit(matching, Reliance::kSameOptions, *response.mutable_warnings());
  WriteWarnings(loaded.summary(), scenarios, {.balance_of_sides = true, .leave_model = true},
                *response.mutable_warnings());
  const Market& market = loaded.market();
  const Round round(market, matching.departures);
  ASSIGN_OR_RETURN(const Appraisal appraisal,
                   loaded.mechanism().Appraise(round, matching.matching, scenarios, nu, work));
  *response.mutable_score() = WriteScore(appraisal, nu);
  const Audit audit(round, matching.matching);
  const Instabilities instabilities = audit.FindInstabilities();
  *response.mutable_statistics() = WriteStatistics(audit, instabilities);
  WriteUnplaced(round, matching.matching, *response.mutable_unplaced());
  WriteBlockingPairs(market, instabilities, most, *response.mutable_blocking_pairs());
  WriteFirstPairs(market, instabilities.unacceptable_pairs, most,
                  *response.mutable_unacceptable_pairs());
  for (Agent program = 0; program < market.programs().size(); ++program) {
    if (audit.empty_seats(program) == 0) continue;
    v1::Vacancy& vacancy = *response.add_vacancies();
    vacancy.set_program(market.program_ids().id(program));
    vacancy.set_empty_seat_count(audit.empty_seats(program));
  }
  for (const auto& [program, seats] : audit.FindExtraSeats()) {
    v1::Excess& excess = *response.add_excesses();
    excess.set_program(market.program_ids().id(program));
    excess.set_extra_seat_count(seats);
  }
  if (HasRulesOrGroups(market)) AuditRules(audit, matching, response);
  return response;
}

absl::StatusOr<v1::Risk> AssessRisk(const LoadedMarket& loaded, const LoadedMatching& matching,
                                    const v1::AssessRiskRequest& request, Work& work) {
  Faults faults;
  const int32_t most = request.has_max_agents() ? request.max_agents() : kDefaultRiskAgents;
  CheckNotNegative("max_agents", most, faults);
  const Scenarios scenarios = loaded.ScenariosFor(request, faults);
  const Round round(loaded.market(), matching.departures);
  const RepairOptions options = ReadRepairOptions(request.policy(), request.waiting_order(),
                                                  loaded.mechanism(), matching, faults);
  faults.Append(loaded.mechanism().ObjectionsTo(options, round));
  RETURN_IF_ERROR(faults.ToStatus());

  ASSIGN_OR_RETURN(const Risk risk,
                   loaded.mechanism().AssessRisk(options, round, matching, scenarios, work));
  v1::Risk response = WriteRisk(round, matching.matching, risk, most);
  if (options.policy == RepairPolicy::kWaitingList) {
    response.set_waiting_order(WriteWaitingOrder(options.order()));
    WarnOfOrderNotKept(loaded.market(), options.order(), *response.mutable_warnings());
  } else if (matching.has_extra_seats) {
    AddWarning(v1::WARNING_KIND_PLACES_TAKEN_AWAY,
               "This policy takes extra seats back from those who hold them. The waiting-list "
               "policy would not.",
               *response.mutable_warnings());
  }
  WarnOfOtherClosures(round, matching.other_closures, *response.mutable_warnings());
  WarnOfMisfit(matching, RelianceOf(options.policy), *response.mutable_warnings(), options.order());
  // Where there is no robust goal, to reoptimize is to run the match again, whatever it costs.
  const bool seeks_least_cost = options.policy == RepairPolicy::kReoptimize &&
                                loaded.mechanism().default_goal() == Goal::kRobust;
  WriteWarnings(loaded.summary(), scenarios,
                {.balance_of_sides = seeks_least_cost, .leave_model = true},
                *response.mutable_warnings());
  return response;
}

}  // namespace steadymatch::server
