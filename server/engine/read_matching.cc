// LoadMatching: checks a caller's matching against its market.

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
namespace {

// Places the pair, or says why that cannot be.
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

}  // namespace

size_t LoadedMatching::MemoryBytes() const {
  constexpr size_t kMapNodeBytes = 48;
  return BytesOf(matching, departures.applicants, departures.programs) +
         kMapNodeBytes * departures.capacities.size();
}

absl::StatusOr<LoadedMatching> LoadMatching(const LoadedMarket& loaded_market,
                                            const v1::Matching& matching,
                                            const std::string& field) {
  if (matching.partial()) {
    return InvalidField(field + ".partial",
                        "this is a list of changes or a listing, without the assignments; give the "
                        "whole matching or its saved name");
  }
  const Market& market = loaded_market.market();
  Faults faults;
  LoadedMatching loaded{
      Matching(market.applicants().size(), kUnplaced),
      ReadDepartures(matching.departures(), field + ".departures", RostersOf(market), faults)};
  const Round round(market, loaded.departures);
  for (int i = 0; i < matching.assignments_size(); ++i) {
    if (const absl::Status placed = Place(round, matching.assignments(i), loaded.matching);
        !placed.ok()) {
      faults.Add(absl::StrCat(field, ".assignments[", i, "]"), std::string(placed.message()));
    }
  }
  const Audit audit(round, loaded.matching);
  for (const std::string& excess : audit.FindExcesses()) faults.Add(field + ".assignments", excess);
  RETURN_IF_ERROR(faults.ToStatus());
  loaded.stable_under_tie_break = audit.IsStableUnderTieBreak();
  return loaded;
}

}  // namespace steadymatch::server
