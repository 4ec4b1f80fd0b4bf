#include "steadymatch/server/engine/wire/wire_market.h"

#include <utility>

#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/engine/wire/wire_fields.h"

namespace steadymatch::server {
namespace {

const google::protobuf::FieldDescriptor* MarketFieldOf(const google::protobuf::Descriptor& type) {
  for (int i = 0; i < type.field_count(); ++i) {
    if (type.field(i)->message_type() == v1::Market::descriptor()) return type.field(i);
  }
  return nullptr;
}

}  // namespace

absl::StatusOr<WireMarket> WireMarket::Of(const v1::Market& message) {
  const SharedBytes bytes = SharedBytes::Of(message.SerializeAsString());
  const auto rest = std::make_shared<v1::Market>();
  WireMarket market;
  market.rest_ = rest.get();
  market.own_rest_ = rest;
  Records agents;
  absl::Status bad_text = InvalidField("market", "holds text that is not UTF-8");
  try {
    if (rest->ParseFromString(market.TakeBulk(bytes, agents)) &&
        market.applicants_.Assign(bytes, std::move(agents.applicants)) &&
        market.programs_.Assign(bytes, std::move(agents.programs))) {
      return market;
    }
  } catch (const wire::BadContent&) {
    return bad_text;
  } catch (const protozero::exception&) {
    return InvalidField("market", "has a field of a kind that proto3 lacks");
  }
  return bad_text;
}

absl::StatusOr<std::optional<WireMarket>> WireMarket::Parse(const SharedBytes& bytes,
                                                            google::protobuf::Message& message,
                                                            Work& work) {
  WireMarket market;
  const google::protobuf::FieldDescriptor* field = MarketFieldOf(*message.GetDescriptor());
  if (field == nullptr) {
    const std::string_view view = bytes.view();
    if (!message.ParseFromArray(view.data(), static_cast<int>(view.size()))) return std::nullopt;
    return market;
  }
  Records agents;
  BySide<bool> is_whole = {false, false};
  try {
    if (!message.ParseFromString(market.TakeBulk(bytes, *field, agents))) return std::nullopt;
    RETURN_IF_ERROR(work.Both(
        std::ssize(agents.applicants),
        [&] {
          is_whole.applicants = market.applicants_.Assign(bytes, std::move(agents.applicants));
        },
        [&] { is_whole.programs = market.programs_.Assign(bytes, std::move(agents.programs)); }));
  } catch (const protozero::exception&) {
    return std::nullopt;
  }
  if (!is_whole.applicants || !is_whole.programs) return std::nullopt;
  market.rest_ =
      &static_cast<const v1::Market&>(message.GetReflection()->GetMessage(message, field));
  market.field_name_ = field->name();
  return market;
}

std::string WireMarket::TakeBulk(const SharedBytes& market, Records& agents) {
  return wire::Sift(market.view(), [&](wire::Reader& reader, std::string& rest) {
    switch (reader.tag_and_type()) {
      case wire::KeyOf(v1::Market::kApplicantsFieldNumber):
        agents.applicants.push_back(wire::TakeBytes(reader));
        return true;
      case wire::KeyOf(v1::Market::kProgramsFieldNumber):
        agents.programs.push_back(wire::TakeBytes(reader));
        return true;
      case wire::KeyOf(v1::Market::kLeaveModelFieldNumber):
        wire::Writer(rest).add_message(v1::Market::kLeaveModelFieldNumber,
                                       leave_rates_.TakeFrom(market.Part(wire::TakeBytes(reader))));
        return true;
      default:
        return false;
    }
  });
}

std::string WireMarket::TakeBulk(const SharedBytes& message,
                                 const google::protobuf::FieldDescriptor& field, Records& agents) {
  return wire::Sift(message.view(), [&](wire::Reader& reader, std::string& rest) {
    if (reader.wire_type() != wire::Type::length_delimited) return false;
    const auto* found = field.containing_type()->FindFieldByNumber(static_cast<int>(reader.tag()));
    if (found == &field) {
      wire::Writer(rest).add_message(field.number(),
                                     TakeBulk(message.Part(wire::TakeBytes(reader)), agents));
      return true;
    }
    const auto* oneof = field.containing_oneof();
    const bool replaces_market =
        oneof != nullptr && found != nullptr && found->containing_oneof() == oneof;
    if (replaces_market) {
      // Protobuf also minds damage in what is replaced.
      if (!WireAgents<v1::Applicant>().Assign(message, std::move(agents.applicants)) ||
          !WireAgents<v1::Program>().Assign(message, std::move(agents.programs))) {
        throw wire::BadContent();
      }
      agents = {};
      leave_rates_ = {};
    }
    return false;
  });
}

void WireMarket::AppendBulk(std::string& market) const {
  // Growing would copy it. The estimate errs upwards, as what is never written takes no memory.
  constexpr size_t kMostFraming = 24;  // Of an agent, or of a rate with its number.
  size_t size = market.size() + kMostFraming;
  for (const std::string_view record : applicants_.records()) size += record.size() + kMostFraming;
  for (const std::string_view record : programs_.records()) size += record.size() + kMostFraming;
  leave_rates_.ForEach([&](std::string_view id, double) { size += id.size() + kMostFraming; });
  market.reserve(size);

  wire::Writer writer(market);
  for (const std::string_view record : applicants_.records()) {
    writer.add_message(v1::Market::kApplicantsFieldNumber, record.data(), record.size());
  }
  for (const std::string_view record : programs_.records()) {
    writer.add_message(v1::Market::kProgramsFieldNumber, record.data(), record.size());
  }
  leave_rates_.AppendTo(market);
}

}  // namespace steadymatch::server
