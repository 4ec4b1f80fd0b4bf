// Finds the name that a misspelt one was meant to be.

#ifndef STEADYMATCH_CLIENT_FORMATS_TEXT_SPELLING_H_
#define STEADYMATCH_CLIENT_FORMATS_TEXT_SPELLING_H_

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace steadymatch::formats {

// The first of `names` with the least edit distance from `text`, ignoring ASCII case; none if there
// are no names.
std::optional<std::string_view> NearestName(std::string_view text,
                                            std::span<const std::string> names);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_TEXT_SPELLING_H_
