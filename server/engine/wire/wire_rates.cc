#include "steadymatch/server/engine/wire/wire_rates.h"

#include <utility>

#include "steadymatch/server/engine/wire/wire_fields.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::server {
namespace {

// The fields of any map's entry.
constexpr int kMapKey = 1;
constexpr int kMapValue = 2;

std::pair<std::string_view, double> ReadRateEntry(wire::Reader entry) {
  std::pair<std::string_view, double> rate;
  while (entry.next()) {
    if (entry.tag_and_type() == wire::KeyOf(kMapKey)) {
      rate.first = wire::TakeBytes(entry);
    } else if (entry.tag_and_type() == wire::KeyOf(kMapValue, wire::Type::fixed64)) {
      rate.second = entry.get_double();
    } else {
      entry.skip();
    }
  }
  return rate;
}

}  // namespace

std::string WireRates::TakeFrom(std::string_view model) {
  return wire::Sift(model, [&](wire::Reader& reader, std::string& rest) {
    const int kind = static_cast<int>(reader.tag());
    const auto* known = v1::LeaveModel::descriptor()->FindFieldByNumber(kind);
    if (known == nullptr || known->containing_oneof() == nullptr ||
        reader.tag_and_type() != wire::KeyOf(kind))
      return false;
    if (kind != kind_) *this = {};  // Another kind replaces the model.
    kind_ = kind;
    if (field() == nullptr) return false;
    const uint32_t key = wire::KeyOf(field()->number());
    const auto take_entry = [&](wire::Reader& part, std::string&) {
      if (part.tag_and_type() != key) return false;
      ReadRateEntry(part.get_message());
      ++size_;
      return true;
    };
    wire::Writer(rest).add_message(
        kind, wire::Sift(parts_.emplace_back(wire::TakeBytes(reader)), take_entry));
    return true;
  });
}

const google::protobuf::FieldDescriptor* WireRates::field() const {
  return v1::LeaveModel::descriptor()->FindFieldByNumber(kind_)->message_type()->FindFieldByName(
      "applicants");
}

void WireRates::ForEach(absl::FunctionRef<void(std::string_view id, double rate)> visit) const {
  for (const std::string_view part : parts_) {
    const int number = field()->number();
    for (wire::Reader reader = wire::ReaderOf(part);
         reader.next(number, wire::Type::length_delimited);) {
      const auto [id, rate] = ReadRateEntry(reader.get_message());
      visit(id, rate);
    }
  }
}

void WireRates::AppendTo(std::string& market) const {
  if (size_ == 0) return;
  const int number = field()->number();
  wire::Writer whole(market);
  wire::Writer model(whole, v1::Market::kLeaveModelFieldNumber);
  wire::Writer kind(model, kind_);
  ForEach([&](std::string_view id, double rate) {
    wire::Writer entry(kind, number);
    entry.add_string(kMapKey, id.data(), id.size());
    entry.add_double(kMapValue, rate);
  });
}

}  // namespace steadymatch::server
