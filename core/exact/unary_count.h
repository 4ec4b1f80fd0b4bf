// How many of some literals are true, as literals "at least 1", "at least 2", and so on: a
// totalizer (Bailleux and Boufkhad, CP 2003). Counting n literals up to k takes about n * k
// clauses, and constants take none.

#ifndef STEADYMATCH_CORE_EXACT_UNARY_COUNT_H_
#define STEADYMATCH_CORE_EXACT_UNARY_COUNT_H_

#include <cstdint>
#include <span>
#include <vector>

#include "steadymatch/core/exact/sat.h"

namespace steadymatch {

class UnaryCount {
 public:
  // Zero. It counts up to `limit`.
  explicit UnaryCount(int64_t limit) : limit_(limit) {}

  void Add(std::span<const Literal> literals, Sat& sat);
  // REQUIRES a number up to the limit.
  Literal AtLeast(int64_t number) const;

 private:
  int64_t limit_;
  int64_t certain_ = 0;
  std::vector<Literal> further_;  // Element i: at least i + 1 besides the certain ones.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_EXACT_UNARY_COUNT_H_
