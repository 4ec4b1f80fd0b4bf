// The offers that a column of the auction holds for places that are all alike.

#ifndef STEADYMATCH_CORE_GRAPH_ASSIGNMENT_OFFERS_H_
#define STEADYMATCH_CORE_GRAPH_ASSIGNMENT_OFFERS_H_

#include <algorithm>
#include <compare>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "steadymatch/core/graph/assignment.h"

namespace steadymatch::auction {

struct Offer {
  bool vacancy() const { return row == kUnassigned; }
  // A total order, so that no result depends on the library's heap.
  auto operator<=>(const Offer&) const = default;

  AssignmentCost bid = 0;  // The most that the row will pay, the seat's cost included.
  int32_t row = kUnassigned;
  uint32_t round = 0;  // In which it was made.
};

// Vacancies are only counted. They all bid the auction's reserve price.
class OfferHeap {
 public:
  explicit OfferHeap(int32_t vacancies = 0) : vacancies_(vacancies) {}

  int32_t size() const { return vacancies_ + static_cast<int32_t>(offers_.size()); }
  int32_t vacancies() const { return vacancies_; }
  std::span<const Offer> offers() const { return offers_; }

  AssignmentCost LowestBid(AssignmentCost reserve) const {
    if (LowestIsVacancy(reserve)) return reserve;
    return offers_.empty() ? kUnaffordable : offers_.front().bid;
  }

  Offer PopLowest(AssignmentCost reserve) {
    if (LowestIsVacancy(reserve)) {
      --vacancies_;
      return {};
    }
    std::ranges::pop_heap(offers_, std::greater());
    const Offer lowest = offers_.back();
    offers_.pop_back();
    return lowest;
  }

  void Push(const Offer& offer) {
    if (offer.vacancy()) {
      ++vacancies_;
      return;
    }
    offers_.push_back(offer);
    std::ranges::push_heap(offers_, std::greater());
  }

 private:
  bool LowestIsVacancy(AssignmentCost reserve) const {
    return vacancies_ > 0 && (offers_.empty() || reserve <= offers_.front().bid);
  }

  std::vector<Offer> offers_;
  int32_t vacancies_;
};

}  // namespace steadymatch::auction

#endif  // STEADYMATCH_CORE_GRAPH_ASSIGNMENT_OFFERS_H_
