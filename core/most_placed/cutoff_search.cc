#include "steadymatch/core/most_placed/cutoff_search.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {
namespace {

// One half has the cut-off at this tie or before, and the other after.
struct Split {
  Agent program;
  Tie tie;
};

class BranchAndBound {
 public:
  BranchAndBound(Relaxer& relaxer, MostPlacedBounds& bounds, Effort& effort, Work& work)
      : relaxer_(relaxer), bounds_(bounds), effort_(effort), work_(work) {}

  absl::Status Run() {
    node_.places = relaxer_.PlacesOf(bounds_.best);
    pending_ = {{relaxer_.widest().ranges, bounds_.upper_bound}};
    while (!pending_.empty() && effort_.left() > 0) {
      Branch branch = std::move(pending_.back());
      pending_.pop_back();
      if (branch.upper_bound <= bounds_.placed) continue;
      node_.ranges = std::move(branch.ranges);
      node_.open = relaxer_.widest().open;
      if (Solve(node_)) RETURN_IF_ERROR(Descend());
    }
    int32_t upper_bound = bounds_.placed;
    for (const Branch& branch : pending_) upper_bound = std::max(upper_bound, branch.upper_bound);
    bounds_.upper_bound = std::min(bounds_.upper_bound, upper_bound);
    return absl::OkStatus();
  }

 private:
  struct Branch {
    CutoffRanges ranges;
    int32_t upper_bound;
  };
  using Halves = std::array<Relaxation, 2>;
  enum class Trial { kBothFail, kNarrowed, kSplit };

  bool Solve(Relaxation& relaxation) {
    return relaxer_.Solve(relaxation, bounds_.placed + 1, effort_);
  }

  absl::Status Descend() {
    while (effort_.left() > 0) {
      const std::vector<Split> splits = SplitsToTry();
      if (splits.empty()) {
        bounds_.best = relaxer_.ChoicesIn(node_);
        bounds_.placed = node_.placed;
        return absl::OkStatus();
      }
      ASSIGN_OR_RETURN(const Trial trial, Try(splits));
      if (trial == Trial::kBothFail) return absl::OkStatus();
      if (trial == Trial::kNarrowed) continue;
      const bool second_is_larger = SizeOf(chosen_[1]) > SizeOf(chosen_[0]);
      std::swap(node_, chosen_[second_is_larger ? 1 : 0]);
      const Relaxation& other = chosen_[second_is_larger ? 0 : 1];
      pending_.push_back({other.ranges, other.placed});
      RETURN_IF_ERROR(work_.CheckMemory(pending_.size() * BytesOf(other.ranges),
                                        "the exact search; lower search_effort"));
    }
    pending_.push_back({node_.ranges, node_.placed});
    return absl::OkStatus();
  }

  // A large market cannot afford to try them all.
  std::vector<Split> SplitsToTry() const {
    constexpr size_t kPairsToRead = 1'000'000;
    const size_t most = 1 + kPairsToRead / (node_.open.pairs.size() + 1);
    const std::vector<CutoffStanding> standings = relaxer_.StandingsIn(node_);
    std::vector<Split> splits;
    for (Agent program = 0; program < std::ssize(standings) && splits.size() < most; ++program) {
      const auto [best_refused, worst_admitted] = standings[program];
      if (!standings[program].is_blocked()) continue;
      splits.push_back({program, best_refused + (worst_admitted - best_refused - 1) / 2});
    }
    return splits;
  }

  absl::StatusOr<Trial> Try(const std::vector<Split>& splits) {
    Trial trial = Trial::kSplit;
    double best_gain = 0;
    for (const auto [program, tie] : splits) {
      RETURN_IF_ERROR(work_.Check());
      if (tie < node_.ranges[program].strictest || tie >= node_.ranges[program].loosest) continue;
      tried_.fill(node_);
      tried_[0].ranges[program].loosest = tie;
      tried_[1].ranges[program].strictest = tie + 1;
      const std::array is_solved = {Solve(tried_[0]), Solve(tried_[1])};
      if (!is_solved[0] && !is_solved[1]) return Trial::kBothFail;
      if (!is_solved[0] || !is_solved[1]) {
        std::swap(node_, tried_[is_solved[0] ? 0 : 1]);
        trial = Trial::kNarrowed;
      } else if (const double gain = GainOf(tried_[0]) * GainOf(tried_[1]); gain > best_gain) {
        best_gain = gain;
        std::swap(chosen_, tried_);
      }
    }
    return trial;
  }

  static std::pair<int32_t, size_t> SizeOf(const Relaxation& half) {
    return {half.placed, half.open.pairs.size()};
  }

  // How much nearer to an answer it is than the node.
  double GainOf(const Relaxation& half) const {
    constexpr double kPairsPerApplicant = 100;
    return 1 + static_cast<double>(node_.open.pairs.size() - half.open.pairs.size()) +
           kPairsPerApplicant * (node_.placed - half.placed);
  }

  Relaxer& relaxer_;
  MostPlacedBounds& bounds_;
  Effort& effort_;
  Work& work_;
  std::vector<Branch> pending_;
  Relaxation node_;
  Halves tried_;
  Halves chosen_;
};

}  // namespace

absl::Status PlaceMoreAtTheSameCutoffs(Relaxer& relaxer, MostPlacedBounds& bounds, Work& work) {
  Effort uncounted(0);
  Relaxation held = {.places = relaxer.PlacesOf(bounds.best)};
  for (int32_t before = -1; before < bounds.placed;) {
    before = bounds.placed;
    for (const auto cutoff : {&CutoffStanding::worst_admitted, &CutoffStanding::best_refused}) {
      RETURN_IF_ERROR(work.Check());
      held.open = relaxer.widest().open;
      held.ranges.clear();
      for (const CutoffStanding& standing : relaxer.StandingsIn(held)) {
        held.ranges.push_back({standing.*cutoff, standing.*cutoff});
      }
      if (!relaxer.SolveWithin(held, bounds.placed, uncounted)) {
        return absl::InternalError("a stable matching does not keep its own cut-offs");
      }
      bounds.best = relaxer.ChoicesIn(held);
      bounds.placed = held.placed;
    }
  }
  return absl::OkStatus();
}

absl::Status BranchOnCutoffs(Relaxer& relaxer, MostPlacedBounds& bounds, Effort& effort,
                             Work& work) {
  return BranchAndBound(relaxer, bounds, effort, work).Run();
}

}  // namespace steadymatch
