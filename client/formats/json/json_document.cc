#include "steadymatch/client/formats/json/json_document.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/faults.h"

namespace steadymatch::formats {
namespace {

constexpr char kJsonSpace[] = " \t\r\n";

}  // namespace

JsonDocument::JsonDocument(std::string text, std::string_view source)
    : text_(std::move(text)), size_(text_.size()), source_(source) {
  text_.append(simdjson::SIMDJSON_PADDING, ' ');
}

absl::Status JsonDocument::Open(simdjson::ondemand::object& root) {
  const size_t first = text_.find_first_not_of(kJsonSpace);
  if (first == std::string::npos) return InvalidField(source_, "the file is empty");
  if (text_[first] != '{') return ErrorAt(&text_[first], "expected JSON that starts with {");
  // These two look at the whole text, and do not say where it is wrong.
  if (parser_.iterate(text_.data(), size_, text_.size()).get(document_) ||
      document_.get_object().get(root)) {
    return UnbalancedError();
  }
  return absl::OkStatus();
}

absl::Status JsonDocument::Unpack(simdjson::simdjson_result<simdjson::ondemand::field>& result,
                                  JsonMember& member) {
  simdjson::ondemand::field field;
  if (const auto error = std::move(result).get(field)) return SyntaxError(error);
  member.position = field.key().raw() - 1;
  if (field.unescaped_key().get(member.key)) return ErrorAt(member.position, "a bad \\ escape");
  member.value = field.value();
  return absl::OkStatus();
}

absl::Status JsonDocument::Close() {
  const char* rest = nullptr;
  if (document_.current_location().get(rest)) return absl::OkStatus();
  return ErrorAt(rest, "text follows the closing }");
}

Place JsonDocument::PlaceOf(const char* position) {
  const size_t offset = std::min<size_t>(position - text_.data(), size_);
  if (offset < counted_) {
    counted_ = 0;
    counted_place_ = {1, 1};
  }
  for (; counted_ < offset; ++counted_) {
    const char byte = text_[counted_];
    if (byte == '\n' || (byte == '\r' && text_[counted_ + 1] != '\n')) {
      counted_place_ = {counted_place_.row + 1, 1};
    } else if ((byte & 0xC0) != 0x80) {
      ++counted_place_.column;
    }
  }
  return counted_place_;
}

absl::Status JsonDocument::ErrorAt(const char* position, std::string description) {
  return InvalidField(Source{source_}.At(PlaceOf(position)), std::move(description));
}

absl::Status JsonDocument::SyntaxError(simdjson::error_code error) {
  const char* position = nullptr;
  if (document_.current_location().get(position)) return UnbalancedError();
  if (error == simdjson::STRING_ERROR) return ErrorAt(position, "a bad \\ escape just before here");
  return ErrorAt(position,
                 "not valid JSON here or just before: look for a missing or extra comma, colon, "
                 "quote or bracket");
}

absl::Status JsonDocument::UnbalancedError() {
  std::vector<const char*> open;
  const char* const end = text_.data() + size_;
  for (const char* next = &text_[text_.find('{')]; next < end; ++next) {
    if (*next == '"') {
      const char* const quote = next;
      for (++next; next < end && *next != '"'; next += *next == '\\' ? 2 : 1) {
        if (*next == '\n' || *next == '\r')
          return ErrorAt(quote, "a quote on this line is not closed");
        if (static_cast<unsigned char>(*next) < ' ') {
          return ErrorAt(next, "a tab or other control character in a string must be escaped");
        }
      }
      if (next >= end) return ErrorAt(quote, "the file ends inside this string");
    } else if (*next == '{' || *next == '[') {
      open.push_back(next);
    } else if (*next == '}' || *next == ']') {
      const char closer = *open.back() == '{' ? '}' : ']';
      if (*next != closer) return ErrorAt(next, std::string("expected ") + closer);
      open.pop_back();
      if (!open.empty()) continue;
      const size_t rest = text_.find_first_not_of(kJsonSpace, next + 1 - text_.data());
      if (rest == std::string::npos) return ErrorAt(next, "not valid JSON just before here");
      return ErrorAt(&text_[rest], "text follows the closing }");
    }
  }
  return ErrorAt(end, absl::StrCat("the file ends before the ", std::string(1, *open.back()),
                                   " of line ", PlaceOf(open.back()).row, " is closed"));
}

std::string_view TokenOf(simdjson::ondemand::value& value) {
  const std::string_view token = value.raw_json_token();
  return token.substr(0, token.find_last_not_of(kJsonSpace) + 1);
}

}  // namespace steadymatch::formats
