// How many seeded cases a test runs.

#ifndef STEADYMATCH_TESTS_SUPPORT_SEEDS_H_
#define STEADYMATCH_TESTS_SUPPORT_SEEDS_H_

#include <cstdlib>

namespace steadymatch::support {

#if !defined(__has_feature)
inline constexpr bool kIsSanitized = false;
#else
inline constexpr bool kIsSanitized =
    __has_feature(address_sanitizer) || __has_feature(thread_sanitizer);
#endif

// A fifth of `usual` under the sanitizers, which are fifty times as slow. STEADYMATCH_SEEDS_TIMES
// makes the run longer.
inline int SeedCount(int usual) {
  if (kIsSanitized) usual /= 5;
  const char* const times = std::getenv("STEADYMATCH_SEEDS_TIMES");
  return times == nullptr ? usual : usual * std::atoi(times);
}

}  // namespace steadymatch::support

#endif  // STEADYMATCH_TESTS_SUPPORT_SEEDS_H_
