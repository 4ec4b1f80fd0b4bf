#include "steadymatch/server/engine/read/read_matching.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/server/engine/closures.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/misfit.h"
#include "steadymatch/server/engine/read/read.h"
#include "steadymatch/server/engine/write/write_rules.h"

namespace steadymatch::server {
namespace {

absl::Status CheckExclusiveSeats(const Audit& audit, const SeatsByProgram& allowed,
                                 const std::string& field) {
  Faults faults;
  for (const Breach& breach : FindExclusiveSeatsTaken(audit, allowed)) {
    faults.Add(field + ".assignments", Describe(audit, breach));
  }
  return faults.ToStatus();
}

}  // namespace

absl::Status CheckWhole(const v1::Matching& matching, const std::string& field) {
  if (!matching.partial()) return absl::OkStatus();
  return InvalidField(field + ".partial",
                      "this is a list of changes or a listing, without the assignments; give the "
                      "whole matching or its saved name");
}

absl::Status Place(const Round& round, const v1::Assignment& assignment, Matching& matching) {
  const Roster& applicants = round.market().applicant_ids();
  const Roster& programs = round.market().program_ids();
  const std::optional<Agent> applicant = applicants.Find(assignment.applicant());
  const std::optional<Agent> program = programs.Find(assignment.program());
  if (!applicant) return absl::InvalidArgumentError(applicants.Unknown(assignment.applicant()));
  if (!program) return absl::InvalidArgumentError(programs.Unknown(assignment.program()));
  if (matching[*applicant] != kUnplaced) {
    return absl::InvalidArgumentError(applicants.Describe(*applicant) +
                                      " is assigned more than once");
  }
  ASSIGN_OR_RETURN(matching[*applicant], FindFeasiblePair(round, *applicant, *program));
  return absl::OkStatus();
}

LoadedMatching LoadedMatchingOf(const Audit& audit, bool is_first_round) {
  LoadedMatching loaded = {Publication(audit.round(), audit.matching()), audit.round().departures(),
                           audit.IsStableUnderTieBreak()};
  if (!loaded.stable_under_tie_break) loaded.misfit = FindMisfit(audit, is_first_round);
  return loaded;
}

size_t LoadedMatching::MemoryBytes() const {
  constexpr size_t kMapNodeBytes = 48;
  return Publication::MemoryBytes() +
         BytesOf(departures.applicants, departures.programs, departures.settled, other_closures) +
         kMapNodeBytes * (departures.capacities.size() + stated_extra_seats.size());
}

absl::StatusOr<LoadedMatching> LoadMatching(const LoadedMarket& loaded_market,
                                            const v1::Matching& matching, const std::string& field,
                                            MatchingUse use) {
  RETURN_IF_ERROR(CheckWhole(matching, field));
  const Market& market = loaded_market.market();
  Faults faults;
  const Round stated(market, ReadDepartures(matching.departures(), field + ".departures",
                                            RostersOf(market), faults));
  const SeatsByProgram allowed =
      ReadSeats(matching.extra_seats(), field + ".extra_seats", market.program_ids(), faults);
  Matching places(market.applicants().size(), kUnplaced);
  for (int i = 0; i < matching.assignments_size(); ++i) {
    if (const absl::Status placed = Place(stated, matching.assignments(i), places); !placed.ok()) {
      faults.Add(absl::StrCat(field, ".assignments[", i, "]"), std::string(placed.message()));
    }
  }
  Departures departures = stated.departures();
  // In a later round, leavers may have emptied a program.
  std::vector<Agent> other_closures = KeepOwnSettlement(
      market, places, allowed,
      departures.empty() ? EmptyProgram::kIsClosedForCause : EmptyProgram::kIsOpen, departures);
  const Round round(market, std::move(departures));
  const Audit audit(round, places);
  for (const std::string& excess : audit.FindExcesses(allowed)) {
    faults.Add(field + ".assignments", excess);
  }
  RETURN_IF_ERROR(faults.ToStatus());
  if (use != MatchingUse::kAuditOnly) RETURN_IF_ERROR(CheckExclusiveSeats(audit, allowed, field));
  const bool is_first_round = stated.departures().empty() && !matching.has_amendment();
  LoadedMatching loaded = LoadedMatchingOf(audit, is_first_round);
  loaded.stated_extra_seats = allowed;
  loaded.other_closures = std::move(other_closures);
  loaded.has_extra_seats = audit.WithExtraSeatsAsCapacity() != round.departures();
  if (!matching.unplaced().empty() || matching.has_statistics()) {
    loaded.unnamed_applicants =
        std::max<int32_t>(std::ssize(places) - std::ssize(round.departures().applicants) -
                              matching.assignments_size() - matching.unplaced_size(),
                          0);
  }
  return loaded;
}

}  // namespace steadymatch::server
