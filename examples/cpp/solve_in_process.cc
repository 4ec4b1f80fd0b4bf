// Solves a market without a server, with steadymatch::core.

#include <exception>
#include <iostream>
#include <vector>

#include "steadymatch/core/robust/forecast.h"

namespace sm = steadymatch;

// Each value() throws if its call failed.
void SolveAndPrint() {
  const sm::MarketSpec spec = {
      .applicants = {{.id = "ann", .preferences = {"north", "south"}},
                     {.id = "bob", .preferences = {"north", "south"}},
                     {.id = "cy", .preferences = {"north", "south"}}},
      .programs = {{.id = "north", .preferences = {"ann", "bob", "cy"}, .capacity = 2},
                   {.id = "south", .preferences = {"cy", "ann", "bob"}}}};
  sm::Work work(/*threads=*/2);
  const auto prepared = sm::PreparedMarket::Create(sm::Market::Create(spec).value(), work).value();
  const sm::Market& market = prepared.market();
  const sm::Roster& applicants = market.applicant_ids();

  sm::LeaveRates rates = {std::vector(applicants.size(), 0.1),
                          std::vector(market.program_ids().size(), 0.0)};
  const auto scenarios = sm::Scenarios::Independent(rates, /*samples=*/200, /*seed=*/1);
  const auto forecast =
      sm::Forecast::Create(prepared, scenarios, sm::RegretReference::kApplicantsFavourite, work);
  const sm::Matching matching = forecast.value().SolveStable(/*nu=*/0.5, work).value();

  for (sm::Agent applicant = 0; applicant < applicants.size(); ++applicant) {
    if (matching[applicant] == sm::kUnplaced) continue;
    std::cout << applicants.id(applicant) << ": "
              << market.program_ids().id(market.ProgramOf(matching[applicant])) << '\n';
  }
}

int main() {
  try {
    SolveAndPrint();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
