#include "steadymatch/core/graph/min_cut.h"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

#include "absl/base/macros.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {
namespace {

constexpr Int128 kUnbounded = Int128{1} << 126;

// Negative nodes have an excess, which is pushed along the arcs to the positive ones.
//
// Invariant: a residual arc leads at most one level down, and a deficit is at height 0. So a height
// never exceeds the distance to a deficit, and a node at height `size_` can reach none.
class PushRelabel {
 public:
  PushRelabel(std::span<const Int128> weights, std::span<const Requirement> requirements,
              std::span<const Penalty> penalties)
      : size_(static_cast<Node>(weights.size())),
        first_arc_(size_ + 1),
        arcs_(2 * (requirements.size() + penalties.size())),
        height_(size_) {
    excess_.reserve(size_);
    for (const Int128 weight : weights) excess_.push_back(-weight);
    const auto for_each_arc = [&](auto visit) {
      for (const auto& [tail, head] : requirements) visit(tail, head, kUnbounded);
      for (const auto& [tail, head, capacity] : penalties) visit(tail, head, capacity);
    };
    for_each_arc([&](Node tail, Node head, Int128) {
      ++first_arc_[tail + 1];
      ++first_arc_[head + 1];
    });
    std::partial_sum(first_arc_.begin(), first_arc_.end(), first_arc_.begin());
    current_arc_ = first_arc_;
    reverse_of_input_.reserve(arcs_.size() / 2);
    for_each_arc([&](Node tail, Node head, Int128 capacity) {
      const int32_t forward = current_arc_[tail]++;
      const int32_t reverse = current_arc_[head]++;
      arcs_[forward] = {capacity, head, reverse};
      arcs_[reverse] = {0, tail, forward};
      reverse_of_input_.push_back(reverse);
    });
  }

  absl::StatusOr<MinCut> Solve(Work& work) {
    // Exact heights are worth their price again after about one relabelling for each node.
    for (MeasureHeights(); CollectActive(); MeasureHeights()) {
      RETURN_IF_ERROR(work.Check());
      relabels_ = 0;
      while (!active_.empty() && relabels_ <= size_ / 2) {
        std::swap(active_, round_);
        active_.clear();
        for (const Node node : round_) Discharge(node);
      }
    }
    return Classify();
  }

 private:
  struct Arc {
    Int128 residual;
    Node head;
    int32_t reverse;
  };

  std::span<Arc> ArcsOf(Node node) {
    return {arcs_.data() + first_arc_[node], arcs_.data() + first_arc_[node + 1]};
  }

  // A node's height becomes its distance to a deficit, or size_ if it reaches none.
  void MeasureHeights() {
    round_.clear();
    for (Node node = 0; node < size_; ++node) {
      height_[node] = excess_[node] < 0 ? 0 : size_;
      if (excess_[node] < 0) round_.push_back(node);
    }
    for (size_t i = 0; i < round_.size(); ++i) {
      const Node node = round_[i];
      for (const Arc& arc : ArcsOf(node)) {
        if (height_[arc.head] == size_ && arcs_[arc.reverse].residual > 0) {
          height_[arc.head] = height_[node] + 1;
          round_.push_back(arc.head);
        }
      }
    }
    current_arc_ = first_arc_;
  }

  // Highest first, so that excess gathers on its way down.
  bool CollectActive() {
    active_.clear();
    std::copy_if(round_.rbegin(), round_.rend(), std::back_inserter(active_),
                 [&](Node node) { return excess_[node] > 0; });
    return !active_.empty();
  }

  // Pushes the node's excess down its arcs, and lifts the node whenever none leads down.
  void Discharge(Node node) {
    while (height_[node] < size_) {
      for (int32_t& index = current_arc_[node]; index < first_arc_[node + 1]; ++index) {
        Arc& arc = arcs_[index];
        if (arc.residual == 0 || height_[arc.head] >= height_[node]) continue;
        const Int128 amount = std::min(excess_[node], arc.residual);
        ABSL_ASSERT(amount > 0 && height_[arc.head] == height_[node] - 1);
        arc.residual -= amount;
        arcs_[arc.reverse].residual += amount;
        if (excess_[arc.head] <= 0 && excess_[arc.head] + amount > 0) active_.push_back(arc.head);
        excess_[arc.head] += amount;
        excess_[node] -= amount;
        if (excess_[node] == 0) return;
      }
      Relabel(node);
    }
  }

  void Relabel(Node node) {
    ++relabels_;
    int32_t lowest = size_ - 1;
    for (const Arc& arc : ArcsOf(node)) {
      if (arc.residual > 0 && arc.head != node) lowest = std::min(lowest, height_[arc.head]);
    }
    height_[node] = lowest + 1;
    current_arc_[node] = first_arc_[node];
  }

  // What an excess can reach must be chosen, and what can reach a deficit must not. REQUIRES exact
  // heights.
  MinCut Classify() {
    MinCut cut;
    cut.membership.reserve(size_);
    std::vector<Node> reached;
    for (Node node = 0; node < size_; ++node) {
      if (excess_[node] > 0) reached.push_back(node);
      cut.membership.push_back(excess_[node] > 0       ? Membership::kAlways
                               : height_[node] < size_ ? Membership::kNever
                                                       : Membership::kSometimes);
    }
    while (!reached.empty()) {
      const Node node = reached.back();
      reached.pop_back();
      for (const Arc& arc : ArcsOf(node)) {
        if (arc.residual > 0 && cut.membership[arc.head] != Membership::kAlways) {
          ABSL_ASSERT(cut.membership[arc.head] != Membership::kNever);  // The flow is maximal.
          cut.membership[arc.head] = Membership::kAlways;
          reached.push_back(arc.head);
        }
      }
    }
    cut.flow.reserve(reverse_of_input_.size());
    for (const int32_t reverse : reverse_of_input_) cut.flow.push_back(arcs_[reverse].residual);
    return cut;
  }

  const Node size_;
  std::vector<int32_t> first_arc_;
  std::vector<Arc> arcs_;
  std::vector<int32_t> reverse_of_input_;
  std::vector<Int128> excess_;
  std::vector<int32_t> height_;
  std::vector<int32_t> current_arc_;
  std::vector<Node> active_;
  std::vector<Node> round_;
  int64_t relabels_ = 0;
};

}  // namespace

absl::StatusOr<MinCut> SolveMinCut(std::span<const Int128> weights,
                                   std::span<const Requirement> requirements,
                                   std::span<const Penalty> penalties, Work& work) {
  return PushRelabel(weights, requirements, penalties).Solve(work);
}

std::vector<Requirement> RequirementsAmongTies(std::span<const Requirement> requirements,
                                               const MinCut& cut) {
  std::vector<Requirement> among_ties;
  for (size_t i = 0; i < requirements.size(); ++i) {
    const auto [tail, head] = requirements[i];
    if (cut.membership[tail] != Membership::kSometimes ||
        cut.membership[head] != Membership::kSometimes) {
      continue;
    }
    among_ties.push_back({tail, head});
    // An arc that carries flow cannot be cut backwards either.
    if (cut.flow[i] > 0) among_ties.push_back({head, tail});
  }
  return among_ties;
}

}  // namespace steadymatch
