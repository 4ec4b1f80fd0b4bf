#include "steadymatch/core/graph/dense_assignment.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {
namespace {

// Gives every row a column, so there must be enough of them. No cost is positive, so that is as
// good as letting rows stay out.
//
// A column's label is twice its distance, plus 1 if it is taken. Among equals the search thus finds
// a free column first, which ends it.
class DenseSearch {
 public:
  DenseSearch(const CostMatrix& costs, const AssignmentKernel& kernel)
      : costs_(costs),
        kernel_(kernel),
        column_of_(costs.rows(), kUnassigned),
        row_of_(costs.columns(), kUnassigned),
        potentials_(costs.columns()),
        labels_(costs.columns(), kUnreached) {}

  absl::StatusOr<DenseAssignment> Solve(Work& work) {
    // Only a column that will be taken may start with a price.
    if (costs_.rows() == costs_.columns()) PriceColumnsAtTheirBest();
    for (int32_t row = 0; row < costs_.rows(); ++row) {
      RETURN_IF_ERROR(work.Check());
      Assign(row);
    }
    DenseAssignment result{.columns = column_of_};
    const int64_t lowest_price = std::ranges::min(potentials_) >> 1;
    for (const int64_t potential : potentials_)
      result.prices.push_back((potential >> 1) - lowest_price);
    for (int32_t row = 0; row < costs_.rows(); ++row) {
      if (costs_[row][column_of_[row]] == 0) result.columns[row] = kUnassigned;
    }
    return result;
  }

 private:
  static constexpr int64_t kUnreached = std::numeric_limits<int64_t>::max();
  // The potential that keeps a column out of the rest of a search.
  static constexpr int64_t kClosed = int64_t{1} << 62;

  // A row whose costs were scanned, and the column to which that led the search next.
  struct Scan {
    int32_t row;
    int32_t column;
    int64_t base;
    int64_t label;
    int64_t potential;
  };

  int32_t Relax(int32_t row, int64_t base) {
    return kernel_.relax(base, costs_[row], potentials_.data(), labels_.data(), costs_.columns());
  }

  void PriceColumnsAtTheirBest() {
    for (int32_t row = 0; row < costs_.rows(); ++row) Relax(row, 0);
    for (int32_t column = 0; column < costs_.columns(); ++column)
      potentials_[column] = -labels_[column];
  }

  void Assign(int32_t newcomer) {
    // Step 1: Dijkstra's search from the newcomer, through taken columns and on to their rows,
    // until it reaches a free column.
    std::ranges::fill(labels_, kUnreached);
    scans_.clear();
    int64_t base = 0;
    for (int32_t row = newcomer; row != kUnassigned;) {
      const int32_t column = Relax(row, base);
      const Scan scan = {row, column, base, labels_[column], potentials_[column]};
      scans_.push_back(scan);
      labels_[column] = kUnreached;
      potentials_[column] = kClosed;
      row = row_of_[column];
      if (row != kUnassigned) base = scan.label - scan.potential - 2 * costs_[row][column];
    }

    // Step 2: raise the prices of the columns that it reached, so that each row still has her best
    // choice. All of them are taken now.
    const int64_t length = scans_.back().label;
    for (const Scan& scan : scans_) {
      potentials_[scan.column] = (scan.potential + length - scan.label) | 1;
    }

    // Step 3: each row on the shortest path moves on to the next column.
    Augment();
  }

  // Few of the scanned columns are on the path, so finding their predecessors again is cheaper than
  // recording everyone's.
  void Augment() {
    for (size_t end = scans_.size(); end > 0;) {
      const Scan& reached = scans_[end - 1];
      size_t from = 0;
      while (scans_[from].base + 2 * costs_[scans_[from].row][reached.column] + reached.potential !=
             reached.label) {
        ++from;
      }
      column_of_[scans_[from].row] = reached.column;
      row_of_[reached.column] = scans_[from].row;
      end = from;
    }
  }

  const CostMatrix& costs_;
  const AssignmentKernel kernel_;
  std::vector<int32_t> column_of_;
  std::vector<int32_t> row_of_;
  std::vector<int64_t> potentials_;  // By column: twice the price, plus 1 if it is taken.
  std::vector<int64_t> labels_;
  std::vector<Scan> scans_;
};

CostMatrix Transposed(const CostMatrix& costs) {
  CostMatrix result(costs.columns(), costs.rows());
  for (int32_t row = 0; row < costs.rows(); ++row) {
    for (int32_t column = 0; column < costs.columns(); ++column) {
      result[column][row] = costs[row][column];
    }
  }
  return result;
}

}  // namespace

absl::StatusOr<DenseAssignment> SolveDenseAssignment(const CostMatrix& costs, Work& work,
                                                     const AssignmentKernel& kernel) {
  DenseAssignment result{std::vector(costs.rows(), kUnassigned),
                         std::vector<int64_t>(costs.columns())};
  if (costs.rows() == 0 || costs.columns() == 0) return result;
  if (costs.rows() <= costs.columns()) return DenseSearch(costs, kernel).Solve(work);

  const CostMatrix transposed = Transposed(costs);
  ASSIGN_OR_RETURN(const DenseAssignment mirrored, DenseSearch(transposed, kernel).Solve(work));
  for (int32_t column = 0; column < costs.columns(); ++column) {
    const int32_t row = mirrored.columns[column];
    if (row == kUnassigned) continue;
    result.columns[row] = column;
    result.prices[column] = -costs[row][column] - mirrored.prices[row];
  }
  return result;
}

}  // namespace steadymatch
