// An ordered set of the numbers below a bound.
//
// It is a bit for each number, under levels of summaries: a bit of one level says whether a word of
// the level below has any. So each operation reads one or two words for every factor of 64.

#ifndef STEADYMATCH_CORE_BASE_INDEX_SET_H_
#define STEADYMATCH_CORE_BASE_INDEX_SET_H_

#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace steadymatch {

class IndexSet {
 public:
  // What the searches give if there is no such member.
  static constexpr int32_t kBeforeAll = -1;
  static constexpr int32_t kAfterAll = std::numeric_limits<int32_t>::max();

  // Empty.
  explicit IndexSet(size_t bound) {
    do {
      bound = bound / kBits + 1;
      levels_.emplace_back(bound);
    } while (bound > 1);
  }

  bool empty() const { return levels_.back()[0] == 0; }
  bool Contains(uint32_t index) const { return (levels_[0][index / kBits] & BitOf(index)) != 0; }

  void Insert(uint32_t index) {
    for (std::vector<uint64_t>& level : levels_) {
      uint64_t& word = level[index / kBits];
      const bool was_empty = word == 0;
      word |= BitOf(index);
      if (!was_empty) return;
      index /= kBits;
    }
  }

  void Erase(uint32_t index) {
    for (std::vector<uint64_t>& level : levels_) {
      uint64_t& word = level[index / kBits];
      word &= ~BitOf(index);
      if (word != 0) return;
      index /= kBits;
    }
  }

  // The least member that is at least `index`, which may be the bound.
  int32_t FirstFrom(uint32_t index) const {
    uint64_t wanted = ~(BitOf(index) - 1);
    for (size_t level = 0; level < levels_.size(); ++level) {
      if (const uint64_t word = levels_[level][index / kBits] & wanted; word != 0) {
        index = index / kBits * kBits + std::countr_zero(word);
        while (level-- > 0) index = index * kBits + std::countr_zero(levels_[level][index]);
        return static_cast<int32_t>(index);
      }
      index /= kBits;
      wanted = ~(BitOf(index) - 1) << 1;
    }
    return kAfterAll;
  }

  // The greatest member below `index`, which may be the bound.
  int32_t LastBefore(uint32_t index) const {
    for (size_t level = 0; level < levels_.size(); ++level) {
      if (const uint64_t word = levels_[level][index / kBits] & (BitOf(index) - 1); word != 0) {
        index = index / kBits * kBits + HighestBit(word);
        while (level-- > 0) index = index * kBits + HighestBit(levels_[level][index]);
        return static_cast<int32_t>(index);
      }
      index /= kBits;
    }
    return kBeforeAll;
  }

 private:
  static constexpr uint32_t kBits = 64;

  static uint64_t BitOf(uint32_t index) { return uint64_t{1} << (index % kBits); }
  static uint32_t HighestBit(uint64_t word) { return kBits - 1 - std::countl_zero(word); }

  std::vector<std::vector<uint64_t>> levels_;  // The last has one word.
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_BASE_INDEX_SET_H_
