// Small numeric helpers.

#ifndef STEADYMATCH_CORE_BASE_NUMBERS_H_
#define STEADYMATCH_CORE_BASE_NUMBERS_H_

#include <cstddef>
#include <cstdint>
#include <vector>

namespace steadymatch {

__extension__ using Int128 = __int128;

// The SplitMix64 finaliser. Hashing a counter with it gives random numbers that are the same on
// every machine and can be drawn in any order.
constexpr uint64_t Scramble(uint64_t value) {
  value += 0x9e3779b97f4a7c15;
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

// From 0 up to but excluding 1.
constexpr double ToUnitInterval(uint64_t bits) { return static_cast<double>(bits >> 11) * 0x1p-53; }

// The heap memory of some vectors.
template <typename... Elements>
size_t BytesOf(const std::vector<Elements>&... vectors) {
  return ((vectors.capacity() * sizeof(Elements)) + ...);
}

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_BASE_NUMBERS_H_
