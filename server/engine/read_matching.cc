#include "steadymatch/server/engine/read_matching.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/read.h"

namespace steadymatch::server {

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

LoadedMatching LoadedMatchingOf(const Audit& audit) {
  return {Publication(audit.round(), audit.matching()), audit.round().departures(),
          audit.IsStableUnderTieBreak()};
}

size_t LoadedMatching::MemoryBytes() const {
  constexpr size_t kMapNodeBytes = 48;
  return Publication::MemoryBytes() +
         BytesOf(departures.applicants, departures.programs, departures.settled) +
         kMapNodeBytes * departures.capacities.size();
}

absl::StatusOr<LoadedMatching> LoadMatching(const LoadedMarket& loaded_market,
                                            const v1::Matching& matching,
                                            const std::string& field) {
  RETURN_IF_ERROR(CheckWhole(matching, field));
  const Market& market = loaded_market.market();
  Faults faults;
  const Round round(market, ReadDepartures(matching.departures(), field + ".departures",
                                           RostersOf(market), faults));
  const SeatsByProgram allowed =
      ReadSeats(matching.extra_seats(), field + ".extra_seats", market.program_ids(), faults);
  Matching places(market.applicants().size(), kUnplaced);
  for (int i = 0; i < matching.assignments_size(); ++i) {
    if (const absl::Status placed = Place(round, matching.assignments(i), places); !placed.ok()) {
      faults.Add(absl::StrCat(field, ".assignments[", i, "]"), std::string(placed.message()));
    }
  }
  const Audit audit(round, places);
  for (const std::string& excess : audit.FindExcesses(allowed)) {
    faults.Add(field + ".assignments", excess);
  }
  RETURN_IF_ERROR(faults.ToStatus());
  LoadedMatching loaded = LoadedMatchingOf(audit);
  loaded.has_extra_seats = !audit.FindExtraSeats().empty();
  if (!matching.unplaced().empty() || matching.has_statistics()) {
    loaded.unnamed_applicants =
        std::max<int32_t>(std::ssize(places) - std::ssize(round.departures().applicants) -
                              matching.assignments_size() - matching.unplaced_size(),
                          0);
  }
  return loaded;
}

}  // namespace steadymatch::server
