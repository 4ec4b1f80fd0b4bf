#include "steadymatch/server/engine/write/write_rules.h"

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/spelling.h"
#include "steadymatch/core/round/rule_figures.h"

namespace steadymatch::server {
namespace {

void WriteReserves(const Audit& audit, v1::RuleReport& report) {
  const Market& market = audit.round().market();
  const Rules& rules = market.rules();
  for (Agent program = 0; program < std::ssize(rules.programs); ++program) {
    const std::vector<Reserve>& reserves = rules.of(program).reserves;
    for (Block block = 0; block < std::ssize(reserves); ++block) {
      const FilledBlock& filled = audit.held_seats().block(program, block);
      if (filled.seats == 0) continue;
      v1::ReserveUse& use = *report.add_reserves();
      use.set_program(market.program_ids().id(program));
      use.set_group(rules.group_names[reserves[block].group]);
      use.set_seats(filled.seats);
      use.set_exclusive(reserves[block].exclusive);
      use.set_member_count(filled.members);
      use.set_other_count(filled.others);
    }
  }
}

void WriteGroups(const Audit& audit, v1::RuleReport& report) {
  const std::vector<std::string>& names = audit.round().market().rules().group_names;
  const std::vector<GroupFigures> figures = FiguresByGroup(audit);
  for (size_t group = 0; group < figures.size(); ++group) {
    if (group == names.size() && figures[group].applicants == 0) break;
    v1::GroupOutcome& outcome = *report.add_groups();
    if (group < names.size()) outcome.set_group(names[group]);
    outcome.set_applicant_count(figures[group].applicants);
    outcome.set_placed_count(figures[group].placed);
    outcome.set_first_choice_count(figures[group].first_choices);
    outcome.set_reserved_seat_count(figures[group].in_reserved_seats);
  }
}

void WriteSettlement(const Audit& audit, v1::RuleReport& report) {
  const Market& market = audit.round().market();
  const Roster& ids = market.program_ids();
  for (const auto& [program, demand] : DemandAtClosedPrograms(audit)) {
    v1::ClosedProgram& closed = *report.add_closed_programs();
    closed.set_program(ids.id(program));
    closed.set_min_size(market.rules().of(program).min_size);
    closed.set_wanting_count(demand);
  }
  for (const auto& [giver, seats] : market.settlement().reverted) {
    v1::RevertedSeats& reverted = *report.add_reversions();
    reverted.set_from_program(ids.id(giver));
    reverted.set_to_program(ids.id(market.rules().of(giver).reversion->receiver));
    reverted.set_seats(seats);
  }
}

void WriteCouples(const Audit& audit, v1::CoupleOutcome& outcome) {
  const CoupleFigures figures = FiguresOfCouples(audit);
  outcome.set_couple_count(figures.couples);
  outcome.set_both_placed_count(figures.both_placed);
  outcome.set_one_placed_count(figures.one_placed);
  outcome.set_first_choice_count(figures.first_choices);
}

std::string DescribePlace(const Audit& audit, Agent applicant) {
  const Market& market = audit.round().market();
  const Entry place = audit.matching()[applicant];
  return absl::StrCat(
      Quoted(market.applicant_ids().id(applicant)),
      place == kUnplaced ? " (no place)" : " (at " + Quoted(ProgramId(market, place)) + ")");
}

void WriteBreach(const Audit& audit, const Breach& breach, v1::Breach& written) {
  const Market& market = audit.round().market();
  const Roster& programs = market.program_ids();
  std::string message = Describe(audit, breach) + ".";
  message[0] = absl::ascii_toupper(message[0]);
  written.set_message(std::move(message));
  switch (breach.kind) {
    case BreachKind::kExclusiveSeatsTaken:
      written.set_kind(v1::BREACH_KIND_EXCLUSIVE_SEATS_TAKEN);
      written.set_program(programs.id(breach.agent));
      break;
    case BreachKind::kGuaranteeNotKept:
      written.set_kind(v1::BREACH_KIND_GUARANTEE_NOT_KEPT);
      written.set_applicant(market.applicant_ids().id(breach.agent));
      written.set_program(programs.id(market.rules().GuaranteedProgramOf(breach.agent)));
      break;
    case BreachKind::kBelowMinimum:
      written.set_kind(v1::BREACH_KIND_BELOW_MINIMUM);
      written.set_program(programs.id(breach.agent));
      break;
    case BreachKind::kCapOverloaded:
      written.set_kind(v1::BREACH_KIND_CAP_OVERLOADED);
      written.set_shared_cap(market.rules().shared_cap_ids->id(breach.agent));
      break;
    case BreachKind::kReserveNotKept:
      written.set_kind(v1::BREACH_KIND_RESERVE_NOT_KEPT);
      written.set_applicant(market.applicant_ids().id(breach.denied));
      written.set_program(programs.id(breach.agent));
      break;
    case BreachKind::kPairNotListed:
      written.set_kind(v1::BREACH_KIND_PAIR_NOT_LISTED);
      written.set_applicant(market.applicant_ids().id(breach.agent));
      break;
  }
}

}  // namespace

bool HasRulesOrGroups(const Market& market) {
  return !market.rules().in_use.empty() || !market.rules().group_names.empty();
}

v1::RuleReport WriteRuleReport(const Audit& audit, const SeatsByProgram& allowed) {
  const Market& market = audit.round().market();
  v1::RuleReport report;
  WriteReserves(audit, report);
  WriteGroups(audit, report);
  const GuaranteeFigures guarantees = FiguresOfGuarantees(audit);
  report.set_guaranteed_count(guarantees.guaranteed);
  report.set_guarantee_used_count(guarantees.at_guaranteed_program);
  WriteSettlement(audit, report);
  if (market.rules().Has(Rule::kCouples)) WriteCouples(audit, *report.mutable_couples());
  for (Agent cap = 0; cap < std::ssize(market.rules().shared_caps); ++cap) {
    *report.add_shared_caps() = WriteCapLoad(market, cap, audit.cap_load(cap));
  }
  for (const Breach& breach : FindBreaches(audit, allowed)) {
    WriteBreach(audit, breach, *report.add_breaches());
  }
  return report;
}

v1::SharedCapLoad WriteCapLoad(const Market& market, Agent cap, int32_t load) {
  v1::SharedCapLoad written;
  written.set_shared_cap(market.rules().shared_cap_ids->id(cap));
  written.set_capacity(market.rules().shared_caps[cap].capacity);
  written.set_admitted_count(load);
  return written;
}

std::string Describe(const Audit& audit, const Breach& breach) {
  const Market& market = audit.round().market();
  const Rules& rules = market.rules();
  const Roster& programs = market.program_ids();
  const Agent agent = breach.agent;
  switch (breach.kind) {
    case BreachKind::kExclusiveSeatsTaken:
      return absl::StrCat(programs.Describe(agent),
                          " has given exclusive seats to applicants outside their groups: its "
                          "cohort needs ",
                          audit.seats(agent), " seats, but its capacity is ",
                          audit.round().capacity(Role::kProgram, agent));
    case BreachKind::kGuaranteeNotKept: {
      const Agent program = rules.GuaranteedProgramOf(agent);
      return absl::StrCat(
          market.applicant_ids().Describe(agent), " is guaranteed a place at ",
          programs.Describe(program),
          audit.round().HasLeft(Role::kProgram, program) ? ", which has left, and" : ", but",
          audit.matching()[agent] == kUnplaced ? " has none" : " has a worse one");
    }
    case BreachKind::kBelowMinimum:
      return absl::StrCat(programs.Describe(agent), " runs with ", audit.admitted(agent),
                          ", below its minimum size of ", rules.of(agent).min_size);
    case BreachKind::kCapOverloaded:
      return absl::StrCat(rules.shared_cap_ids->Describe(agent), " has ", audit.cap_load(agent),
                          " applicants, but its capacity is ", rules.shared_caps[agent].capacity);
    case BreachKind::kReserveNotKept:
      return absl::StrCat(programs.Describe(agent), " has a seat for the group ",
                          Quoted(rules.group_names[rules.of(agent).reserves[breach.reserve].group]),
                          " that no member holds, though ",
                          market.applicant_ids().Describe(breach.denied), " wants it");
    case BreachKind::kPairNotListed:
      return absl::StrCat("the couple of ", DescribePlace(audit, agent), " and ",
                          DescribePlace(audit, rules.PartnerOf(agent)),
                          " has a pair that is not on its list");
  }
  return "";
}

void WarnOfBreaches(const v1::RuleReport& report, Warnings& warnings) {
  const Repeated<v1::Breach>& breaches = report.breaches();
  for (auto first = breaches.begin(); first != breaches.end();) {
    const auto end = std::find_if(first, breaches.end(), [&](const v1::Breach& other) {
      return other.kind() != first->kind();
    });
    const std::string& sentence = first->message();
    AddWarning(
        v1::WARNING_KIND_RULE_NOT_KEPT,
        absl::StrCat(sentence.substr(0, sentence.size() - 1), AndOthers(end - first - 1), "."),
        warnings);
    first = end;
  }
}

void WarnOfEmptyGroups(const Market& market, Warnings& warnings) {
  constexpr int kMostNamed = 5;
  const Rules& rules = market.rules();
  std::vector<std::string> with_members;
  std::vector<std::string> without;
  for (size_t group = 0; group < rules.group_names.size(); ++group) {
    (rules.group_sizes[group] > 0 ? with_members : without).push_back(rules.group_names[group]);
  }
  for (int i = 0; i < std::min<int64_t>(std::ssize(without), kMostNamed); ++i) {
    std::optional<std::string_view> nearest = NearestName(without[i], with_members);
    if (with_members.size() == 1) nearest = with_members[0];
    AddWarning(
        v1::WARNING_KIND_EMPTY_GROUP,
        absl::StrCat("Seats are reserved for the group ", Quoted(without[i]),
                     ", but nobody is in it", nearest ? "; the nearest is " + Quoted(*nearest) : "",
                     i + 1 == kMostNamed ? AndOthers(std::ssize(without) - kMostNamed) : "", "."),
        warnings);
  }
}

}  // namespace steadymatch::server
