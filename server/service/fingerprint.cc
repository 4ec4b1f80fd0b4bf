#include "steadymatch/server/service/fingerprint.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <tuple>
#include <vector>

#include "google/protobuf/descriptor.h"
#include "steadymatch/core/base/sha256.h"

namespace steadymatch::server {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

// One value of any type but string and message. `index` counts only in a repeated field.
uint64_t ScalarBits(const Message& message, const FieldDescriptor* field, int index) {
  const auto& fields = *message.GetReflection();
#define STEADYMATCH_VALUE(Type)                                           \
  (field->is_repeated() ? fields.GetRepeated##Type(message, field, index) \
                        : fields.Get##Type(message, field))
  switch (field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return std::bit_cast<uint64_t>(STEADYMATCH_VALUE(Double));
    case FieldDescriptor::CPPTYPE_FLOAT:
      return std::bit_cast<uint32_t>(STEADYMATCH_VALUE(Float));
    case FieldDescriptor::CPPTYPE_INT32:
      return STEADYMATCH_VALUE(Int32);
    case FieldDescriptor::CPPTYPE_INT64:
      return STEADYMATCH_VALUE(Int64);
    case FieldDescriptor::CPPTYPE_UINT32:
      return STEADYMATCH_VALUE(UInt32);
    case FieldDescriptor::CPPTYPE_UINT64:
      return STEADYMATCH_VALUE(UInt64);
    case FieldDescriptor::CPPTYPE_BOOL:
      return STEADYMATCH_VALUE(Bool);
    default:
      return STEADYMATCH_VALUE(EnumValue);
  }
#undef STEADYMATCH_VALUE
}

// NOLINTBEGIN(misc-no-recursion): no message of the API contains itself.
void HashMessage(const Message& message, Sha256& hash);

// `index` counts only in a repeated field.
void HashValue(const Message& message, const FieldDescriptor* field, int index, Sha256& hash) {
  const auto& fields = *message.GetReflection();
  const bool repeated = field->is_repeated();
  if (field->cpp_type() == FieldDescriptor::CPPTYPE_STRING) {
    std::string scratch;
    hash.AddString(repeated ? fields.GetRepeatedStringReference(message, field, index, &scratch)
                            : fields.GetStringReference(message, field, &scratch));
  } else if (field->cpp_type() == FieldDescriptor::CPPTYPE_MESSAGE) {
    HashMessage(repeated ? fields.GetRepeatedMessage(message, field, index)
                         : fields.GetMessage(message, field),
                hash);
  } else {
    hash.AddNumber(ScalarBits(message, field, index));
  }
}

// In the order of the keys, which are all texts or all numbers.
void HashMap(const Message& message, const FieldDescriptor* field, Sha256& hash) {
  const FieldDescriptor* key = field->message_type()->map_key();
  const bool text_keys = key->cpp_type() == FieldDescriptor::CPPTYPE_STRING;
  std::vector<std::tuple<std::string, uint64_t, const Message*>> entries;
  for (int i = 0, count = message.GetReflection()->FieldSize(message, field); i < count; ++i) {
    const Message& entry = message.GetReflection()->GetRepeatedMessage(message, field, i);
    entries.emplace_back(text_keys ? entry.GetReflection()->GetString(entry, key) : "",
                         text_keys ? 0 : ScalarBits(entry, key, 0), &entry);
  }
  std::sort(entries.begin(), entries.end());
  for (const auto& [text, number, entry] : entries) {
    HashValue(*entry, key, 0, hash);
    HashValue(*entry, field->message_type()->map_value(), 0, hash);
  }
}

void HashMessage(const Message& message, Sha256& hash) {
  const auto& fields = *message.GetReflection();
  std::vector<const FieldDescriptor*> present;  // By number.
  fields.ListFields(message, &present);
  hash.AddNumber(present.size());
  for (const FieldDescriptor* field : present) {
    const int count = field->is_repeated() ? fields.FieldSize(message, field) : 1;
    hash.AddNumber(field->number()).AddNumber(count);
    if (field->is_map()) {
      HashMap(message, field, hash);
    } else {
      for (int i = 0; i < count; ++i) HashValue(message, field, i, hash);
    }
  }
}
// NOLINTEND(misc-no-recursion)

}  // namespace

std::string Fingerprint(const Message& message) {
  Sha256 hash;
  HashMessage(message, hash);
  return hash.Finish();
}

}  // namespace steadymatch::server
