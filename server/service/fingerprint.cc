#include "steadymatch/server/service/fingerprint.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "google/protobuf/descriptor.h"
#include "steadymatch/server/store/sha256.h"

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

// Every map of the API has strings for keys.
void HashMap(const Message& message, const FieldDescriptor* field, Sha256& hash) {
  const FieldDescriptor* key = field->message_type()->map_key();
  std::vector<std::pair<std::string, const Message*>> entries;
  for (int i = 0, count = message.GetReflection()->FieldSize(message, field); i < count; ++i) {
    const Message& entry = message.GetReflection()->GetRepeatedMessage(message, field, i);
    entries.emplace_back(entry.GetReflection()->GetString(entry, key), &entry);
  }
  std::sort(entries.begin(), entries.end());
  for (const auto& [name, entry] : entries) {
    hash.AddString(name).AddNumber(ScalarBits(*entry, field->message_type()->map_value(), 0));
  }
}

void HashMessage(const Message& message, Sha256& hash) {
  const auto& fields = *message.GetReflection();
  std::vector<const FieldDescriptor*> present;  // By number.
  fields.ListFields(message, &present);
  hash.AddNumber(present.size());
  std::string scratch;
  for (const FieldDescriptor* field : present) {
    const bool repeated = field->is_repeated();
    const int count = repeated ? fields.FieldSize(message, field) : 1;
    hash.AddNumber(field->number()).AddNumber(count);
    if (field->is_map()) {
      HashMap(message, field, hash);
      continue;
    }
    const FieldDescriptor::CppType type = field->cpp_type();
    for (int i = 0; i < count; ++i) {
      if (type == FieldDescriptor::CPPTYPE_STRING) {
        hash.AddString(repeated ? fields.GetRepeatedStringReference(message, field, i, &scratch)
                                : fields.GetStringReference(message, field, &scratch));
      } else if (type == FieldDescriptor::CPPTYPE_MESSAGE) {
        HashMessage(repeated ? fields.GetRepeatedMessage(message, field, i)
                             : fields.GetMessage(message, field),
                    hash);
      } else {
        hash.AddNumber(ScalarBits(message, field, i));
      }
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
