// Solves a market without a server, with steadymatch::core.

#include <iostream>
#include <utility>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/robust/forecast.h"

namespace sm = steadymatch;

absl::Status SolveAndPrint() {
  const sm::MarketSpec spec = {
      .applicants = {{.id = "ann", .preferences = {"north", "south"}},
                     {.id = "bob", .preferences = {"north", "south"}},
                     {.id = "cy", .preferences = {"north", "south"}}},
      .programs = {{.id = "north", .preferences = {"ann", "bob", "cy"}, .capacity = 2},
                   {.id = "south", .preferences = {"cy", "ann", "bob"}}}};
  sm::Work work(/*threads=*/2);
  ASSIGN_OR_RETURN(sm::Market created, sm::Market::Create(spec));
  ASSIGN_OR_RETURN(const auto prepared, sm::PreparedMarket::Create(std::move(created), work));
  const sm::Market& market = prepared.market();
  const sm::Roster& applicants = market.applicant_ids();

  sm::LeaveRates rates = sm::Scenarios().Rates(applicants.size(), market.program_ids().size());
  if (const auto ann = applicants.Find("ann")) rates.applicants[*ann] = 0.3;
  ASSIGN_OR_RETURN(const auto forecast,
                   sm::Forecast::Create(prepared, sm::Scenarios::Single(rates),
                                        sm::RegretReference::kApplicantsFavourite, work));
  ASSIGN_OR_RETURN(const sm::Matching matching, forecast.SolveStable(/*nu=*/0.5, work));

  for (sm::Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    if (matching[applicant] == sm::kUnplaced) continue;
    std::cout << applicants.id(applicant) << ": "
              << market.program_ids().id(market.ProgramOf(matching[applicant])) << '\n';
  }
  return absl::OkStatus();
}

int main() {
  const absl::Status status = SolveAndPrint();
  if (!status.ok()) std::cerr << status.message() << '\n';
  return status.ok() ? 0 : 1;
}
