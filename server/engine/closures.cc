#include "steadymatch/server/engine/closures.h"

#include <algorithm>
#include <map>
#include <string>

#include "absl/strings/str_cat.h"

namespace steadymatch::server {
namespace {

const char* DifferenceAt(const Round& round, Agent program) {
  if (round.market().settlement().Closes(program))
    return "runs programs that this market would close";
  if (round.IsClosed(program)) return "leaves programs closed that this market would run";
  return "has other reversions than this market, and so other capacities";
}

}  // namespace

std::vector<Agent> KeepOwnSettlement(const Market& market, const Matching& matching,
                                     const SeatsByProgram& allowed, EmptyProgram empty_program,
                                     Departures& departures) {
  std::vector<Agent> programs;
  for (const auto& [program, capacity] :
       CapacitiesOfOwnSettlement(Round(market, departures), matching, allowed, empty_program)) {
    departures.capacities[program] = capacity;
    programs.push_back(program);
  }
  return programs;
}

void WarnOfOtherClosures(const Round& round, const std::vector<Agent>& programs,
                         Warnings& warnings) {
  constexpr int64_t kMostNamed = 5;
  std::map<std::string, std::vector<Agent>> by_difference;
  for (const Agent program : programs)
    by_difference[DifferenceAt(round, program)].push_back(program);
  for (const auto& [difference, concerned] : by_difference) {
    std::string message = "The matching " + difference;
    const int64_t named = std::min(std::ssize(concerned), kMostNamed);
    for (int64_t i = 0; i < named; ++i) {
      absl::StrAppend(&message, i == 0 ? ": " : ", ",
                      Quoted(round.market().program_ids().id(concerned[i])));
    }
    if (std::ssize(concerned) > named)
      absl::StrAppend(&message, " and ", std::ssize(concerned) - named, " more");
    AddWarning(v1::WARNING_KIND_OTHER_CLOSURES,
               message + ". That stands, as a change of capacity, until a round gives another.",
               warnings);
  }
}

}  // namespace steadymatch::server
