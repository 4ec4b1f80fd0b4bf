#include "steadymatch/client/formats/market/input.h"

#include <algorithm>
#include <string_view>
#include <utility>

#include "steadymatch/client/formats/market/glasgow.h"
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

}  // namespace

absl::StatusOr<Input> OpenInput(const InputRequest& request, const std::string& code_page,
                                const FileReader& read_file, Account& account) {
  std::string path = request.path;
  SheetChoice sheet{.meanings = request.meanings};
  absl::StatusOr<std::string> bytes = read_file(path);
  if (const size_t mark = path.rfind('#');
      absl::IsNotFound(bytes.status()) && mark != std::string::npos) {
    sheet.name = path.substr(mark + 1);
    path.resize(mark);
    bytes = read_file(path);
  }
  RETURN_IF_ERROR(bytes.status());
  ASSIGN_OR_RETURN(Document document,
                   DecodeDocument(*std::move(bytes), DisplayPath(path), sheet, code_page, account));

  const bool detect = request.layout == Layout::kDetect;
  if (!document.sheet) {
    const bool named_yaml = HasExtension(path, ".yaml") || HasExtension(path, ".yml");
    const bool is_json = !named_yaml && (HasExtension(path, ".json") || document.StartsWithBrace());
    if (request.layout == Layout::kDictionary ||
        (detect && (is_json || named_yaml || LooksLikeYaml(path, Trim(document.text))))) {
      return ParseDictionary(std::move(document), is_json);
    }
    if (request.may_be_glasgow &&
        (request.layout == Layout::kGlasgow || (detect && LooksLikeGlasgow(document.text)))) {
      return document;
    }
  }
  if (request.layout == Layout::kDictionary || request.layout == Layout::kGlasgow) {
    return InvalidField(document.source, "this file cannot have the layout that was given for it");
  }
  return document.TakeTable();
}

}  // namespace steadymatch::formats
