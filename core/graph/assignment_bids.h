// The bids that a column of the auction holds for places that are all alike.

#ifndef STEADYMATCH_CORE_GRAPH_ASSIGNMENT_BIDS_H_
#define STEADYMATCH_CORE_GRAPH_ASSIGNMENT_BIDS_H_

#include <algorithm>
#include <compare>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "steadymatch/core/graph/assignment.h"

namespace steadymatch::auction {

struct Bid {
  bool vacancy() const { return row == kUnassigned; }
  // A total order, so that no result depends on the library's heap.
  auto operator<=>(const Bid&) const = default;

  AssignmentCost amount = 0;  // The most that the row will pay, the seat's cost included.
  int32_t row = kUnassigned;
  uint32_t phase = 0;  // In which it was made.
};

// Vacancies are only counted. They all bid the auction's reserve price.
class BidHeap {
 public:
  explicit BidHeap(int32_t vacancies = 0) : vacancies_(vacancies) {}

  int32_t size() const { return vacancies_ + static_cast<int32_t>(bids_.size()); }
  int32_t vacancies() const { return vacancies_; }
  std::span<const Bid> bids() const { return bids_; }

  AssignmentCost LowestBid(AssignmentCost reserve) const {
    if (LowestIsVacancy(reserve)) return reserve;
    return bids_.empty() ? kUnaffordable : bids_.front().amount;
  }

  Bid PopLowest(AssignmentCost reserve) {
    if (LowestIsVacancy(reserve)) {
      --vacancies_;
      return {};
    }
    std::ranges::pop_heap(bids_, std::greater());
    const Bid lowest = bids_.back();
    bids_.pop_back();
    return lowest;
  }

  void Push(const Bid& bid) {
    if (bid.vacancy()) {
      ++vacancies_;
      return;
    }
    bids_.push_back(bid);
    std::ranges::push_heap(bids_, std::greater());
  }

 private:
  bool LowestIsVacancy(AssignmentCost reserve) const {
    return vacancies_ > 0 && (bids_.empty() || reserve <= bids_.front().amount);
  }

  std::vector<Bid> bids_;
  int32_t vacancies_;
};

}  // namespace steadymatch::auction

#endif  // STEADYMATCH_CORE_GRAPH_ASSIGNMENT_BIDS_H_
