#include "steadymatch/server/service/wire_count.h"

#include <algorithm>
#include <array>

#include "google/protobuf/io/coded_stream.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::server {
namespace {

// A tag is a field's number, and in its low three bits one of these.
enum WireType { kVarint = 0, kFixed64 = 1, kDelimited = 2, kFixed32 = 5 };

bool SkipNumber(google::protobuf::io::CodedInputStream& input, int wire_type) {
  uint64_t ignored = 0;
  if (wire_type == kVarint) return input.ReadVarint64(&ignored);
  if (wire_type == kFixed64) return input.Skip(8);
  if (wire_type == kFixed32) return input.Skip(4);
  return true;  // The start or end of a group, whose fields follow as usual.
}

bool IsAgent(const google::protobuf::Descriptor* type) {
  static const std::array kAgents = {v1::Applicant::descriptor(), v1::Program::descriptor(),
                                     v1::SharedCap::descriptor()};
  return std::ranges::count(kAgents, type) > 0;
}

// NOLINTNEXTLINE(misc-no-recursion): no message of the API contains itself.
void CountFields(google::protobuf::io::CodedInputStream& input,
                 const google::protobuf::Descriptor& type, WireCount& count) {
  static_assert(int{v1::Applicant::kPreferencesFieldNumber} ==
                v1::Program::kPreferencesFieldNumber);
  static_assert(int{v1::Applicant::kPreferencesFieldNumber} ==
                v1::SharedCap::kPreferencesFieldNumber);
  const bool in_agent = IsAgent(&type);
  while (const uint32_t tag = input.ReadTag()) {
    const int number = static_cast<int>(tag >> 3);
    const int wire_type = static_cast<int>(tag & 7);
    // List entries are nearly all of a request, and are spared the look-up.
    const bool is_entry = in_agent && number == v1::Applicant::kPreferencesFieldNumber;
    const google::protobuf::FieldDescriptor* field =
        is_entry ? nullptr : type.FindFieldByNumber(number);
    const google::protobuf::Descriptor* nested = field != nullptr ? field->message_type() : nullptr;
    if (is_entry) {
      ++count.entries;
    } else if (nested != nullptr && nested == v1::ProgramPair::descriptor()) {
      count.entries += 2;
    } else if (nested != nullptr && IsAgent(nested)) {
      ++count.agents;
    } else if (wire_type != kFixed64 || field == nullptr) {
      ++count.other_values;  // A known double takes no more room when it is parsed.
    }
    if (wire_type != kDelimited) {
      if (!SkipNumber(input, wire_type)) return;
      continue;
    }
    if (nested == nullptr) {
      int size = 0;
      if (!input.ReadVarintSizeAsInt(&size) || !input.Skip(size)) return;
      continue;
    }
    const auto outer_limit = input.ReadLengthAndPushLimit();
    CountFields(input, *nested, count);
    const bool whole = input.Skip(input.BytesUntilLimit());
    input.PopLimit(outer_limit);
    if (!whole) return;
  }
}

}  // namespace

WireCount CountOnWire(google::protobuf::io::ZeroCopyInputStream& request,
                      const google::protobuf::Descriptor& type) {
  google::protobuf::io::CodedInputStream input(&request);
  WireCount count;
  CountFields(input, type, count);
  return count;
}

}  // namespace steadymatch::server
