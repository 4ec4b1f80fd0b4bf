#include "steadymatch/client/formats/decode/tree.h"

#include <yaml-cpp/yaml.h>

#include <utility>

#include "steadymatch/client/formats/json/json_document.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::formats {
namespace {

// Sides, agents, an agent's fields, its list, a tie, a name.
constexpr int kMaxTreeDepth = 6;
constexpr char kTooDeep[] = "this is nested more deeply than a list with ties";

// NOLINTBEGIN(misc-no-recursion): kMaxTreeDepth bounds it.
absl::Status ReadJsonNode(JsonDocument& document, simdjson::ondemand::value value, int depth,
                          TreeNode& node);

absl::Status ReadJsonMap(JsonDocument& document, simdjson::ondemand::object object, int depth,
                         TreeNode& node) {
  node.kind = TreeNode::Kind::kMap;
  for (auto result : object) {
    JsonMember member;
    RETURN_IF_ERROR(document.Unpack(result, member));
    node.children.push_back(
        {.key = std::string(member.key), .place = document.PlaceOf(member.position)});
    RETURN_IF_ERROR(ReadJsonNode(document, member.value, depth + 1, node.children.back()));
  }
  return absl::OkStatus();
}

absl::Status ReadJsonNode(JsonDocument& document, simdjson::ondemand::value value, int depth,
                          TreeNode& node) {
  std::string_view token = TokenOf(value);
  if (depth > kMaxTreeDepth) return document.ErrorAt(StartOf(token), kTooDeep);
  simdjson::error_code error = simdjson::SUCCESS;
  if (token == "{") {
    simdjson::ondemand::object object;
    error = value.get_object().get(object);
    if (!error) return ReadJsonMap(document, object, depth, node);
  } else if (token == "[") {
    node.kind = TreeNode::Kind::kList;
    for (auto result : value.get_array()) {
      simdjson::ondemand::value element;
      if (const auto failure = result.get(element)) return document.SyntaxError(failure);
      node.children.push_back({.place = document.PlaceOf(StartOf(TokenOf(element)))});
      RETURN_IF_ERROR(ReadJsonNode(document, element, depth + 1, node.children.back()));
    }
  } else if (token == "null") {
    error = value.is_null().error();
  } else {
    error = token.starts_with('"') ? value.get_string().get(token) : value.get_double().error();
    node.text = token;
  }
  return error ? document.SyntaxError(error) : absl::OkStatus();
}

class YamlReader {
 public:
  YamlReader(const std::string& source, size_t text_size)
      : source_{source}, budget_(64 * text_size) {}

  absl::Status Read(const YAML::Node& yaml, int depth, TreeNode& node) {
    if (depth > kMaxTreeDepth) return Refuse(yaml.Mark(), kTooDeep);
    if (yaml.IsScalar()) return ReadText(yaml, node.text);
    if (yaml.IsNull()) return absl::OkStatus();
    node.kind = yaml.IsMap() ? TreeNode::Kind::kMap : TreeNode::Kind::kList;
    for (const auto& item : yaml) {
      const YAML::Node& head = yaml.IsMap() ? item.first : static_cast<const YAML::Node&>(item);
      RETURN_IF_ERROR(Spend(sizeof(TreeNode), head.Mark()));
      node.children.push_back({.place = PlaceOf(head.Mark())});
      if (yaml.IsMap()) RETURN_IF_ERROR(ReadText(head, node.children.back().key));
      RETURN_IF_ERROR(Read(yaml.IsMap() ? item.second : head, depth + 1, node.children.back()));
    }
    return absl::OkStatus();
  }

  absl::Status Refuse(const YAML::Mark& mark, std::string description) const {
    return InvalidField(source_.At(PlaceOf(mark)), std::move(description));
  }

 private:
  // Aliases let a short file stand for an endless one.
  static constexpr size_t kAliasAllowance = size_t{256} << 20;

  static Place PlaceOf(const YAML::Mark& mark) { return {mark.line + 1, mark.column + 1}; }

  absl::Status Spend(size_t bytes, const YAML::Mark& mark) {
    spent_ += bytes;
    return spent_ <= budget_ + kAliasAllowance ? absl::OkStatus()
                                               : Refuse(mark, "the aliases expand to too much");
  }

  absl::Status ReadText(const YAML::Node& yaml, std::string& text) {
    if (!yaml.IsScalar()) return Refuse(yaml.Mark(), "expected a name; put it in quotes");
    text = yaml.Scalar();
    // yaml-cpp gives the escapes \_ and \N as single bytes.
    if (!simdjson::validate_utf8(text))
      return Refuse(yaml.Mark(), "write this text without \\ escapes");
    return Spend(text.size(), yaml.Mark());
  }

  Source source_;
  size_t budget_;
  size_t spent_ = 0;
};
// NOLINTEND(misc-no-recursion)

}  // namespace

absl::StatusOr<TreeNode> ParseJsonTree(std::string text, const std::string& source) {
  JsonDocument document(std::move(text), source);
  simdjson::ondemand::object object;
  RETURN_IF_ERROR(document.Open(object));
  TreeNode root;
  RETURN_IF_ERROR(ReadJsonMap(document, object, 1, root));
  RETURN_IF_ERROR(document.Close());
  return root;
}

absl::StatusOr<TreeNode> ParseYamlTree(const std::string& text, const std::string& source) {
  YamlReader reader(source, text.size());
  try {
    // LoadAll() never returns on some faulty texts, so a second document is looked for here.
    const size_t marker = text.find("\n---", text.find(':'));
    if (marker != std::string::npos && !Trim(std::string_view(text).substr(marker + 4)).empty()) {
      return InvalidField(source, "the file has several YAML documents; keep one");
    }
    const YAML::Node yaml = YAML::Load(text);
    if (!yaml.IsMap())
      return InvalidField(source, "expected lines such as \"ann: [north, south]\"");
    TreeNode root;
    RETURN_IF_ERROR(reader.Read(yaml, 1, root));
    return root;
  } catch (const YAML::Exception& error) {
    return reader.Refuse(error.mark, "not valid YAML: " + Quoted(error.msg));
  }
}

}  // namespace steadymatch::formats
