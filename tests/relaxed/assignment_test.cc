#include "steadymatch/core/graph/assignment.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <random>
#include <utility>
#include <vector>

#include "gtest/gtest.h"
#include "steadymatch/core/graph/assignment_auction.h"
#include "steadymatch/core/graph/assignment_matrix.h"

namespace steadymatch {
namespace {

// Checks that the assignment is feasible and the prices are dual feasible, and returns the duality
// gap in units of 1 / price_scale.
AssignmentCost CertifiedGap(const AssignmentProblem& problem, const Assignment& result) {
  std::vector<int32_t> first_slot = {0};
  std::vector<int32_t> room;
  for (const int32_t capacity : problem.capacities) {
    room.insert(room.end(), problem.seats ? capacity : 1, problem.seats ? 1 : capacity);
    first_slot.push_back(static_cast<int32_t>(room.size()));
  }
  EXPECT_EQ(result.prices.size(), room.size());
  AssignmentCost gap = 0;
  for (int32_t row = 0; row < problem.rows(); ++row) {
    AssignmentCost best = 0;
    bool valid = result.edges[row] == kUnassigned && result.slots[row] == kUnassigned;
    for (int32_t edge = problem.first_edge[row]; edge < problem.first_edge[row + 1]; ++edge) {
      const int32_t column = problem.edge_columns[edge];
      for (int32_t slot = first_slot[column]; slot < first_slot[column + 1]; ++slot) {
        const AssignmentCost total =
            problem.CostOf(edge, slot) * result.price_scale + result.prices[slot];
        best = std::min(best, total);
        if (edge != result.edges[row] || slot != result.slots[row]) continue;
        valid = --room[slot] >= 0;
        gap += total;
      }
    }
    EXPECT_TRUE(valid) << "row " << row;
    gap -= best;
  }
  for (size_t slot = 0; slot < room.size(); ++slot) {
    EXPECT_TRUE(room[slot] > 0 ? result.prices[slot] == 0 : result.prices[slot] >= 0) << slot;
  }
  return gap;
}

class RandomProblems {
 public:
  explicit RandomProblems(int seed) : random_(seed) {}

  // Half of the problems mix costs of very different sizes, and small ranges give many ties.
  AssignmentProblem Plain(int most_rows, int most_columns, int most_capacity) {
    AssignmentProblem problem;
    problem.capacities.resize(Below(most_columns + 1));
    for (int32_t& capacity : problem.capacities) capacity = Below(most_capacity + 1);
    const int rows = Below(most_rows + 1);
    const int density = 1 + Below(8);
    const int range = 2 << Below(12);
    const AssignmentCost huge =
        Below(2) == 0 ? 0 : AssignmentCost{1} << (AssignmentCostBits(rows) - 2);
    for (int row = 0; row < rows; ++row) {
      for (int32_t column = 0; column < std::ssize(problem.capacities); ++column) {
        if (Below(8) >= density) continue;
        problem.AddEdge(column, range / 4 - Below(range) - huge * Below(3));
      }
      problem.EndRow();
    }
    return problem;
  }

  // Each seat has an ideal grade, rising within its column, and charges for the distance from it.
  AssignmentProblem Graded(int most_rows, int most_columns, int most_capacity) {
    AssignmentProblem problem = Plain(most_rows, most_columns, most_capacity);
    GradedSeats& seats = problem.seats.emplace();
    const int grades = 2 << Below(most_capacity > 10 ? 11 : 6);
    for (int edge = 0; edge < problem.edges(); ++edge) seats.edge_grades.push_back(Below(grades));
    std::vector<int64_t> ideals;
    std::vector<int64_t> vacancies;
    for (const int32_t capacity : problem.capacities) {
      seats.vacancy_grades.push_back(Below(grades + 1));
      for (int seat = 0; seat < capacity; ++seat) ideals.push_back(Below(grades));
      std::sort(ideals.end() - capacity, ideals.end());
      vacancies.insert(vacancies.end(), capacity, seats.vacancy_grades.back());
    }
    seats.cost = [ideals, vacancies, squared = Below(2) == 0](int32_t seat, int64_t grade) {
      const auto charge = [&](int64_t gap) { return squared ? gap * gap : std::abs(gap); };
      return charge(grade - ideals[seat]) - charge(vacancies[seat] - ideals[seat]);
    };
    return problem;
  }

 private:
  int Below(int limit) { return static_cast<int>(random_() % limit); }

  std::mt19937 random_;
};

// By whichever method SolveAssignment picks, and by the auction.
void ExpectOptimal(const AssignmentProblem& problem) {
  Work work;
  for (const Assignment& result :
       {SolveAssignment(problem, work).value(), SolveByAuction(problem, 1, work).value()}) {
    AssignmentCost divisor = problem.seats ? 1 : 0;
    for (AssignmentCost cost : problem.edge_costs) {
      while (cost != 0) divisor = std::exchange(cost, divisor % cost);
    }
    const AssignmentCost unit = std::max({divisor, -divisor, AssignmentCost{1}});
    EXPECT_TRUE(CertifiedGap(problem, result) < unit * result.price_scale);
  }
}

TEST(Assignment, PricesProveSmallProblemsOptimal) {
  for (int seed = 0; seed < 1000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    ExpectOptimal(RandomProblems(seed).Plain(12, 8, 1 + seed % 4));
    ExpectOptimal(RandomProblems(seed).Graded(12, 4, 1 + seed % 6));
  }
}

TEST(Assignment, PricesProveLargerProblemsOptimal) {
  for (int seed = 0; seed < 25 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    ExpectOptimal(RandomProblems(seed).Plain(150, 60, 1 + seed % 8));
    ExpectOptimal(RandomProblems(seed).Graded(150, 8, 40));
    ExpectOptimal(RandomProblems(seed).Graded(400, 3, 200));
  }
}

TEST(Assignment, StaysWithinItsTolerance) {
  int inexact = 0;
  for (int seed = 0; seed < 200; ++seed) {
    AssignmentProblem problem = RandomProblems(seed).Graded(30, 6, 8);
    Work work;
    const AssignmentCost optimum = problem.CostOf(SolveAssignment(problem, work).value());
    // The tolerance is then a share of the optimum's own size, or of very much less.
    problem.tolerance = {.baseline = seed % 2 == 0 ? -2 * optimum : 100 - optimum, .relative = 0.1};
    const AssignmentCost cost = problem.CostOf(SolveAssignment(problem, work).value());
    EXPECT_TRUE(cost >= optimum && problem.tolerance.Allows(cost, cost - optimum)) << seed;
    inexact += cost > optimum ? 1 : 0;
  }
  EXPECT_GT(inexact, 0);
}

TEST(Assignment, HugeCapacitiesTakeNoMemory) {
  AssignmentProblem problem{.capacities = std::vector(1000, 2'000'000'000)};
  for (int row = 0; row < 3; ++row) {
    problem.AddEdge(7, -2);
    problem.AddEdge(row, -1);
    problem.EndRow();
  }
  Work work;
  EXPECT_EQ(SolveAssignment(problem, work).value().slots, std::vector({7, 7, 7}));
}

TEST(Assignment, OnlyAFullProblemBecomesAMatrix) {
  AssignmentProblem diagonal{.capacities = std::vector(10, 1)};
  AssignmentProblem full = diagonal;
  for (int row = 0; row < 10; ++row) {
    diagonal.AddEdge(row, -1);
    diagonal.EndRow();
    for (int column = 0; column < 10; ++column) full.AddEdge(column, -1);
    full.EndRow();
  }
  EXPECT_FALSE(AssignmentMatrix::Of(diagonal).has_value());
  EXPECT_TRUE(AssignmentMatrix::Of(full).has_value());
}

TEST(Assignment, StopsWhenInterrupted) {
  for (const int32_t capacity : {1, 100}) {
    AssignmentProblem problem{.capacities = {capacity}};
    problem.AddEdge(0, -1);
    problem.EndRow();
    Work work(1, [] { return absl::CancelledError(""); });
    EXPECT_TRUE(absl::IsCancelled(SolveAssignment(problem, work).status()));
  }
}

}  // namespace
}  // namespace steadymatch
