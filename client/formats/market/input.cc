#include "steadymatch/client/formats/market/input.h"

#include <algorithm>
#include <string_view>
#include <utility>

#include "steadymatch/client/formats/files.h"
#include "steadymatch/client/formats/lists/glasgow.h"
#include "steadymatch/client/formats/lists/preflib.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::formats {
namespace {

// For files whose name does not tell: "---", or a first line such as "ann: [north]".
bool LooksLikeYaml(std::string_view path, std::string_view text) {
  if (HasExtension(path, ".csv") || HasExtension(path, ".tsv")) return false;
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  const size_t colon = line.find_first_of(":,;\t");
  if (line == "---") return true;
  if (colon == std::string_view::npos || line[colon] != ':') return false;
  const std::string_view rest = Trim(text.substr(colon + 1));
  return rest.starts_with('[') || rest.starts_with("- ");
}

absl::StatusOr<Dictionary> ParseDictionary(Document document, bool is_json) {
  Dictionary dictionary{.source = {document.source},
                        .form = document.encoding + (is_json ? ", JSON" : ", YAML")};
  // yaml-cpp does not know the line ends of old Macs.
  if (document.text.find('\n') == std::string::npos)
    std::ranges::replace(document.text, '\r', '\n');
  ASSIGN_OR_RETURN(dictionary.root, is_json
                                        ? ParseJsonTree(std::move(document.text), document.source)
                                        : ParseYamlTree(document.text, document.source));
  return dictionary;
}

bool IsGlasgow(Layout layout) { return layout == Layout::kGlasgow || layout == Layout::kOneToOne; }

bool IsForText(Layout layout) {
  return layout == Layout::kDictionary || layout == Layout::kPrefLib || IsGlasgow(layout);
}

}  // namespace

const Input* Inputs::Open(const InputRequest& request, Findings& findings) {
  const auto [entry, is_new] =
      opened_.try_emplace({request.path, request.meanings, request.layout, request.may_be_glasgow});
  Opened& opened = entry->second;
  if (is_new) opened.input = Parse(request, opened.account);
  for (const std::string& line : opened.account.warnings) findings.Warn(line);
  findings.Add(opened.input.status(), DisplayPath(request.path));
  return opened.input.ok() ? &*opened.input : nullptr;
}

int64_t Inputs::byte_count() const {
  int64_t count = 0;
  for (const auto& [path, bytes] : bytes_) count += bytes.ok() ? std::ssize(*bytes) : 0;
  return count;
}

const absl::StatusOr<std::string>& Inputs::BytesOf(const std::string& path) {
  const auto [entry, is_new] = bytes_.try_emplace(path);
  if (is_new) entry->second = read_file_(path);
  return entry->second;
}

absl::StatusOr<Input> Inputs::Parse(const InputRequest& request, Account& account) {
  std::string path = request.path;
  SheetChoice sheet{.meanings = request.meanings};
  if (const size_t mark = path.rfind('#');
      absl::IsNotFound(BytesOf(path).status()) && mark != std::string::npos) {
    sheet.name = path.substr(mark + 1);
    path.resize(mark);
  }
  RETURN_IF_ERROR(BytesOf(path).status());
  ASSIGN_OR_RETURN(Document document,
                   DecodeDocument(*BytesOf(path), DisplayPath(path), sheet, code_page_, account));

  const bool detect = request.layout == Layout::kDetect;
  if (!document.sheet) {
    const bool named_yaml = HasExtension(path, ".yaml") || HasExtension(path, ".yml");
    const bool is_json = !named_yaml && (HasExtension(path, ".json") || document.StartsWithBrace());
    if (request.layout == Layout::kDictionary ||
        (detect && (is_json || named_yaml || LooksLikeYaml(path, Trim(document.text))))) {
      return ParseDictionary(std::move(document), is_json);
    }
    const bool is_side = (request.meanings & kRoleWords) != 0;
    if (request.layout == Layout::kPrefLib ||
        (detect && is_side && LooksLikePrefLib(path, document.text))) {
      return PrefLibText{std::move(document)};
    }
    if (request.may_be_glasgow &&
        (IsGlasgow(request.layout) || (detect && LooksLikeGlasgow(document.text)))) {
      return GlasgowText{std::move(document)};
    }
  }
  if (IsForText(request.layout)) {
    return InvalidField(document.source, "this file cannot have the layout that was given for it");
  }
  return document.TakeTable();
}

}  // namespace steadymatch::formats
