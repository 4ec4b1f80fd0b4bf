// The minimum cut on the lattice market's rotations, against Boost.Graph. Boost's graph is built
// outside the timing, and has 64-bit capacities; ours is built inside it, and has 128.

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/graph/push_relabel_max_flow.hpp>
#include <cmath>
#include <vector>

#include "steadymatch/core/stable/best_stable.h"
#include "steadymatch/tests/bench/bench.h"

namespace steadymatch::bench {
namespace {

using Traits = boost::adjacency_list_traits<boost::vecS, boost::vecS, boost::directedS>;
using BoostGraph = boost::adjacency_list<
    boost::vecS, boost::vecS, boost::directedS,
    boost::property<
        boost::vertex_color_t, boost::default_color_type,
        boost::property<boost::vertex_distance_t, int64_t,
                        boost::property<boost::vertex_predecessor_t, Traits::edge_descriptor>>>,
    boost::property<
        boost::edge_capacity_t, int64_t,
        boost::property<boost::edge_residual_capacity_t, int64_t,
                        boost::property<boost::edge_reverse_t, Traits::edge_descriptor>>>>;

// The last two vertices are the source and the sink.
void FillGraph(const std::vector<Int128>& weights, const std::vector<Requirement>& requirements,
               BoostGraph& graph) {
  const auto add_arc = [&](size_t tail, size_t head, Int128 capacity) {
    const Traits::edge_descriptor forward = boost::add_edge(tail, head, graph).first;
    const Traits::edge_descriptor reverse = boost::add_edge(head, tail, graph).first;
    boost::put(boost::edge_capacity, graph, forward, static_cast<int64_t>(capacity));
    boost::put(boost::edge_reverse, graph, forward, reverse);
    boost::put(boost::edge_reverse, graph, reverse, forward);
  };
  for (size_t node = 0; node < weights.size(); ++node) {
    if (weights[node] < 0) add_arc(weights.size(), node, -weights[node]);
    if (weights[node] > 0) add_arc(node, weights.size() + 1, weights[node]);
  }
  for (const auto& [tail, head] : requirements) add_arc(tail, head, int64_t{1} << 50);
}

// The market's own weights are negative in the upper half of the poset and positive in the lower,
// so that no flow is needed. Random ones make the same graph a real test.
void MinCutOnLattice(benchmark::State& state, bool random_weights) {
  const Market market = GenerateContent({.shape = Shape::kLattice}).market;
  const Lattice lattice = FindLattice(market);
  RotationWeights exact;
  exact.AssignSocialCost(market, lattice.rotations);
  std::vector<Int128>& weights = exact.cost;
  for (size_t i = 0; i < weights.size(); ++i) {
    weights[i] = random_weights ? static_cast<Int128>(Scramble(i) % 2001) - 1000
                                : weights[i] / kCostUnit / kCostUnit;
  }

  Work work;
  MinCut cut;
  const double ours =
      MedianSeconds(9, [&] { cut = SolveMinCut(weights, lattice.requirements, {}, work).value(); });
  Int128 cut_value = 0;
  for (size_t node = 0; node < weights.size(); ++node) {
    const bool chosen = cut.membership[node] == Membership::kAlways;
    cut_value += std::max<Int128>(chosen ? weights[node] : -weights[node], 0);
  }

  const size_t source = weights.size();
  BoostGraph graph(source + 2);
  FillGraph(weights, lattice.requirements, graph);
  bool agree = true;
  const double push_relabel = MedianSeconds(
      3, [&] { agree &= boost::push_relabel_max_flow(graph, source, source + 1) == cut_value; });
  const double boykov_kolmogorov = MedianSeconds(3, [&] {
    agree &= boost::boykov_kolmogorov_max_flow(graph, source, source + 1) == cut_value;
  });
  if (!agree) {
    state.SkipWithError("Boost's flow differs from our cut");
    return;
  }
  Report(state, ours)
      .Against("x faster than push-relabel", push_relabel / ours, Bound::kAtLeast, 1)
      .Against("x faster than Boykov-Kolmogorov", boykov_kolmogorov / ours, Bound::kAtLeast, 1)
      .Note("rotations", lattice.rotations.size());
}
STEADYMATCH_BENCHMARK(MinCutOnLattice, social_cost, false);
STEADYMATCH_BENCHMARK(MinCutOnLattice, random_weights, true);

}  // namespace
}  // namespace steadymatch::bench
