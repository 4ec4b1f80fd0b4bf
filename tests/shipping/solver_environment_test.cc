// CaDiCaL would take its options from the environment, of any program that links the core.

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "steadymatch/core/exact/sat.h"

namespace steadymatch {
namespace {

// Which solution of a formula that has many is found, and in how many steps.
std::pair<std::vector<bool>, int64_t> SolveRandomFormula() {
  constexpr int kVariables = 150;
  constexpr int kClauses = 580;
  Effort effort(100'000'000);
  Work work;
  Sat sat(effort, work);
  std::vector<Literal> variables(kVariables);
  for (Literal& variable : variables) variable = sat.NewVariable();
  std::mt19937 random(1);
  const auto any_literal = [&] {
    const Literal variable = variables[random() % kVariables];
    return random() % 2 == 0 ? variable : -variable;
  };
  for (int clause = 0; clause < kClauses; ++clause) {
    sat.AddClause({any_literal(), any_literal(), any_literal()});
  }
  EXPECT_EQ(sat.Solve().value(), SatAnswer::kSolved);
  std::vector<bool> solution(kVariables);
  for (int i = 0; i < kVariables; ++i) solution[i] = sat.IsTrue(variables[i]);
  return {solution, effort.spent()};
}

TEST(SolverEnvironmentTest, OptionsChangeNoSolution) {
  const auto expected = SolveRandomFormula();
  for (const auto& [name, value] : {std::pair{"CADICAL_PHASE", "0"},
                                    {"CADICAL_REVERSE", "1"},
                                    {"CADICAL_RESTART", "0"},
                                    {"CADICAL_STABILIZEONLY", "1"}}) {
    setenv(name, value, /*replace=*/1);
    EXPECT_EQ(SolveRandomFormula(), expected) << name;
    EXPECT_STREQ(std::getenv(name), value);
    unsetenv(name);
  }
}

// A trace would hold the market, and a second solver beside a traced one would end the process.
TEST(SolverEnvironmentTest, NothingIsTraced) {
  const std::string trace = STEADYMATCH_BUILD_DIR "/tests/cadical_trace";
  setenv("CADICAL_API_TRACE", trace.c_str(), /*replace=*/1);
  SolveRandomFormula();
  unsetenv("CADICAL_API_TRACE");
  EXPECT_FALSE(std::filesystem::remove(trace));
}

}  // namespace
}  // namespace steadymatch
