// LoadMatching: checks a caller's matching against its market.

#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/read.h"

namespace steadymatch::server {
namespace {

// Places the pair, or returns why that cannot be.
std::optional<std::string> TryToPlace(const Market& market, const v1::Assignment& assignment,
                                      LoadedMatching& loaded) {
  const Roster& applicants = market.applicant_ids();
  const Roster& programs = market.program_ids();
  const std::optional<Agent> applicant = applicants.Find(assignment.applicant());
  const std::optional<Agent> program = programs.Find(assignment.program());
  if (!applicant) return applicants.Unknown(assignment.applicant());
  if (!program) return programs.Unknown(assignment.program());
  if (loaded.matching[*applicant] != kUnplaced) {
    return applicants.Describe(*applicant) + " is assigned more than once";
  }
  if (std::ranges::binary_search(loaded.departures.applicants, *applicant)) {
    return applicants.Describe(*applicant) + " is assigned but has left";
  }
  if (std::ranges::binary_search(loaded.departures.programs, *program)) {
    return programs.Describe(*program) + " is assigned but has left";
  }
  const std::optional<Entry> entry = market.FindPair(*applicant, *program);
  if (!entry) {
    return absl::StrCat(applicants.Describe(*applicant), " and ", programs.Describe(*program),
                        " do not both list each other");
  }
  loaded.matching[*applicant] = *entry;
  return std::nullopt;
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
  for (int i = 0; i < matching.assignments_size(); ++i) {
    if (std::optional<std::string> cause = TryToPlace(market, matching.assignments(i), loaded)) {
      faults.Add(absl::StrCat(field, ".assignments[", i, "]"), *std::move(cause));
    }
  }
  const Occupancy occupancy(market, loaded.matching, loaded.departures);
  for (Agent program = 0; program < market.programs().size(); ++program) {
    if (occupancy.empty_seats(program) >= 0) continue;
    faults.Add(field + ".assignments",
               absl::StrCat(market.program_ids().Describe(program), " is assigned ",
                            occupancy.admitted[program], " applicants, but its capacity is ",
                            occupancy.capacities.programs[program]));
  }
  RETURN_IF_ERROR(faults.ToStatus());
  loaded.stable = IsStable(market, loaded.matching, occupancy);
  return loaded;
}

}  // namespace steadymatch::server
