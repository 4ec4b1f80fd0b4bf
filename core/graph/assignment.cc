#include "steadymatch/core/graph/assignment.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {
namespace {

class PathSearch {
 public:
  explicit PathSearch(const AssignmentProblem& problem) : problem_(problem), rows_(problem.rows()) {
    for (size_t column = 0; column < problem.capacities.size(); ++column) {
      first_slot_.push_back(static_cast<int32_t>(slots_.size()));
      const int32_t capacity = problem.capacities[column];
      if (problem.seats) {
        slots_.insert(slots_.end(), capacity, {.room = 1});
        grades_.insert(grades_.end(), capacity, problem.seats->vacancy_grades[column]);
      } else {
        slots_.push_back({.room = capacity});
      }
    }
    first_slot_.push_back(static_cast<int32_t>(slots_.size()));
  }

  void Insert(int32_t row) {
    ++search_;
    radius_ = -(AssignmentCost{1} << (kAssignmentCostBits + 2));
    end_ = {.distance = 0, .slot = kUnassigned, .row = row, .edge = kUnassigned};
    Expand(row, 0);
    while (!queue_.empty() && queue_.top().first < end_.distance) {
      const auto [distance, index] = queue_.top();
      queue_.pop();
      const Slot& slot = slots_[index];
      if (distance != slot.distance) continue;
      radius_ = distance;
      scanned_.push_back(index);
      for (int32_t held = slot.first_row; held != kUnassigned && radius_ < end_.distance;
           held = rows_[held].next) {
        Expand(held, distance - slot.price - rows_[held].cost);
      }
    }
    for (const int32_t index : scanned_) {
      slots_[index].price += end_.distance - slots_[index].distance;
    }
    scanned_.clear();
    queue_ = {};
    Augment();
  }

  Assignment Result() const {
    Assignment result;
    for (const Row& row : rows_) {
      result.edges.push_back(row.edge);
      result.slots.push_back(row.slot);
    }
    for (const Slot& slot : slots_) result.prices.push_back(slot.price);
    return result;
  }

 private:
  struct Slot {
    AssignmentCost price = 0;
    AssignmentCost distance = 0;
    int32_t room = 0;
    int32_t first_row = kUnassigned;
    int32_t search = 0;
    int32_t via_row = kUnassigned;
    int32_t via_edge = kUnassigned;
  };
  struct Row {
    AssignmentCost cost = 0;
    int32_t slot = kUnassigned;
    int32_t edge = kUnassigned;
    int32_t next = kUnassigned;
    int32_t previous = kUnassigned;
  };
  struct Step {
    AssignmentCost distance;
    int32_t slot;
    int32_t row;
    int32_t edge;
  };
  using Queued = std::pair<AssignmentCost, int32_t>;

  AssignmentCost CostOf(int32_t edge, int32_t slot) const {
    const AssignmentCost cost = problem_.edge_costs[edge];
    if (!problem_.seats) return cost;
    return cost + problem_.seats->cost(slot, problem_.seats->edge_grades[edge]);
  }

  void Expand(int32_t row, AssignmentCost base) {
    if (base < end_.distance) end_ = {std::max(base, radius_), kUnassigned, row, kUnassigned};
    for (int32_t edge = problem_.first_edge[row]; edge < problem_.first_edge[row + 1]; ++edge) {
      const int32_t column = problem_.edge_columns[edge];
      if (!problem_.seats) {
        Reach(column, row, edge, base);
        continue;
      }
      const int32_t first = first_slot_[column];
      const int32_t end = first_slot_[column + 1];
      int32_t below = rows_[row].slot - 1;
      int32_t above = rows_[row].slot + 1;
      if (edge != rows_[row].edge) {
        above = std::lower_bound(grades_.begin() + first, grades_.begin() + end,
                                 problem_.seats->edge_grades[edge]) -
                grades_.begin();
        below = above - 1;
      }
      if (below >= first) Reach(below, row, edge, base);
      if (above < end) Reach(above, row, edge, base);
    }
  }

  void Reach(int32_t index, int32_t row, int32_t edge, AssignmentCost base) {
    Slot& slot = slots_[index];
    const AssignmentCost distance = std::max(radius_, base + CostOf(edge, index) + slot.price);
    if (distance >= end_.distance) return;
    if (slot.room > 0) {
      end_ = {distance, index, row, edge};
    } else if (slot.search != search_ || distance < slot.distance) {
      slot.search = search_;
      slot.distance = distance;
      slot.via_row = row;
      slot.via_edge = edge;
      queue_.emplace(distance, index);
    }
  }

  void Move(int32_t index, int32_t edge, int32_t slot) {
    Row& row = rows_[index];
    if (row.slot != kUnassigned) {
      ++slots_[row.slot].room;
      (row.previous == kUnassigned ? slots_[row.slot].first_row : rows_[row.previous].next) =
          row.next;
      if (row.next != kUnassigned) rows_[row.next].previous = row.previous;
    }
    row = {};
    if (slot == kUnassigned) return;
    row = {CostOf(edge, slot), slot, edge, slots_[slot].first_row, kUnassigned};
    if (row.next != kUnassigned) rows_[row.next].previous = index;
    slots_[slot].first_row = index;
    --slots_[slot].room;
    if (problem_.seats) grades_[slot] = problem_.seats->edge_grades[edge];
  }

  void SwapSeats(int32_t left, int32_t right) {
    const int32_t left_row = slots_[left].first_row;
    const int32_t right_row = slots_[right].first_row;
    std::swap(grades_[left], grades_[right]);
    if (left_row != kUnassigned) Move(left_row, rows_[left_row].edge, right);
    if (right_row != kUnassigned) Move(right_row, rows_[right_row].edge, left);
  }

  void Augment() {
    std::vector<std::pair<int32_t, int32_t>> changed;
    for (Step step = end_;;) {
      const int32_t left = rows_[step.row].slot;
      Move(step.row, step.edge, step.slot);
      if (problem_.seats && step.slot != kUnassigned) {
        changed.emplace_back(step.slot, problem_.edge_columns[step.edge]);
      }
      if (left == kUnassigned) break;
      step = {0, left, slots_[left].via_row, slots_[left].via_edge};
    }
    while (!changed.empty()) {
      const auto [seat, column] = changed.back();
      changed.pop_back();
      for (const int32_t left : {seat - 1, seat}) {
        if (left < first_slot_[column] || left + 1 >= first_slot_[column + 1]) continue;
        if (grades_[left] <= grades_[left + 1]) continue;
        SwapSeats(left, left + 1);
        changed.emplace_back(left, column);
        changed.emplace_back(left + 1, column);
      }
    }
  }

  const AssignmentProblem& problem_;
  std::vector<Row> rows_;
  std::vector<Slot> slots_;
  std::vector<int32_t> first_slot_;
  std::vector<int64_t> grades_;
  int32_t search_ = 0;
  AssignmentCost radius_ = 0;
  Step end_{};
  std::vector<int32_t> scanned_;
  std::priority_queue<Queued, std::vector<Queued>, std::greater<>> queue_;
};

}  // namespace

absl::StatusOr<Assignment> SolveAssignment(const AssignmentProblem& problem, Work& work) {
  PathSearch search(problem);
  for (int32_t row = 0; row < problem.rows(); ++row) {
    RETURN_IF_ERROR(work.Check());
    search.Insert(row);
  }
  return search.Result();
}

}  // namespace steadymatch
