#include "steadymatch/server/engine/amendment.h"

#include <algorithm>
#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/engine/closures.h"
#include "steadymatch/server/engine/misfit.h"
#include "steadymatch/server/engine/read/read_matching.h"
#include "steadymatch/server/engine/write/write_results.h"

namespace steadymatch::server {
namespace {

// Looks the published matching's ids up, and notes which of them the market has and lacks.
class Census {
 public:
  explicit Census(const Market& market) : market_(market), is_named_(market.applicants().size()) {}

  // An id that is newly found missing is added to `removed`, unless that is null.
  std::optional<Agent> Find(Role role, const std::string& id, Repeated<std::string>* removed) {
    const std::optional<Agent> agent = market_.ids(role).Find(id);
    if (agent && role == Role::kApplicant) is_named_[*agent] = true;
    if (!agent && gone_[role].insert(id).second && removed != nullptr) *removed->Add() = id;
    return agent;
  }

  void FindAllOf(const v1::Departures& departures) {
    for (const std::string& id : departures.applicants()) Find(Role::kApplicant, id, nullptr);
    for (const std::string& id : departures.programs()) Find(Role::kProgram, id, nullptr);
  }

  void WriteUnnamed(Repeated<std::string>& ids) const {
    for (Agent applicant = 0; applicant < std::ssize(is_named_); ++applicant) {
      if (!is_named_[applicant]) *ids.Add() = market_.applicant_ids().id(applicant);
    }
  }

  const BySide<IdSet>& gone() const { return gone_; }

 private:
  const Market& market_;
  std::vector<bool> is_named_;
  BySide<IdSet> gone_;
};

// By assignment; none for a pair that carries over.
std::vector<std::optional<BrokenPair>> FindBrokenPairs(const Market& market,
                                                       const v1::Matching& published,
                                                       Census& census, v1::Amendment& report) {
  std::vector<std::optional<BrokenPair>> broken;
  for (const v1::Assignment& pair : published.assignments()) {
    const std::optional<Agent> applicant =
        census.Find(Role::kApplicant, pair.applicant(), report.mutable_removed_applicants());
    const std::optional<Agent> program =
        census.Find(Role::kProgram, pair.program(), report.mutable_removed_programs());
    std::optional<BrokenPair>& verdict = broken.emplace_back();
    if (!applicant) {
      verdict = {&pair, applicant, v1::CHANGE_KIND_LEFT};
    } else if (!program) {
      verdict = {&pair, applicant, v1::CHANGE_KIND_DISPLACED};
    } else if (!market.FindPair(*applicant, *program)) {
      verdict = {&pair, applicant, v1::CHANGE_KIND_RELEASED};
      *report.add_released_pairs() = pair;
    }
  }
  return broken;
}

SeatsByProgram ExtraSeatsOf(const v1::Matching& published, const Market& market) {
  SeatsByProgram extra;
  for (const auto& [id, seats] : published.extra_seats()) {
    if (const std::optional<Agent> program = market.program_ids().Find(id))
      extra[*program] = std::max(seats, 0);
  }
  return extra;
}

// A placed applicant whose pair is broken looks unplaced to the repair, so her change is rewritten.
void AddBrokenPairs(const Amendment& amendment, const Round& round, v1::Matching& response) {
  const Roster& ids = round.market().applicant_ids();
  std::map<Agent, v1::Change> changes;
  for (v1::Change& change : *response.mutable_changes()) {
    const Agent applicant = *ids.Find(change.applicant());
    changes[applicant] = std::move(change);
  }
  Agent next_after_all = ids.size();
  for (const auto& [pair, applicant, kind] : amendment.broken) {
    v1::Change& change = changes[applicant ? *applicant : next_after_all++];
    change.set_applicant(pair->applicant());
    change.set_from_program(pair->program());
    const bool has_left = applicant && round.HasLeft(Role::kApplicant, *applicant);
    change.set_kind(has_left ? v1::CHANGE_KIND_LEFT : kind);
  }
  response.clear_changes();
  for (auto& [applicant, change] : changes) *response.add_changes() = std::move(change);
}

void WarnOfDoubts(const Amendment& amendment, const Round& round, const Departures& latest,
                  Warnings& warnings) {
  const Market& market = round.market();
  const Matching& carried = amendment.carried.matching;
  const int64_t kept = std::ssize(carried) - std::ranges::count(carried, kUnplaced);
  const int64_t broken = std::ssize(amendment.broken);
  if (broken > kept) {
    AddWarning(v1::WARNING_KIND_DOUBTFUL_AMENDMENT,
               absl::StrCat("The amendment breaks ", broken, " of the ", broken + kept,
                            " published pairs. Check that this is the right market, and that its "
                            "ids are the same as before."),
               warnings);
  }
  std::vector<Agent> overridden;
  for (const auto& [program, capacity] : amendment.carried.departures.capacities) {
    if (capacity != market.programs().capacity[program] && !latest.capacities.contains(program) &&
        !round.HasLeft(Role::kProgram, program) &&
        !std::ranges::binary_search(amendment.carried.other_closures, program)) {
      overridden.push_back(program);
    }
  }
  if (overridden.empty()) return;
  const Agent first = overridden.front();
  AddWarning(v1::WARNING_KIND_DOUBTFUL_AMENDMENT,
             absl::StrCat("The ", market.program_ids().Describe(first), " keeps its capacity of ",
                          round.capacity(Role::kProgram, first),
                          " from an earlier round, though the amended market says ",
                          market.programs().capacity[first], AndOthers(std::ssize(overridden) - 1),
                          ". If that is not meant, give this round a new capacity for it."),
             warnings);
}

}  // namespace

absl::StatusOr<Amendment> CarryOver(const Market& market, const v1::Matching& published,
                                    const std::string& field) {
  RETURN_IF_ERROR(CheckWhole(published, field));

  // Step 1: find who is gone. Earlier leavers come first, since their removal is no news.
  Census census(market);
  v1::Amendment report;
  const v1::Departures& earlier = published.departures();
  census.FindAllOf(earlier);
  const std::vector<std::optional<BrokenPair>> verdicts =
      FindBrokenPairs(market, published, census, report);
  for (const auto* ids : {&published.unplaced(), &earlier.settled()}) {
    for (const std::string& id : *ids) {
      census.Find(Role::kApplicant, id, report.mutable_removed_applicants());
    }
  }
  for (const auto& [id, capacity] : earlier.capacities()) census.Find(Role::kProgram, id, nullptr);
  census.WriteUnnamed(*report.mutable_added_applicants());

  // Step 2: read the rest as any matching is read, but for the capacities.
  Faults faults;
  Departures departures =
      ReadDepartures(earlier, field + ".departures", RostersOf(market), faults, census.gone());
  const Round round(market, departures);
  Matching places(market.applicants().size(), kUnplaced);
  std::vector<BrokenPair> broken;
  IdSet assigned;
  for (int i = 0; i < published.assignments_size(); ++i) {
    const v1::Assignment& pair = published.assignments(i);
    absl::Status placed;
    if (!assigned.insert(pair.applicant()).second) {
      placed = absl::InvalidArgumentError(
          absl::StrCat("applicant ", Quoted(pair.applicant()), " is assigned more than once"));
    } else if (verdicts[i]) {
      broken.push_back(*verdicts[i]);
    } else {
      placed = Place(round, pair, places);
    }
    if (placed.ok()) continue;
    faults.Add(absl::StrCat(field, ".assignments[", i, "]"), std::string(placed.message()));
  }
  RETURN_IF_ERROR(faults.ToStatus());

  // Step 3: whoever has lost her place waits again.
  std::vector<bool> is_displaced(places.size());
  for (const BrokenPair& pair : broken) {
    if (pair.applicant) is_displaced[*pair.applicant] = true;
  }
  std::vector<Agent> other_closures = KeepOwnSettlement(
      market, places, ExtraSeatsOf(published, market), EmptyProgram::kIsClosed, departures);
  const Departures before_unsettling = departures;
  Unsettle(departures, [&](Agent applicant) -> bool { return is_displaced[applicant]; });
  const Round unsettled(market, std::move(departures));
  LoadedMatching carried = LoadedMatchingOf(Audit(unsettled, places), /*is_first_round=*/false);
  if (carried.misfit != Misfit::kNone) {
    // Those who only now begin to wait had no part in the lottery's decisions.
    std::vector<bool> begins_to_wait = is_displaced;
    for (const std::string& id : report.added_applicants())
      begins_to_wait[*market.applicant_ids().Find(id)] = true;
    Departures left_out;
    for (Agent applicant = 0; applicant < std::ssize(places); ++applicant) {
      if (begins_to_wait[applicant]) left_out.settled.push_back(applicant);
    }
    const Round without_them(market, Combine(unsettled.departures(), left_out));
    carried.misfit = FindMisfit(Audit(without_them, places), /*is_first_round=*/false);
  }
  carried.departures = before_unsettling;
  carried.other_closures = std::move(other_closures);
  carried.has_extra_seats = std::ranges::any_of(published.extra_seats(),
                                                [](const auto& seats) { return seats.second > 0; });
  return Amendment{std::move(carried), census.gone(), std::move(broken), std::move(is_displaced),
                   std::move(report)};
}

void WriteAmendment(const Amendment& amendment, const Round& round, const Departures& latest,
                    v1::Matching& response) {
  *response.mutable_amendment() = amendment.report;
  AddBrokenPairs(amendment, round, response);
  WarnOfDoubts(amendment, round, latest, *response.mutable_warnings());
}

absl::Status CheckSameLottery(const v1::Market& earlier, const v1::Market& amended) {
  const auto lottery_of = [](const v1::Market& market) {
    const bool is_default = market.tie_break() == v1::TIE_BREAK_UNSPECIFIED;
    const v1::TieBreak tie_break = is_default ? v1::TIE_BREAK_SINGLE_LOTTERY : market.tie_break();
    if (tie_break == v1::TIE_BREAK_LISTED_ORDER) return v1::TieBreak_Name(tie_break);
    return absl::StrCat(v1::TieBreak_Name(tie_break), " with lottery_seed ", market.lottery_seed());
  };
  if (lottery_of(earlier) == lottery_of(amended)) return absl::OkStatus();
  return InvalidField("market", absl::StrCat("has ", lottery_of(amended), ", but ", earlier.name(),
                                             " had ", lottery_of(earlier),
                                             "; an amendment keeps everyone's lottery number"));
}

}  // namespace steadymatch::server
