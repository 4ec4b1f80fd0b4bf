#include "steadymatch/server/service/fingerprint.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <map>
#include <tuple>
#include <utility>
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

struct RateEntry {
  uint64_t prefix;  // The id's first bytes, which spare most comparisons a look at the request.
  std::string_view id;
  double rate;
};

// The last of each id.
std::vector<RateEntry> SortedById(const WireRates& rates) {
  std::vector<RateEntry> entries;
  entries.reserve(rates.size());
  rates.ForEach([&](std::string_view id, double rate) {
    uint64_t prefix = 0;
    for (size_t i = 0; i < sizeof(prefix); ++i) {
      prefix = prefix << 8 | (i < id.size() ? static_cast<uint8_t>(id[i]) : 0);
    }
    entries.push_back({prefix, id, rate});
  });
  const auto key = [](const RateEntry& entry) { return std::tie(entry.prefix, entry.id); };
  std::ranges::reverse(entries);
  std::ranges::stable_sort(entries, {}, key);
  entries.erase(std::ranges::unique(entries, {}, key).begin(), entries.end());
  return entries;
}

// NOLINTBEGIN(misc-no-recursion): no message of the API contains itself.
class Hasher {
 public:
  // For a repeated field that is kept outside its message. `add_values` adds their number and then
  // each.
  void Supply(const FieldDescriptor* field, std::function<void()> add_values) {
    supplied_[field] = std::move(add_values);
  }

  void AddMessage(const Message& message) {
    std::vector<const FieldDescriptor*> present;
    message.GetReflection()->ListFields(message, &present);
    for (const auto& [field, add_values] : supplied_) {
      if (field->containing_type() == message.GetDescriptor()) present.push_back(field);
    }
    std::ranges::sort(present, {}, &FieldDescriptor::number);
    hash_.AddNumber(present.size());
    for (const FieldDescriptor* field : present) AddField(message, field);
  }

  // As AddMessage would add each, but the lists do not go through reflection, which is slow.
  template <typename Agent>
  void AddAgents(const WireAgents<Agent>& agents) {
    hash_.AddNumber(agents.size());
    std::vector<const FieldDescriptor*> present;
    agents.ForEach([&](int32_t, const Agent& agent) {
      Agent::GetReflection()->ListFields(agent, &present);
      hash_.AddNumber(present.size());
      for (const FieldDescriptor* field : present) {
        if (field->number() != Agent::kPreferencesFieldNumber) {
          AddField(agent, field);
          continue;
        }
        hash_.AddNumber(field->number()).AddNumber(agent.preferences_size());
        for (const std::string& id : agent.preferences()) hash_.AddString(id);
      }
    });
  }

  // As the map that they stand for.
  void AddRates(const WireRates& rates) {
    const std::vector<RateEntry> entries = SortedById(rates);
    hash_.AddNumber(entries.size());
    for (const auto& [prefix, id, rate] : entries) {
      hash_.AddString({id.data(), id.size()}).AddNumber(std::bit_cast<uint64_t>(rate));
    }
  }

  std::string Finish() { return hash_.Finish(); }

 private:
  void AddField(const Message& message, const FieldDescriptor* field) {
    hash_.AddNumber(field->number());
    if (const auto found = supplied_.find(field); found != supplied_.end()) return found->second();
    const int count = field->is_repeated() ? message.GetReflection()->FieldSize(message, field) : 1;
    hash_.AddNumber(count);
    if (field->is_map()) return AddMap(message, field);
    for (int i = 0; i < count; ++i) AddValue(message, field, i);
  }

  // `index` counts only in a repeated field.
  void AddValue(const Message& message, const FieldDescriptor* field, int index) {
    const auto& fields = *message.GetReflection();
    const bool repeated = field->is_repeated();
    if (field->cpp_type() == FieldDescriptor::CPPTYPE_STRING) {
      std::string scratch;
      hash_.AddString(repeated ? fields.GetRepeatedStringReference(message, field, index, &scratch)
                               : fields.GetStringReference(message, field, &scratch));
    } else if (field->cpp_type() == FieldDescriptor::CPPTYPE_MESSAGE) {
      AddMessage(repeated ? fields.GetRepeatedMessage(message, field, index)
                          : fields.GetMessage(message, field));
    } else {
      hash_.AddNumber(ScalarBits(message, field, index));
    }
  }

  // In the order of the keys, which are all texts or all numbers.
  void AddMap(const Message& message, const FieldDescriptor* field) {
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
      AddValue(*entry, key, 0);
      AddValue(*entry, field->message_type()->map_value(), 0);
    }
  }

  Sha256 hash_;
  std::map<const FieldDescriptor*, std::function<void()>> supplied_;
};
// NOLINTEND(misc-no-recursion)

}  // namespace

std::string Fingerprint(const Message& message) {
  Hasher hasher;
  hasher.AddMessage(message);
  return hasher.Finish();
}

std::string Fingerprint(const WireMarket& market) {
  const auto field = [](int number) { return v1::Market::descriptor()->FindFieldByNumber(number); };
  Hasher hasher;
  if (market.applicants().size() > 0) {
    hasher.Supply(field(v1::Market::kApplicantsFieldNumber),
                  [&] { hasher.AddAgents(market.applicants()); });
  }
  if (market.programs().size() > 0) {
    hasher.Supply(field(v1::Market::kProgramsFieldNumber),
                  [&] { hasher.AddAgents(market.programs()); });
  }
  if (market.leave_rates().size() > 0) {
    hasher.Supply(market.leave_rates().field(), [&] { hasher.AddRates(market.leave_rates()); });
  }
  hasher.AddMessage(market.rest());
  return hasher.Finish();
}

}  // namespace steadymatch::server
