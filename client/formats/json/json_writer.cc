// Writes proto3 JSON by reflection. It knows the kinds of field that the API uses.

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "google/protobuf/util/time_util.h"
#include "steadymatch/client/formats/json/json.h"

namespace steadymatch::formats {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

// Escapes all control characters, not only those that JSON demands, since a terminal may show them.
void AppendJsonString(std::string_view text, std::string& out) {
  out += '"';
  for (size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if (byte < 0x20 || byte == 0x7F) {
      absl::StrAppendFormat(&out, "\\u%04x", byte);
    } else if (byte == 0xC2 && i + 1 < text.size() && (text[i + 1] & 0xE0) == 0x80) {
      absl::StrAppendFormat(&out, "\\u%04x", static_cast<unsigned char>(text[++i]));
    } else {
      if (byte == '"' || byte == '\\') out += '\\';
      out += text[i];
    }
  }
  out += '"';
}

void AppendJsonNumber(double number, std::string& out) {
  if (std::isnan(number)) {
    out += "\"NaN\"";
  } else if (std::isinf(number)) {
    out += number > 0 ? "\"Infinity\"" : "\"-Infinity\"";
  } else if (std::abs(number) < 1e15 && number == std::trunc(number)) {
    absl::StrAppend(&out, static_cast<int64_t>(number));
  } else {
    std::array<char, 32> digits;
    out.append(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
  }
}

// Whether an element of a list fits on one line: it holds no further messages.
bool IsFlat(const google::protobuf::Descriptor& type) {
  if (type.name() == "Program") return true;  // Its rules are short beside its list.
  for (int i = 0; i < type.field_count(); ++i) {
    if (type.field(i)->message_type() != nullptr) return false;
  }
  return true;
}

// NOLINTBEGIN(misc-no-recursion): as deep as the messages nest, and none contains itself.
class MessageWriter {
 public:
  MessageWriter(Zeros zeros, std::string& out) : zeros_(zeros), out_(out) {}

  void WriteMessage(const Message& message, bool one_line) {
    const google::protobuf::Descriptor& type = *message.GetDescriptor();
    if (&type == google::protobuf::Timestamp::descriptor()) {
      const auto& time = static_cast<const google::protobuf::Timestamp&>(message);
      AppendJsonString(google::protobuf::util::TimeUtil::ToString(time), out_);
      return;
    }
    Group group = Open('{', one_line);
    for (int i = 0; i < type.field_count(); ++i) {
      const FieldDescriptor& field = *type.field(i);
      if (!IsPrinted(message, field)) continue;
      StartItem(group);
      absl::StrAppend(&out_, "\"", field.name(), "\": ");
      if (field.is_map()) {
        WriteMap(message, field);
      } else if (field.is_repeated()) {
        WriteList(message, field);
      } else {
        WriteValue(message, field, -1);
      }
    }
    Close('}', group);
  }

 private:
  struct Group {
    bool one_line;
    bool empty = true;
  };

  bool IsPrinted(const Message& message, const FieldDescriptor& field) const {
    if (zeros_ == Zeros::kPrint && !field.has_presence()) return true;
    return field.is_repeated() ? message.GetReflection()->FieldSize(message, &field) > 0
                               : message.GetReflection()->HasField(message, &field);
  }

  Group Open(char bracket, bool one_line) {
    out_ += bracket;
    ++depth_;
    if (one_line || depth_within_line_ > 0) ++depth_within_line_;
    return {depth_within_line_ > 0};
  }

  void StartItem(Group& group) {
    if (!std::exchange(group.empty, false)) out_ += group.one_line ? ", " : ",";
    if (!group.one_line) NewLine();
  }

  void Close(char bracket, const Group& group) {
    --depth_;
    if (group.one_line) --depth_within_line_;
    if (!group.one_line && !group.empty) NewLine();
    out_ += bracket;
  }

  void NewLine() { out_.append(1, '\n').append(2 * depth_, ' '); }

  void WriteMap(const Message& message, const FieldDescriptor& field) {
    const auto& reflection = *message.GetReflection();
    std::vector<std::pair<std::string, const Message*>> entries(
        reflection.FieldSize(message, &field));
    for (int i = 0; i < std::ssize(entries); ++i) {
      const Message& entry = reflection.GetRepeatedMessage(message, &field, i);
      entries[i] = {entry.GetReflection()->GetString(entry, field.message_type()->map_key()),
                    &entry};
    }
    std::ranges::sort(entries);
    Group group = Open('{', false);
    for (const auto& [key, entry] : entries) {
      StartItem(group);
      AppendJsonString(key, out_);
      out_ += ": ";
      WriteValue(*entry, *field.message_type()->map_value(), -1);
    }
    Close('}', group);
  }

  void WriteList(const Message& message, const FieldDescriptor& field) {
    Group group = Open('[', field.message_type() == nullptr);
    const int size = message.GetReflection()->FieldSize(message, &field);
    for (int i = 0; i < size; ++i) {
      StartItem(group);
      WriteValue(message, field, i);
    }
    Close(']', group);
  }

  // `index` is -1 for a singular field.
  void WriteValue(const Message& message, const FieldDescriptor& field, int index) {
    using google::protobuf::Reflection;
    const Reflection& reflection = *message.GetReflection();
    const auto get = [&](auto singular, auto repeated) {
      return index < 0 ? (reflection.*singular)(message, &field)
                       : (reflection.*repeated)(message, &field, index);
    };
    switch (field.cpp_type()) {
      case FieldDescriptor::CPPTYPE_MESSAGE:
        return index < 0 ? WriteMessage(reflection.GetMessage(message, &field), false)
                         : WriteMessage(reflection.GetRepeatedMessage(message, &field, index),
                                        IsFlat(*field.message_type()));
      case FieldDescriptor::CPPTYPE_STRING:
        return AppendJsonString(get(&Reflection::GetString, &Reflection::GetRepeatedString), out_);
      case FieldDescriptor::CPPTYPE_DOUBLE:
        return AppendJsonNumber(get(&Reflection::GetDouble, &Reflection::GetRepeatedDouble), out_);
      case FieldDescriptor::CPPTYPE_INT32:
        return absl::StrAppend(&out_, get(&Reflection::GetInt32, &Reflection::GetRepeatedInt32));
      case FieldDescriptor::CPPTYPE_INT64:
        return absl::StrAppend(&out_, "\"",
                               get(&Reflection::GetInt64, &Reflection::GetRepeatedInt64), "\"");
      case FieldDescriptor::CPPTYPE_UINT64:
        return absl::StrAppend(&out_, "\"",
                               get(&Reflection::GetUInt64, &Reflection::GetRepeatedUInt64), "\"");
      case FieldDescriptor::CPPTYPE_BOOL:
        return absl::StrAppend(
            &out_, get(&Reflection::GetBool, &Reflection::GetRepeatedBool) ? "true" : "false");
      case FieldDescriptor::CPPTYPE_ENUM: {
        const int number = get(&Reflection::GetEnumValue, &Reflection::GetRepeatedEnumValue);
        const auto* named = field.enum_type()->FindValueByNumber(number);
        return named != nullptr ? AppendJsonString(named->name(), out_)
                                : absl::StrAppend(&out_, number);
      }
      default:
        out_ += "null";
    }
  }

  Zeros zeros_;
  std::string& out_;
  size_t depth_ = 0;
  size_t depth_within_line_ = 0;
};
// NOLINTEND(misc-no-recursion)

}  // namespace

std::string ToJson(const Message& message, Zeros zeros) {
  std::string json;
  MessageWriter(zeros, json).WriteMessage(message, false);
  json += '\n';
  return json;
}

}  // namespace steadymatch::formats
