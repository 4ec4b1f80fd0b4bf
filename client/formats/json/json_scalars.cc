#include "steadymatch/client/formats/json/json_scalars.h"

#include <charconv>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace steadymatch::formats {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

template <typename Number>
std::optional<Number> ParseWhole(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

std::optional<double> ParseJsonDouble(std::string_view text) {
  if (text == "NaN") return std::numeric_limits<double>::quiet_NaN();
  if (text == "Infinity") return std::numeric_limits<double>::infinity();
  if (text == "-Infinity") return -std::numeric_limits<double>::infinity();
  const std::optional<double> number = ParseWhole<double>(text);
  return number && std::isfinite(*number) ? number : std::nullopt;
}

// Takes 2.0 and 2e3 too, as far as a double holds them exactly.
template <typename Integer>
std::optional<Integer> ParseJsonInteger(std::string_view text) {
  if (const std::optional<Integer> integer = ParseWhole<Integer>(text)) return integer;
  const std::optional<double> number = ParseWhole<double>(text);
  if (!number || *number != std::trunc(*number) || std::abs(*number) >= 0x1p53 ||
      !std::in_range<Integer>(static_cast<int64_t>(*number))) {
    return std::nullopt;
  }
  return static_cast<Integer>(*number);
}

template <typename Value, typename Setter>
bool Store(std::optional<Value> value, Message& message, const FieldDescriptor& field, Setter set,
           Setter add) {
  if (!value) return false;
  (message.GetReflection()->*(field.is_repeated() ? add : set))(&message, &field,
                                                                *std::move(value));
  return true;
}

}  // namespace

bool StoreJsonScalar(std::string_view text, bool quoted, Message& message,
                     const FieldDescriptor& field) {
  using google::protobuf::Reflection;
  switch (field.cpp_type()) {
    case FieldDescriptor::CPPTYPE_STRING:
      return quoted && Store(std::optional<std::string>(text), message, field,
                             &Reflection::SetString, &Reflection::AddString);
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return Store(ParseJsonDouble(text), message, field, &Reflection::SetDouble,
                   &Reflection::AddDouble);
    case FieldDescriptor::CPPTYPE_INT32:
      return Store(ParseJsonInteger<int32_t>(text), message, field, &Reflection::SetInt32,
                   &Reflection::AddInt32);
    case FieldDescriptor::CPPTYPE_INT64:
      return Store(ParseJsonInteger<int64_t>(text), message, field, &Reflection::SetInt64,
                   &Reflection::AddInt64);
    case FieldDescriptor::CPPTYPE_UINT64:
      return Store(ParseJsonInteger<uint64_t>(text), message, field, &Reflection::SetUInt64,
                   &Reflection::AddUInt64);
    case FieldDescriptor::CPPTYPE_BOOL:
      return !quoted && (text == "true" || text == "false") &&
             Store(std::optional(text == "true"), message, field, &Reflection::SetBool,
                   &Reflection::AddBool);
    case FieldDescriptor::CPPTYPE_ENUM: {
      const auto* named = field.enum_type()->FindValueByName(std::string(text));
      return Store(named != nullptr ? named->number() : ParseJsonInteger<int32_t>(text), message,
                   field, &Reflection::SetEnumValue, &Reflection::AddEnumValue);
    }
    default:
      return false;
  }
}

std::string ExpectedJsonScalar(const FieldDescriptor& field) {
  switch (field.cpp_type()) {
    case FieldDescriptor::CPPTYPE_STRING:
      return "a string in quotes";
    case FieldDescriptor::CPPTYPE_BOOL:
      return "true or false";
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return "a number";
    case FieldDescriptor::CPPTYPE_ENUM: {
      std::vector<std::string> names(field.enum_type()->value_count());
      for (int i = 0; i < std::ssize(names); ++i) names[i] = field.enum_type()->value(i)->name();
      return "one of " + absl::StrJoin(names, ", ");
    }
    default:
      return absl::StrCat("a whole number (", field.type_name(), ")");
  }
}

}  // namespace steadymatch::formats
