// Solves a market on a server, with steadymatch::client.

#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

#include "steadymatch/client/client.h"

namespace {

template <typename Agent>
Agent* List(Agent* agent, const std::string& id, const std::vector<std::string>& preferences) {
  agent->set_id(id);
  agent->mutable_preferences()->Assign(preferences.begin(), preferences.end());
  return agent;
}

std::string Variable(const char* name, const char* otherwise) {
  const char* value = std::getenv(name);
  return value == nullptr ? otherwise : value;
}

}  // namespace

int main() {
  steadymatch::v1::SolveRequest request;
  steadymatch::v1::Market& market = *request.mutable_inline_market();
  List(market.add_applicants(), "ann", {"north", "south"});
  List(market.add_applicants(), "bob", {"north", "south"});
  List(market.add_applicants(), "cy", {"north", "south"});
  List(market.add_programs(), "north", {"ann", "bob", "cy"})->set_capacity(2);
  List(market.add_programs(), "south", {"cy", "ann", "bob"});
  (*market.mutable_leave_model()->mutable_single()->mutable_applicants())["ann"] = 0.3;

  const auto client = steadymatch::client::Client::Connect(
      Variable("STEADYMATCH_SERVER", "localhost:50051"), {.key = Variable("STEADYMATCH_KEY", "")});
  const auto matching = client.ok() ? client->Solve(request) : client.status();
  if (!matching.ok()) {
    std::cerr << matching.status().message() << '\n';
    return 1;
  }
  for (const auto& pair : matching->assignments()) {
    std::cout << pair.applicant() << ": " << pair.program() << '\n';
  }
}
