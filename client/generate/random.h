// Random numbers that are the same on every machine.

#ifndef STEADYMATCH_CLIENT_GENERATE_RANDOM_H_
#define STEADYMATCH_CLIENT_GENERATE_RANDOM_H_

#include <cstdint>

#include "steadymatch/core/base/numbers.h"

namespace steadymatch::generate {

// The standard library's distributions differ between implementations, and so may its logarithm;
// only arithmetic is used here.
class Random {
 public:
  explicit Random(uint64_t seed) : counter_(Scramble(seed)) {}

  double Uniform() { return ToUnitInterval(Scramble(counter_++)); }
  int32_t Below(int32_t limit) { return static_cast<int32_t>(Uniform() * limit); }

 private:
  uint64_t counter_;
};

}  // namespace steadymatch::generate

#endif  // STEADYMATCH_CLIENT_GENERATE_RANDOM_H_
