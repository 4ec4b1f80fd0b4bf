// The names of one side's agents, to recognise them by in cells and headings, in any spelling.

#ifndef STEADYMATCH_CLIENT_FORMATS_TEXT_NAME_SET_H_
#define STEADYMATCH_CLIENT_FORMATS_TEXT_NAME_SET_H_

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_set.h"

namespace steadymatch::formats {

// What may stand between the names of a list.
inline constexpr std::string_view kListPunctuation = ";,|/>\r\n ()[]{}'\"";

class NameSet {
 public:
  struct Pieces {
    std::vector<std::string_view> names;
    double known_share = 0;  // Of the letters outside the punctuation.
  };

  void Add(std::string_view name);

  bool empty() const { return folded_.empty(); }
  size_t size() const { return folded_.size(); }
  bool contains(std::string_view text) const;

  // The part of `texts` that are in the set, from 0 to 1.
  double Share(std::span<const std::string_view> texts) const;

  // Whether `text` is a name with a slip or two in it.
  bool HasNear(std::string_view text) const;

  // The names in a list, each as long as it can be: "Art, craft, Chess" may be two.
  Pieces Split(std::string_view text) const;

  // The longest of the names that stand as whole words in `text`, and the last of equals.
  std::optional<std::string_view> FindIn(std::string_view text) const;

 private:
  // The longest name that `text` starts with, and that ends where `text` does or before a break.
  template <typename IsBreak>
  std::string_view LongestPrefix(std::string_view text, IsBreak is_break) const;

  absl::flat_hash_set<std::string> folded_;
  size_t longest_ = 0;
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_TEXT_NAME_SET_H_
