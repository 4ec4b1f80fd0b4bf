#include <string>
#include <utility>

#include "steadymatch/tests/engine/engine_fixture.h"

namespace steadymatch::server {
namespace {

void ExpectRefusal(const absl::Status& status, const std::string& words) {
  EXPECT_TRUE(absl::IsInvalidArgument(status)) << words;
  EXPECT_THAT(std::string(status.message()), ::testing::HasSubstr(words));
}

using Case = std::pair<const char*, const char*>;

TEST(BadInput, InSolve) {
  Engine engine(PaperMarket());
  for (const auto& [request, words] : std::initializer_list<Case>{
           {"{'nu': 1.5}", "nu: is 1.5"},
           {"{'nu': 'NaN'}", "nu: is nan"},
           {"{'goal': 99}", "goal: this server does not know"},
           {"{'goal': 'GOAL_MINIMAX', 'relaxed': true}", "relaxed: GOAL_MINIMAX"},
           {"{'nearest_optimum': true, 'relaxed': true}", "nearest_optimum: cannot"},
           {"{'nearest_optimum': true, 'goal': 'GOAL_MINIMAX'}",
            "nearest_optimum: needs the robust"},
           {"{'leave_model': {'single': {'programs': {'m1': 0.1}}}}", "no program \"m1\""},
           {"{'leave_model': {'single': {'programs': {'w1': -0.1}}}}", "programs[\"w1\"]: is -0.1"},
           {"{'leave_model': {'single': {'programs': {'w1': 0.5, 'w2': 0.50001}}}}",
            "add up to 1.00001"},
           {"{'leave_model': {'joint': {'scenarios': [{'applicants': ['m1', 'x']}]}}}",
            "scenarios[0].applicants[1]"},
           {"{'leave_model': {'independent': {'samples': 2000000000}}}", "samples: is 2000000000"},
           {"{'leave_model': {'independent': {'default_program_probability': 10}}}",
            "default_program_probability: is 10"}}) {
    ExpectRefusal(engine.Solve(request).status(), words);
  }
  v1::Market absolute = PaperMarket();
  absolute.set_norm(v1::NORM_L1);
  ExpectRefusal(Engine(absolute).Solve("{'nearest_optimum': true}").status(), "NORM_L1");
}

TEST(BadInput, RoundedProbabilitiesAreNone) {
  EXPECT_TRUE(Engine(PaperMarket())
                  .Solve(R"({'leave_model': {'single': {
                      'applicants': {'m1': 0.166667, 'm2': 0.166667, 'm3': 0.166667},
                      'programs': {'w1': 0.166667, 'w2': 0.166667, 'w3': 0.166667}}}})")
                  .ok());
}

TEST(BadInput, InOtherRequests) {
  Engine engine(PaperMarket());
  for (const auto& [request, words] : std::initializer_list<Case>{
           {"{'move_penalty': 1}", "move_penalty: needs the relaxed policy"},
           {"{'policy': 'REMATCH_POLICY_RELAXED', 'move_penalty': 'Infinity'}",
            "move_penalty: is inf"},
           {"{'departures': {'applicants': ['w1']}}",
            "departures.applicants[0]: the market has no"},
           {"{'departures': {'capacities': {'w1': -1}}}", "capacities[\"w1\"]: is -1"}}) {
    ExpectRefusal(engine.Rematch({}, request).status(), words);
  }
  ExpectRefusal(engine.TraceFrontier("{'tolerance': 0.1}").status(), "tolerance: needs relaxed");
  ExpectRefusal(engine.TraceFrontier("{'relaxed': true, 'max_points': 1}").status(), "max_points");
  ExpectRefusal(engine.Evaluate({}, "{'max_blocking_pairs': -1}").status(), "max_blocking_pairs");
  ExpectRefusal(engine.AssessRisk({}, "{'max_agents': -1}").status(), "max_agents");
  ExpectRefusal(engine.Explain({}, "m4").status(), "no applicant \"m4\"");
}

TEST(BadInput, InAMatching) {
  v1::Market market = PaperMarket();
  market.mutable_programs(2)->mutable_preferences()->RemoveLast();
  const Engine engine(market);
  const std::string first = "{'assignments': [{'applicant': 'm1', 'program': 'w1'}";
  for (const auto& [rest, words] : std::initializer_list<Case>{
           {", {'applicant': 'm2', 'program': 'w1'}]}",
            "\"w1\" is assigned 2 applicants, but its capacity is 1"},
           {", {'applicant': 'm1', 'program': 'w2'}]}",
            "assignments[1]: applicant \"m1\" is assigned more"},
           {", {'applicant': 'm3', 'program': 'w3'}]}",
            "\"m3\" and program \"w3\" do not both list"},
           {", {'applicant': 'm2'}]}", "no program \"\""},
           {"], 'departures': {'applicants': ['m1']}}", "\"m1\" is assigned but has left"},
           {"], 'departures': {'capacities': {'w1': 0}}}", "its capacity is 0"}}) {
    ExpectRefusal(LoadMatching(engine.market(), FromJson<v1::Matching>(first + rest)).status(),
                  words);
  }
}

TEST(BadInput, ValidationListsTheListsAndTheLeaveModelTogether) {
  v1::Market market = PaperMarket();
  EXPECT_EQ(ValidateMarket(WireMarket::Of(market).value()).fault_count(), 0);
  market.mutable_applicants(0)->set_id("m0");
  const v1::ValidateMarketResponse response = ValidateMarket(WireMarket::Of(market).value());
  ASSERT_EQ(response.fault_count(), 4);
  EXPECT_EQ(response.faults(0).field(), "programs[0].preferences[2]");
  EXPECT_EQ(response.faults(3).field(), "leave_model.single.applicants[\"m1\"]");
}

}  // namespace
}  // namespace steadymatch::server
