// Rematch, and the description of a caller's own matching.

#include <cmath>
#include <optional>

#include "absl/strings/str_format.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/market/changes.h"
#include "steadymatch/core/relaxed/relaxed.h"
#include "steadymatch/core/stable/best_stable.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/request_fields.h"
#include "steadymatch/server/engine/write_results.h"

namespace steadymatch::server {
namespace {

// The most that a pair can cost: both sides at the largest cost, squared and weighted.
constexpr double kMaxMovePenalty = 2 * kMaxWeight * kMaxCost * kMaxCost;

std::optional<double> ReadMovePenalty(const v1::RematchRequest& request, Faults& faults) {
  if (!request.has_move_penalty()) return std::nullopt;
  const double penalty = request.move_penalty();
  if (request.policy() != v1::REMATCH_POLICY_RELAXED) {
    faults.Add("move_penalty", "needs the relaxed policy");
  } else if (std::isnan(penalty) || penalty < 0 || penalty > kMaxMovePenalty) {
    faults.Add("move_penalty",
               absl::StrFormat("is %.15g, but a penalty is a number from 0 to %g; to forbid moves, "
                               "leave it out",
                               penalty, kMaxMovePenalty));
  }
  return penalty;
}

absl::StatusOr<Matching> Repair(const PreparedMarket& prepared, const Matching& published,
                                const Departures& departures, v1::RematchPolicy policy,
                                std::optional<double> move_penalty, Work& work) {
  const Market& market = prepared.market();
  work.BeginStage("Repairing the matching");
  switch (policy) {
    case v1::REMATCH_POLICY_REOPTIMIZE:
      return prepared.Optimum(departures, work);
    case v1::REMATCH_POLICY_RELAXED:
      return RematchRelaxed(market, published, departures, move_penalty, work);
    default:
      return FewestMoves(market, FindLattice(market, departures), published, work);
  }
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
  return WriteMatching(market.market(), matching.matching, matching.departures);
}

v1::Statistics DescribeStatistics(const LoadedMarket& market, const LoadedMatching& matching) {
  return WriteStatistics(market.market(), matching.matching, matching.departures);
}

absl::StatusOr<v1::Matching> Rematch(const LoadedMarket& loaded, const LoadedMatching& published,
                                     const v1::RematchRequest& request, Work& work) {
  const Market& market = loaded.market();
  Faults faults;
  CheckEnum("policy", request.policy(), faults);
  const std::optional<double> move_penalty = ReadMovePenalty(request, faults);
  const Departures departures =
      Combine(published.departures,
              ReadDepartures(request.departures(), "departures", RostersOf(market), faults));
  RETURN_IF_ERROR(faults.ToStatus());
  ASSIGN_OR_RETURN(const Matching repaired,
                   Repair(loaded.prepared(), published.matching, departures, request.policy(),
                          move_penalty, work));

  const bool whole = !request.changes_only() || !request.matching_id().empty();
  v1::Matching response = whole ? WriteMatching(market, repaired, departures) : v1::Matching();
  WriteChanges(market, ChangesBetween(market, published.matching, repaired, departures), response);
  if (whole) {
    response.mutable_score()->set_objective(response.statistics().social_cost() +
                                            move_penalty.value_or(0) * response.move_count());
  } else {
    if (!departures.empty()) *response.mutable_departures() = WriteDepartures(market, departures);
    response.set_partial(true);
  }
  if (!published.stable && request.policy() != v1::REMATCH_POLICY_RELAXED) {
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
