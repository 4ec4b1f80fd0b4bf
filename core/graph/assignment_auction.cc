#include "steadymatch/core/graph/assignment_auction.h"

#include <algorithm>
#include <type_traits>
#include <utility>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/graph/assignment_bids.h"
#include "steadymatch/core/graph/assignment_column.h"

namespace steadymatch {
namespace auction {
namespace {

// These affect only the speed. The first epsilon is a share of the largest gain from one edge.
constexpr int kFirstEpsilonDivisor = 128;
constexpr int kEpsilonDivisor = 8;
// Of the reserve, in epsilons. Most phases need no further rise.
constexpr int kFirstRise = 2 * kEpsilonDivisor;
constexpr int kBidsPerCheck = 64;

// Invariants: no price ever falls, and each phase ends with every row within `epsilon_` of her best
// choice (epsilon-complementary slackness). The next phase has a smaller epsilon, and lets those
// who are further off than that choose again.
template <typename Column>
class Auction {
 public:
  explicit Auction(const AssignmentProblem& problem)
      : problem_(problem),
        // At an epsilon of 1, all rows together are then off by less than one unit of cost.
        terms_{.seats = kGraded ? &*problem.seats : nullptr, .scale = int64_t{problem.rows()} + 1},
        rows_(problem.rows()) {
    int32_t first_seat = 0;
    for (size_t column = 0; column < problem.capacities.size(); ++column) {
      if constexpr (kGraded) {
        columns_.emplace_back(terms_, first_seat, problem.capacities[column], VacancyGrade(column));
        first_seat += problem.capacities[column];
      } else {
        columns_.emplace_back(problem.capacities[column]);
      }
    }
    if (kGraded) known_totals_.assign(problem.edges(), -kUnaffordable);
  }

  absl::StatusOr<Assignment> Solve(AssignmentCost grain, Work& work) {
    // At first nobody is assigned, so each row is off by all that she could gain.
    for (int32_t row = 0; row < problem_.rows(); ++row) {
      RETURN_IF_ERROR(CountBid(work));
      rows_[row].excess = -Choose(row).best;
    }
    while (!Proven(grain)) {
      BeginPhase();
      AssignmentCost rise = epsilon_ * kFirstRise;
      // Bid until no withdrawn bid holds a place.
      do {
        RETURN_IF_ERROR(RaiseReserve(rise, work));
        RETURN_IF_ERROR(TakeBids(work));
        rise *= 2;
      } while (withdrawn_ > 0);
    }
    return Result();
  }

 private:
  static constexpr bool kGraded = std::is_same_v<Column, GradedColumn>;

  struct Row {
    // The most by which her choice can be worse than her best.
    AssignmentCost excess = 0;
    int32_t edge = kUnassigned;
    uint32_t phase = 0;  // Of her bid, if one stands.
  };
  // A row's two lowest totals of cost and price, staying unassigned being one choice.
  struct Choice {
    void Consider(int32_t other_edge, AssignmentCost total) {
      if (total >= second) return;
      second = std::max(best, total);
      if (total < best) {
        best = total;
        edge = other_edge;
      }
    }

    AssignmentCost best;
    AssignmentCost second = kUnaffordable;
    int32_t edge = kUnassigned;
  };

  int64_t Grade(int32_t edge) const { return kGraded ? terms_.seats->edge_grades[edge] : 0; }
  int64_t VacancyGrade(size_t column) const {
    return kGraded ? terms_.seats->vacancy_grades[column] : 0;
  }
  AssignmentCost EdgeCost(int32_t edge) const { return problem_.edge_costs[edge] * terms_.scale; }
  AssignmentCost Total(int32_t edge) const {
    return EdgeCost(edge) + columns_[problem_.edge_columns[edge]].Ask(terms_, Grade(edge));
  }

  Choice Choose(int32_t row) {
    const int32_t first = problem_.first_edge[row];
    const int32_t end = problem_.first_edge[row + 1];
    Choice choice{.best = terms_.reserve};
    if constexpr (kGraded) {
      // Asking is dear here, and totals only rise. So ask the likeliest columns first, and then
      // only those that could still matter.
      int32_t likeliest = first;
      int32_t next = first;
      for (int32_t edge = first + 1; edge < end; ++edge) {
        if (known_totals_[edge] < known_totals_[likeliest]) {
          next = std::exchange(likeliest, edge);
        } else if (next == likeliest || known_totals_[edge] < known_totals_[next]) {
          next = edge;
        }
      }
      const auto ask = [&](int32_t edge) {
        if (edge == end || known_totals_[edge] >= choice.second) return;
        known_totals_[edge] = Total(edge);
        choice.Consider(edge, known_totals_[edge]);
      };
      ask(likeliest);
      if (next != likeliest) ask(next);
      for (int32_t edge = first; edge < end; ++edge) {
        if (edge != likeliest && edge != next) ask(edge);
      }
    } else {
      for (int32_t edge = first; edge < end; ++edge) choice.Consider(edge, Total(edge));
    }
    return choice;
  }

  void PlaceBid(int32_t row) {
    const Choice choice = Choose(row);
    if (choice.edge == kUnassigned) {
      rows_[row] = {};
      return;
    }
    // She bids up to where her second choice is as good, and at least epsilon more than the price.
    const AssignmentCost limit = std::max(choice.second, choice.best + epsilon_);
    rows_[row] = {.excess = limit - choice.second, .edge = choice.edge, .phase = phase_};
    Release(columns_[problem_.edge_columns[choice.edge]].Admit(
        terms_, Grade(choice.edge), {limit - EdgeCost(choice.edge), row, phase_}));
  }

  // A row who is outbid bids again, unless she had withdrawn that bid.
  void Release(const Bid& loser) {
    if (loser.vacancy()) return;
    if (loser.phase == rows_[loser.row].phase) {
      waiting_.push_back(loser.row);
    } else {
      --withdrawn_;
    }
  }

  absl::Status CountBid(Work& work) {
    return bid_count_++ % kBidsPerCheck == 0 ? work.Check() : absl::OkStatus();
  }

  // Bids mostly wait for memory.
  [[gnu::always_inline]] void Prefetch(int32_t row) const {
    for (int32_t edge = problem_.first_edge[row]; edge < problem_.first_edge[row + 1]; edge += 4) {
      __builtin_prefetch(&problem_.edge_columns[edge]);
      __builtin_prefetch(&problem_.edge_costs[edge]);
      if constexpr (kGraded) {
        __builtin_prefetch(&terms_.seats->edge_grades[edge]);
        __builtin_prefetch(&known_totals_[edge]);
      }
    }
  }

  absl::Status TakeBids(Work& work) {
    std::vector<int32_t> bidders;
    while (!waiting_.empty()) {
      bidders.swap(waiting_);
      waiting_.clear();
      for (size_t turn = 0; turn < bidders.size(); ++turn) {
        RETURN_IF_ERROR(CountBid(work));
        if (turn + 2 < bidders.size()) Prefetch(bidders[turn + 2]);
        PlaceBid(bidders[turn]);
      }
    }
    return absl::OkStatus();
  }

  // A withdrawn bid stays in its column until it is outbid, so that no price falls.
  void BeginPhase() {
    AssignmentCost largest = 0;
    for (const Row& row : rows_) largest = std::max(largest, row.excess);
    epsilon_ = std::max<AssignmentCost>(
        largest / (phase_ == 0 ? kFirstEpsilonDivisor : kEpsilonDivisor), 1);
    ++phase_;
    for (Row& row : rows_) {
      if (row.edge == kUnassigned || row.excess <= epsilon_) continue;
      ++withdrawn_;
      row = {};
    }
  }

  // Has the effect of lowering all prices alike. In the end a row or a vacancy outbids every
  // withdrawn bid.
  absl::Status RaiseReserve(AssignmentCost rise, Work& work) {
    terms_.reserve += rise;
    for (int32_t row = 0; row < problem_.rows(); ++row) {
      if (rows_[row].edge == kUnassigned) waiting_.push_back(row);
    }
    for (size_t index = 0; index < columns_.size(); ++index) {
      Column& column = columns_[index];
      const int64_t grade = VacancyGrade(index);
      column.NoteReserve(terms_);
      while (column.Ask(terms_, grade) < terms_.reserve) {
        RETURN_IF_ERROR(CountBid(work));
        Release(column.Admit(terms_, grade, {}));
      }
    }
    return absl::OkStatus();
  }

  // Calls visit(row, slot) for each assigned row.
  template <typename Visit>
  void ForEachHolder(Visit visit) const {
    for (size_t index = 0; index < columns_.size(); ++index) {
      if constexpr (kGraded) {
        for (const GradedColumn::Run& run : columns_[index].runs()) {
          int32_t seat = run.first_seat;
          for (const Bid& bid : run.holders.bids()) visit(bid.row, seat++);
        }
      } else {
        for (const Bid& bid : columns_[index].holders().bids()) visit(bid.row, index);
      }
    }
  }

  // The rows' excesses add up to the duality gap, and no cost lies within a grain of another.
  bool Proven(AssignmentCost grain) const {
    AssignmentCost excess = 0;
    for (const Row& row : rows_) excess = std::min(excess + row.excess, kUnaffordable);
    if (excess < grain * terms_.scale) return true;
    if (problem_.tolerance.relative == 0) return false;
    AssignmentCost total = 0;
    ForEachHolder(
        [&](int32_t row, int32_t slot) { total += problem_.CostOf(rows_[row].edge, slot); });
    return problem_.tolerance.Allows(total, excess / terms_.scale + 1);
  }

  Assignment Result() const {
    Assignment result{.slots = std::vector(rows_.size(), kUnassigned), .price_scale = terms_.scale};
    for (const Row& row : rows_) result.edges.push_back(row.edge);
    ForEachHolder([&](int32_t row, int32_t slot) { result.slots[row] = slot; });
    for (const Column& column : columns_) {
      if constexpr (kGraded) {
        for (size_t run = 0; run < column.runs().size(); ++run) {
          const int64_t grade = column.grades()[run];
          const AssignmentCost paid = column.Ask(terms_, grade) - terms_.reserve;
          for (int32_t count = column.runs()[run].holders.size(); count > 0; --count) {
            result.prices.push_back(paid - terms_.SeatCost(result.prices.size(), grade));
          }
        }
      } else {
        result.prices.push_back(column.Ask(terms_, 0) - terms_.reserve);
      }
    }
    return result;
  }

  const AssignmentProblem& problem_;
  Terms terms_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
  std::vector<AssignmentCost> known_totals_;  // By edge: as last asked.
  std::vector<int32_t> waiting_;              // The rows that are to bid.
  AssignmentCost epsilon_ = 0;
  uint32_t phase_ = 0;
  int32_t withdrawn_ = 0;  // How many withdrawn bids still hold a place.
  uint32_t bid_count_ = 0;
};

}  // namespace
}  // namespace auction

absl::StatusOr<Assignment> SolveByAuction(const AssignmentProblem& problem, AssignmentCost grain,
                                          Work& work) {
  if (problem.seats) return auction::Auction<auction::GradedColumn>(problem).Solve(grain, work);
  return auction::Auction<auction::PlainColumn>(problem).Solve(grain, work);
}

}  // namespace steadymatch
