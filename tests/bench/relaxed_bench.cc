// The relaxed Solve and the use of ties, at full size.

#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>
#include <malloc.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iterator>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "steadymatch/core/relaxed/improve_ties.h"
#include "steadymatch/core/relaxed/relaxed_pairing.h"
#include "steadymatch/tests/bench/bench.h"
#include "steadymatch/tests/bench/relaxed_case.h"

namespace steadymatch::bench {
namespace {

// Calls visit(row, edge, seat) for each seat that each edge leads to.
template <typename Visit>
void ForEachSeatOfEachEdge(const AssignmentProblem& problem, Visit visit) {
  std::vector<int32_t> first_seat = {0};
  std::partial_sum(problem.capacities.begin(), problem.capacities.end(),
                   std::back_inserter(first_seat));
  for (int32_t row = 0; row < problem.rows(); ++row) {
    for (int32_t edge = problem.first_edge[row]; edge < problem.first_edge[row + 1]; ++edge) {
      const int32_t column = problem.edge_columns[edge];
      for (int32_t seat = first_seat[column]; seat < first_seat[column + 1]; ++seat) {
        visit(row, edge, seat);
      }
    }
  }
}

struct LemonRun {
  double seconds;
  Matching matching;
};

// The nodes are the applicants, the seats and a sink. Making the network is not timed.
LemonRun RunLemon(const Pairing& pairing) {
  using Graph = lemon::SmartDigraph;
  const AssignmentProblem& problem = pairing.problem;
  const int sink =
      std::reduce(problem.capacities.begin(), problem.capacities.end(), problem.rows());
  std::vector<std::pair<int, int>> arcs;
  std::vector<std::pair<int32_t, double>> edges_and_costs;
  for (int node = 0; node < sink; ++node) {
    arcs.emplace_back(node, sink);
    edges_and_costs.emplace_back(kUnassigned, 0);
  }
  double largest = 0;
  ForEachSeatOfEachEdge(problem, [&](int32_t row, int32_t edge, int32_t seat) {
    arcs.emplace_back(row, problem.rows() + seat);
    edges_and_costs.emplace_back(edge, static_cast<double>(problem.CostOf(edge, seat)));
    largest = std::max(largest, std::abs(edges_and_costs.back().second));
  });

  Graph graph;
  graph.reserveNode(sink + 1);
  graph.reserveArc(static_cast<int>(arcs.size()));
  for (int node = 0; node <= sink; ++node) graph.addNode();
  for (const auto& [tail, head] : arcs)
    graph.addArc(Graph::nodeFromId(tail), Graph::nodeFromId(head));
  Graph::ArcMap<int64_t> costs(graph);
  Graph::NodeMap<int> supplies(graph, 0);
  for (int arc = 0; arc < std::ssize(arcs); ++arc) {
    // As many digits as 64-bit potentials leave room for.
    costs[Graph::arcFromId(arc)] = std::llround(edges_and_costs[arc].second / largest * 0x1p44);
  }
  for (int row = 0; row < problem.rows(); ++row) supplies[Graph::nodeFromId(row)] = 1;
  supplies[Graph::nodeFromId(sink)] = -problem.rows();
  lemon::NetworkSimplex<Graph, int, int64_t> simplex(graph);
  simplex.costMap(costs).supplyMap(supplies).upperMap(Graph::ArcMap<int>(graph, 1));

  LemonRun run{MedianSeconds(1, [&] { simplex.run(); }), Matching(problem.rows(), kUnplaced)};
  for (int arc = sink; arc < std::ssize(arcs); ++arc) {
    if (simplex.flow(Graph::arcFromId(arc)) == 0) continue;
    run.matching[arcs[arc].first] = pairing.entries[edges_and_costs[arc].first];
  }
  return run;
}

void RelaxedSolveAgainstLemon(benchmark::State& state, Shape shape) {
  RelaxedCase market(shape);
  Matching matching;
  const double ours = MedianSeconds(3, [&] { matching = market.Solve(); });
  const LemonRun lemon = RunLemon(RelaxedPairing(market.objective()));
  if (std::abs(market.ValueOf(matching) / market.ValueOf(lemon.matching) - 1) > 1e-9) {
    state.SkipWithError("LEMON's optimum differs from ours");
    return;
  }
  Report(state, ours).Against("x faster than LEMON", lemon.seconds / ours, Bound::kAtLeast, 1);
}
STEADYMATCH_BENCHMARK(RelaxedSolveAgainstLemon, national, Shape::kNational);

// How far the assignment can be from the optimum, as a share of the objective. This goes by the
// dual bound over every applicant and seat, and so does not rely on the order of seats.
double RelativeDualityGap(const AssignmentProblem& problem, const Assignment& assignment) {
  std::vector<AssignmentCost> best(problem.rows());
  ForEachSeatOfEachEdge(problem, [&](int32_t row, int32_t edge, int32_t seat) {
    const AssignmentCost price = std::max<AssignmentCost>(assignment.prices[seat], 0);
    best[row] = std::min(best[row], problem.CostOf(edge, seat) + price / assignment.price_scale);
  });
  AssignmentCost bound = std::reduce(best.begin(), best.end());
  for (const AssignmentCost price : assignment.prices) {
    bound -= std::max<AssignmentCost>(price, 0) / assignment.price_scale;
  }
  const AssignmentCost cost = problem.CostOf(assignment);
  return static_cast<double>(cost - bound) / static_cast<double>(problem.tolerance.baseline + cost);
}

void ResetPeakMemory() {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << 5;
}

double PeakMegabytes() {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    if (word == "VmHWM:" && status >> word) return std::stod(word) / 1024;
  }
  return NAN;
}

// The memory is the whole process's, from generating the market on.
void RelaxedSolve(benchmark::State& state, Shape shape) {
  ResetPeakMemory();
  RelaxedCase market(shape);
  Work work;
  std::optional<Pairing> pairing;
  Assignment assignment;
  const double seconds = MedianSeconds(1, [&] {
    pairing = RelaxedPairing(market.objective());
    assignment = SolveAssignment(pairing->problem, work).value();
  });
  Report(state, seconds)
      .Against("s", seconds, Bound::kAtMost, 60)
      .Against("MB", PeakMegabytes(), Bound::kAtMost, 2000)
      .Against("duality gap", RelativeDualityGap(pairing->problem, assignment), Bound::kAtMost,
               1e-9);
}
STEADYMATCH_BENCHMARK(RelaxedSolve, city, Shape::kCity);
STEADYMATCH_BENCHMARK(RelaxedSolve, dense, Shape::kDense);

void ImproveTiesOfFourClasses(benchmark::State& state, Shape shape) {
  const Market market = GenerateContent({.shape = shape, .priority_classes = 4}).market;
  Work work;
  const double seconds = MedianSeconds(3, [&] { MustSucceed(ImproveTies(market, work).status()); });
  Report(state, seconds).Against("s", seconds, Bound::kAtMost, 60);
}
STEADYMATCH_BENCHMARK(ImproveTiesOfFourClasses, city, Shape::kCity);

}  // namespace
}  // namespace steadymatch::bench
