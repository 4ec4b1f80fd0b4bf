#include "steadymatch/server/engine/wire/wire_rates.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "google/protobuf/wrappers.pb.h"
#include "steadymatch/server/engine/wire/wire_fields.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::server {
namespace {

// The fields of any map's entry.
constexpr int kMapKey = 1;
constexpr int kMapValue = 2;

// Protobuf is the judge of all but ASCII, which is too common to copy.
bool IsUtf8(std::string_view text) {
  if (std::ranges::all_of(text, absl::ascii_isascii)) return true;
  std::string message;
  wire::Writer(message).add_string(google::protobuf::StringValue::kValueFieldNumber, text.data(),
                                   text.size());
  return google::protobuf::StringValue().ParseFromString(message);
}

void CheckRateEntry(wire::Reader entry) {
  while (wire::NextStrictly(entry)) {
    if (entry.tag_and_type() != wire::KeyOf(kMapKey)) {
      entry.skip();
    } else if (!IsUtf8(wire::TakeBytes(entry))) {
      throw wire::BadContent();
    }
  }
}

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

std::string WireRates::TakeFrom(const SharedBytes& model) {
  return wire::Sift(model.view(), [&](wire::Reader& reader, std::string& rest) {
    const int kind = static_cast<int>(reader.tag());
    const auto* known = v1::LeaveModel::descriptor()->FindFieldByNumber(kind);
    if (known == nullptr || known->containing_oneof() == nullptr ||
        reader.tag_and_type() != wire::KeyOf(kind))
      return false;
    if (kind != kind_) *this = {};  // Another kind replaces the model.
    kind_ = kind;
    if (field() == nullptr) return false;
    const uint32_t key = wire::KeyOf(field()->number());
    const auto take_entry = [&](wire::Reader& entry, std::string&) {
      if (entry.tag_and_type() != key) return false;
      CheckRateEntry(entry.get_message());
      ++size_;
      return true;
    };
    const std::string_view part = wire::TakeBytes(reader);
    const int64_t size_before = size_;
    wire::Writer(rest).add_message(kind, wire::Sift(part, take_entry));
    if (size_ > size_before) parts_.push_back(model.Part(part));
    return true;
  });
}

const google::protobuf::FieldDescriptor* WireRates::field() const {
  return v1::LeaveModel::descriptor()->FindFieldByNumber(kind_)->message_type()->FindFieldByName(
      "applicants");
}

void WireRates::ForEach(absl::FunctionRef<void(std::string_view id, double rate)> visit) const {
  for (const SharedBytes& part : parts_) {
    const int number = field()->number();
    for (wire::Reader reader = wire::ReaderOf(part.view());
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
