// Rematch, and the description of a caller's own matching.

#include <cmath>

#include "absl/strings/str_format.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/changes.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/request_fields.h"
#include "steadymatch/server/engine/write_results.h"

namespace steadymatch::server {
namespace {

// The most that a pair can cost: both sides at the largest cost, squared and weighted.
constexpr double kMaxMovePenalty = 2 * kMaxWeight * kMaxCost * kMaxCost;

RepairPolicy ReadPolicy(v1::RematchPolicy policy, Faults& faults) {
  switch (policy) {
    case v1::REMATCH_POLICY_UNSPECIFIED:
    case v1::REMATCH_POLICY_FEWEST_MOVES:
      return RepairPolicy::kFewestMoves;
    case v1::REMATCH_POLICY_REOPTIMIZE:
      return RepairPolicy::kReoptimize;
    case v1::REMATCH_POLICY_RELAXED:
      return RepairPolicy::kRelaxed;
    default:
      AddUnknownValueFault("policy", policy, faults);
      return {};
  }
}

RepairOptions ReadRepairOptions(const v1::RematchRequest& request, const Mechanism& mechanism,
                                Faults& faults) {
  RepairOptions options = {.policy = ReadPolicy(request.policy(), faults)};
  if (request.has_move_penalty()) options.move_penalty = request.move_penalty();
  const Faults objections = mechanism.ObjectionsTo(options);
  faults.Append(objections);
  const double penalty = request.move_penalty();
  if (objections.empty() && (std::isnan(penalty) || penalty < 0 || penalty > kMaxMovePenalty)) {
    faults.Add("move_penalty",
               absl::StrFormat("is %.15g, but a penalty is a number from 0 to %g; to forbid moves, "
                               "leave it out",
                               penalty, kMaxMovePenalty));
  }
  return options;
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
  response.mutable_changes()->Reserve(static_cast<int>(changes.size()));
  for (const Change& change : changes) {
    v1::Change& written = *response.add_changes();
    written.set_applicant(market.applicant_ids().id(change.applicant));
    if (change.from != kUnplaced) written.set_from_program(ProgramId(market, change.from));
    if (change.to != kUnplaced) written.set_to_program(ProgramId(market, change.to));
    written.set_kind(WriteChangeKind(change.kind));
    if (change.kind == ChangeKind::kMoved) response.set_move_count(response.move_count() + 1);
  }
}

}  // namespace

v1::Matching DescribeMatching(const LoadedMarket& market, const LoadedMatching& matching) {
  return WriteMatching(Round(market.market(), matching.departures), matching.matching);
}

v1::Statistics DescribeStatistics(const LoadedMarket& market, const LoadedMatching& matching) {
  return WriteStatistics(Round(market.market(), matching.departures), matching.matching);
}

absl::StatusOr<v1::Matching> Rematch(const LoadedMarket& loaded, const LoadedMatching& published,
                                     const v1::RematchRequest& request, Work& work) {
  const Market& market = loaded.market();
  Faults faults;
  const RepairOptions options = ReadRepairOptions(request, loaded.mechanism(), faults);
  const Departures latest =
      ReadDepartures(request.departures(), "departures", RostersOf(market), faults);
  RETURN_IF_ERROR(faults.ToStatus());
  const Round round(market, Combine(published.departures, latest));
  ASSIGN_OR_RETURN(const Matching repaired,
                   loaded.mechanism().Repair(options, round, published.matching, work));

  const bool whole = !request.changes_only() || !request.matching_id().empty();
  v1::Matching response = whole ? WriteMatching(round, repaired) : v1::Matching();
  WriteChanges(market, ChangesBetween(round, published.matching, repaired), response);
  if (whole) {
    response.mutable_score()->set_objective(response.statistics().social_cost() +
                                            options.move_penalty.value_or(0) *
                                                response.move_count());
  } else {
    WriteDepartures(round, response);
    response.set_partial(true);
  }
  if (!published.stable_under_tie_break && RestoresStability(options.policy)) {
    WarnOfUnstableInput(*response.mutable_warnings());
  }
  for (const v1::Warning& warning : loaded.summary().warnings()) {
    if (warning.kind() == v1::WARNING_KIND_ONE_SIDED_ENTRIES) *response.add_warnings() = warning;
  }
  return response;
}

void KeepChangesOnly(v1::Matching& matching) {
  matching.clear_assignments();
  matching.clear_unplaced();
  matching.clear_score();
  matching.clear_statistics();
  matching.set_partial(true);
}

}  // namespace steadymatch::server
