// Finds the name that a misspelt one was meant to be.

#ifndef STEADYMATCH_CORE_BASE_SPELLING_H_
#define STEADYMATCH_CORE_BASE_SPELLING_H_

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace steadymatch {

// The first of `names` with the least edit distance from `text`, ignoring ASCII case; none if it
// has less than a third in common with `text`.
std::optional<std::string_view> NearestName(std::string_view text,
                                            std::span<const std::string> names);

// Whether they differ by no more than a slip of the finger: one letter, or two in longer names.
bool IsSlipOf(std::string_view text, std::string_view name);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_BASE_SPELLING_H_
