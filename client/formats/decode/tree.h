// JSON and YAML as one kind of tree, in which every value is text and has its place.

#ifndef STEADYMATCH_CLIENT_FORMATS_DECODE_TREE_H_
#define STEADYMATCH_CLIENT_FORMATS_DECODE_TREE_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/client/formats/text/place.h"

namespace steadymatch::formats {

// NOLINTNEXTLINE(misc-no-recursion): the parsers bound the depth.
struct TreeNode {
  enum class Kind { kText, kList, kMap };

  Kind kind = Kind::kText;
  std::string key;   // Within a map, where keys may repeat.
  std::string text;  // As written, so that 007 keeps its zeros. Empty for null.
  Place place;       // Of the key, if there is one.
  std::vector<TreeNode> children;
};

// The top level must be a map.
absl::StatusOr<TreeNode> ParseJsonTree(std::string text, const std::string& source);
absl::StatusOr<TreeNode> ParseYamlTree(const std::string& text, const std::string& source);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DECODE_TREE_H_
