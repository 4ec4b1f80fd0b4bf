#include "steadymatch/core/graph/min_cut.h"

#include <algorithm>
#include <optional>
#include <random>
#include <vector>

#include "gtest/gtest.h"
#include "steadymatch/tests/core/plain_market.h"

namespace steadymatch::testing {
namespace {

struct CutProblem {
  CutProblem(std::mt19937& random, int nodes, Int128 unit, bool with_penalties) {
    const auto node = [&] { return Draw(random, 0, nodes - 1); };
    for (int i = 0; i < nodes; ++i) weights.push_back(unit * Draw(random, -4, 4));
    for (int i = Draw(random, 0, 2 * nodes); i > 0; --i) requirements.push_back({node(), node()});
    for (int i = with_penalties ? Draw(random, 0, 2 * nodes) : 0; i > 0; --i) {
      penalties.push_back({node(), node(), unit * Draw(random, 0, 3)});
    }
  }

  template <typename Chosen>
  std::optional<Int128> ValueOf(Chosen chosen) const {
    Int128 value = 0;
    for (Node node = 0; node < std::ssize(weights); ++node)
      value += chosen(node) ? weights[node] : 0;
    for (const auto& [tail, head] : requirements) {
      if (chosen(tail) && !chosen(head)) return std::nullopt;
    }
    for (const auto& [tail, head, capacity] : penalties) {
      value += chosen(tail) && !chosen(head) ? capacity : 0;
    }
    return value;
  }

  MinCut Solve() const {
    Work work;
    return SolveMinCut(weights, requirements, penalties, work).value();
  }

  std::vector<Int128> weights;
  std::vector<Requirement> requirements;
  std::vector<Penalty> penalties;
};

// Any flow within the capacities moves weight between nodes without raising any set's value, so the
// negative weights that remain are a lower bound.
TEST(MinCut, TheFlowCertifiesTheCut) {
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const CutProblem problem(random, Draw(random, 1, 300), Int128{1} << (seed % 2 * 100), true);
    const MinCut cut = problem.Solve();
    std::vector<Int128> remaining = problem.weights;
    auto flow = cut.flow.begin();
    const auto carry = [&](Node tail, Node head) {
      EXPECT_TRUE(*flow >= 0);
      remaining[tail] += *flow;
      remaining[head] -= *flow++;
    };
    for (const auto& [tail, head] : problem.requirements) carry(tail, head);
    for (const auto& [tail, head, capacity] : problem.penalties) {
      EXPECT_TRUE(*flow <= capacity);
      carry(tail, head);
    }
    Int128 bound = 0;
    for (const Int128 weight : remaining) bound += std::min<Int128>(weight, 0);
    EXPECT_TRUE(bound == problem.ValueOf([&](Node node) {
      return cut.membership[node] == Membership::kAlways;
    }));
  }
}

TEST(MinCut, DescribesExactlyTheOptimalSets) {
  int with_linked_ties = 0;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const int nodes = Draw(random, 1, 8);
    const CutProblem problem(random, nodes, 1, false);
    const MinCut cut = problem.Solve();
    const std::vector<Requirement> among_ties = RequirementsAmongTies(problem.requirements, cut);
    with_linked_ties += !among_ties.empty();
    const auto value = [&](int set) {
      return problem.ValueOf([&](Node node) { return (set >> node & 1) != 0; });
    };
    Int128 least = 0;
    for (int set = 0; set < 1 << nodes; ++set) least = std::min(least, value(set).value_or(0));
    for (int set = 0; set < 1 << nodes; ++set) {
      bool described = true;
      for (Node node = 0; node < nodes; ++node) {
        described &=
            cut.membership[node] != (set >> node & 1 ? Membership::kNever : Membership::kAlways);
      }
      for (const auto& [tail, head] : among_ties)
        described &= (set >> tail & 1) <= (set >> head & 1);
      EXPECT_EQ(described, value(set) == least) << set;
    }
  }
  EXPECT_GT(with_linked_ties, 10);
}

TEST(MinCut, HandlesALongChain) {
  constexpr Node kLength = 200'000;
  std::vector<Int128> weights(kLength, 1);
  weights.back() = -kLength;
  std::vector<Requirement> chain;
  for (Node node = 1; node < kLength; ++node) chain.push_back({node, node - 1});
  Work work;
  const MinCut cut = SolveMinCut(weights, chain, {}, work).value();
  EXPECT_EQ(std::ranges::count(cut.membership, Membership::kAlways), kLength);
}

}  // namespace
}  // namespace steadymatch::testing
