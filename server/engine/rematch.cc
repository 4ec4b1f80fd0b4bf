// Rematch, and the description of a caller's own matching.

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/changes.h"
#include "steadymatch/server/engine/amendment.h"
#include "steadymatch/server/engine/closures.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/misfit.h"
#include "steadymatch/server/engine/read/repair_options.h"
#include "steadymatch/server/engine/write/write_results.h"
#include "steadymatch/server/engine/write/write_searches.h"

namespace steadymatch::server {
namespace {

// The most that a pair can cost: both sides at the largest cost, squared and weighted.
constexpr double kMaxMovePenalty = 2 * kMaxWeight * kMaxCost * kMaxCost;

void CheckMovePenalty(double penalty, Faults& faults) {
  if (penalty >= 0 && penalty <= kMaxMovePenalty) return;
  faults.Add("move_penalty",
             absl::StrFormat("is %.15g, but a penalty is a number from 0 to %g; to forbid moves, "
                             "leave it out",
                             penalty, kMaxMovePenalty));
}

v1::ChangeKind WriteChangeKind(ChangeKind kind) {
  switch (kind) {
    case ChangeKind::kMoved:
      return v1::CHANGE_KIND_MOVED;
    case ChangeKind::kPlaced:
      return v1::CHANGE_KIND_PLACED;
    case ChangeKind::kDisplaced:
      return v1::CHANGE_KIND_DISPLACED;
    case ChangeKind::kLeft:
      return v1::CHANGE_KIND_LEFT;
  }
  return v1::CHANGE_KIND_UNSPECIFIED;
}

void WriteChanges(const Market& market, const std::vector<Change>& changes,
                  v1::Matching& response) {
  const Roster& programs = market.program_ids();
  response.mutable_changes()->Reserve(static_cast<int>(changes.size()));
  for (const Change& change : changes) {
    v1::Change& written = *response.add_changes();
    written.set_applicant(market.applicant_ids().id(change.applicant));
    if (change.from != kUnplaced) written.set_from_program(programs.id(change.from_program));
    if (change.to != kUnplaced) written.set_to_program(programs.id(change.to_program));
    written.set_kind(WriteChangeKind(change.kind));
    if (change.kind == ChangeKind::kMoved) response.set_move_count(response.move_count() + 1);
    if (IsTiedMove(market, change)) response.set_tied_move_count(response.tied_move_count() + 1);
  }
}

void WarnOfUnsettled(const Market& market, const std::vector<Agent>& unsettled,
                     Warnings& warnings) {
  if (unsettled.empty()) return;
  AddWarning(v1::WARNING_KIND_SETTLED_DISPLACED,
             absl::StrCat("The settled ", market.applicant_ids().Describe(unsettled.front()),
                          " has lost the place, and so takes offers again",
                          AndOthers(std::ssize(unsettled) - 1), "."),
             warnings);
}

void WarnOfUnnamedApplicants(const LoadedMatching& published, Warnings& warnings) {
  if (published.unnamed_applicants == 0) return;
  AddWarning(v1::WARNING_KIND_UNNAMED_APPLICANTS,
             absl::StrCat("The matching does not name ", published.unnamed_applicants,
                          " of the market's applicants, who count as unplaced and may get a place. "
                          "An amended rematch lists them."),
             warnings);
}

void WarnOfPlacesTakenAway(const Round& round, const Matching& published, const Matching& repaired,
                           const std::vector<Change>& changes, Warnings& warnings) {
  const int64_t count = std::ranges::count_if(changes, [&](const Change& change) {
    return IsMoveForTheWorse(round, published, repaired, change);
  });
  if (count == 0) return;
  AddWarning(v1::WARNING_KIND_PLACES_TAKEN_AWAY,
             absl::StrCat("This policy takes the place of ", count,
                          count == 1 ? " applicant" : " applicants",
                          " away, for a worse one or none. The waiting-list policy would not."),
             warnings);
}

// `amendment` is null unless the request is amended.
absl::StatusOr<v1::Matching> Repair(const LoadedMarket& loaded, const LoadedMatching& published,
                                    const Amendment* amendment, const v1::RematchRequest& request,
                                    Work& work) {
  const Market& market = loaded.market();
  Faults faults;
  RepairOptions options = ReadRepairOptions(request.policy(), request.waiting_order(),
                                            loaded.mechanism(), published, faults);
  if (request.has_move_penalty()) options.move_penalty = request.move_penalty();
  const Departures latest = ReadDepartures(request.departures(), "departures", RostersOf(market),
                                           faults, amendment ? amendment->gone : BySide<IdSet>());
  Departures departures = Combine(published.departures, latest);
  const std::vector<Agent> unsettled = Unsettle(departures, [&](Agent applicant) {
    const Entry place = published.matching[applicant];
    if (place == kUnplaced) return amendment != nullptr && amendment->is_displaced[applicant];
    return departures.leavers().Include(Role::kProgram, market.ProgramOf(place));
  });
  const Round round(market, std::move(departures));
  faults.Append(loaded.mechanism().ObjectionsTo(options, round));
  if (options.policy == RepairPolicy::kRelaxed) CheckMovePenalty(request.move_penalty(), faults);
  RETURN_IF_ERROR(faults.ToStatus());
  ASSIGN_OR_RETURN(const Match match, loaded.mechanism().Repair(options, round, published, work));
  const Matching& repaired = match.matching;

  // Only an audit of the whole can warn of a breach.
  const bool whole =
      !request.changes_only() || !request.matching_id().empty() || !market.rules().in_use.empty();
  v1::Matching response = whole ? WriteMatching(round, repaired) : v1::Matching();
  const std::vector<Change> changes = ChangesBetween(round, published.matching, repaired);
  WriteChanges(market, changes, response);
  if (whole) {
    response.mutable_score()->set_objective(response.statistics().social_cost() +
                                            options.move_penalty.value_or(0) *
                                                response.move_count());
  } else {
    WriteDepartures(round, response);
    WriteExtraSeats(market, ExtraSeatsAfter(round, published, changes), response);
    response.set_partial(true);
  }

  AddCoupleSearch(match.search, market, response);
  Warnings& warnings = *response.mutable_warnings();
  Reliance reliance = RelianceOf(options.policy);
  if (amendment != nullptr) {
    WriteAmendment(*amendment, round, latest, response);
    reliance = std::min(reliance, Reliance::kWaitingLists);  // An amendment may unsettle anyone.
  }
  WarnOfMisfit(published, reliance, warnings, options.order());
  WarnOfOrderNotKept(market, options.order(), warnings);
  if (amendment != nullptr || published.has_extra_seats || !latest.capacities.empty()) {
    WarnOfPlacesTakenAway(round, published.matching, repaired, changes, warnings);
  }
  WarnOfUnsettled(market, unsettled, warnings);
  WarnOfOtherClosures(round, published.other_closures, warnings);
  WarnOfUnnamedApplicants(published, warnings);
  WarnOfOneSidedEntries(market, warnings);
  return response;
}

}  // namespace

v1::Matching DescribeMatching(const LoadedMarket& market, const LoadedMatching& matching) {
  const Round round(market.market(), matching.departures);
  v1::Matching written = WriteMatching(round, matching.matching);
  WarnOfMisfit(matching, Reliance::kSameOptions, *written.mutable_warnings());
  WarnOfOtherClosures(round, matching.other_closures, *written.mutable_warnings());
  return written;
}

v1::Statistics DescribeStatistics(const LoadedMarket& market, const LoadedMatching& matching) {
  return WriteStatistics(Round(market.market(), matching.departures), matching.matching);
}

absl::StatusOr<v1::Matching> Rematch(const LoadedMarket& loaded, const LoadedMatching& published,
                                     const v1::RematchRequest& request, Work& work) {
  return Repair(loaded, published, /*amendment=*/nullptr, request, work);
}

absl::StatusOr<v1::Matching> RematchAmended(const LoadedMarket& loaded,
                                            const v1::Matching& published, const std::string& field,
                                            const v1::RematchRequest& request, Work& work) {
  ASSIGN_OR_RETURN(const Amendment amendment, CarryOver(loaded.market(), published, field));
  return Repair(loaded, amendment.carried, &amendment, request, work);
}

void KeepChangesOnly(v1::Matching& matching) {
  matching.clear_assignments();
  matching.clear_unplaced();
  matching.clear_score();
  matching.clear_statistics();
  matching.clear_rule_report();
  matching.clear_blocking_pairs();
  matching.set_partial(true);
}

}  // namespace steadymatch::server
