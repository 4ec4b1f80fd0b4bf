#include "steadymatch/core/exact/unary_count.h"

#include <algorithm>
#include <utility>

#include "absl/base/macros.h"

namespace steadymatch {
namespace {

using Digits = std::vector<Literal>;

Literal DigitAt(const Digits& digits, int64_t number) {
  if (number <= 0) return kTrue;
  return number <= std::ssize(digits) ? digits[number - 1] : kFalse;
}

// Each of the two is either whole, or has at least `limit` digits.
Digits SumOf(const Digits& left, const Digits& right, int64_t limit, Sat& sat) {
  if (left.empty()) return right;
  if (right.empty()) return left;
  Digits sum(std::min(std::ssize(left) + std::ssize(right), limit));
  for (Literal& digit : sum) digit = sat.NewVariable();
  for (int64_t i = 0; i <= std::ssize(left) && !sat.has_given_up(); ++i) {
    for (int64_t j = 0; j <= std::ssize(right) && i + j <= std::ssize(sum); ++j) {
      sat.AddClause({-DigitAt(left, i), -DigitAt(right, j), DigitAt(sum, i + j)});
      if (i + j == std::ssize(sum)) continue;
      sat.AddClause({DigitAt(left, i + 1), DigitAt(right, j + 1), -DigitAt(sum, i + j + 1)});
    }
  }
  return sum;
}

}  // namespace

void UnaryCount::Add(std::span<const Literal> literals, Sat& sat) {
  certain_ += std::ranges::count(literals, kTrue);
  const int64_t limit = limit_ - certain_;
  if (limit <= 0 || sat.has_given_up()) return;
  std::vector<Digits> sums;
  for (const Literal literal : literals) {
    if (literal != kTrue && literal != kFalse) sums.push_back({literal});
  }
  if (sums.empty()) return;
  while (sums.size() > 1) {
    const size_t pairs = sums.size() / 2;
    for (size_t i = 0; i < pairs; ++i) sums[i] = SumOf(sums[2 * i], sums[2 * i + 1], limit, sat);
    sums.erase(sums.begin() + pairs, sums.begin() + 2 * pairs);
  }
  further_ = SumOf(further_, sums.front(), limit, sat);
}

Literal UnaryCount::AtLeast(int64_t number) const {
  ABSL_ASSERT(number <= limit_);
  return DigitAt(further_, number - certain_);
}

}  // namespace steadymatch
