#include "steadymatch/server/service/unknown_fields.h"

#include <optional>
#include <string>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/reason.h"
#include "steadymatch/v1/matching.pb.h"

namespace steadymatch::server {
namespace {

bool IsComputedOn(const google::protobuf::FieldDescriptor& field) {
  if (field.containing_type() == v1::Market::descriptor()) {
    return field.number() != v1::Market::kSummaryFieldNumber &&
           field.number() != v1::Market::kCreateTimeFieldNumber;
  }
  return field.containing_type() != v1::Matching::descriptor() ||
         field.number() == v1::Matching::kAssignmentsFieldNumber ||
         field.number() == v1::Matching::kDeparturesFieldNumber;
}

// The first of them. Its path begins with a dot, or is empty for the message itself.
// NOLINTNEXTLINE(misc-no-recursion): no message of the API contains itself.
std::optional<Fault> FindUnknownField(const google::protobuf::Message& message) {
  const google::protobuf::Descriptor& type = *message.GetDescriptor();
  const google::protobuf::Reflection& fields = *message.GetReflection();
  if (const auto& unknown = fields.GetUnknownFields(message); !unknown.empty()) {
    return Fault{"",
                 absl::StrCat("has field number ", unknown.field(0).number(), " of ", type.name(),
                              ", which this server does not know and so cannot honour; "
                              "upgrade the server, or leave it out")};
  }
  for (int i = 0; i < type.field_count(); ++i) {
    const google::protobuf::FieldDescriptor* field = type.field(i);
    if (field->message_type() == nullptr || field->is_map() || !IsComputedOn(*field)) continue;
    const bool repeated = field->is_repeated();
    const int count = repeated ? fields.FieldSize(message, field) : fields.HasField(message, field);
    for (int index = 0; index < count; ++index) {
      std::optional<Fault> fault =
          FindUnknownField(repeated ? fields.GetRepeatedMessage(message, field, index)
                                    : fields.GetMessage(message, field));
      if (!fault) continue;
      fault->field = absl::StrCat(".", field->name(), repeated ? absl::StrCat("[", index, "]") : "",
                                  fault->field);
      return fault;
    }
  }
  return std::nullopt;
}

template <typename Agent>
std::optional<Fault> FindUnknownField(const std::string& path, const WireAgents<Agent>& agents) {
  std::optional<Fault> fault;
  agents.ForEachWithMoreThanAList([&](int32_t position, const Agent& agent) {
    if (fault) return;
    fault = FindUnknownField(agent);
    if (fault) fault->field = absl::StrCat(path, "[", position, "]", fault->field);
  });
  return fault;
}

}  // namespace

absl::Status RefuseUnknownFields(const google::protobuf::Message& request,
                                 const WireMarket& market) {
  const std::string path = "." + market.field_name();
  std::optional<Fault> fault = FindUnknownField(request);
  if (!fault) fault = FindUnknownField(path + ".applicants", market.applicants());
  if (!fault) fault = FindUnknownField(path + ".programs", market.programs());
  if (!fault) return absl::OkStatus();
  return WithReason(
      "UNKNOWN_FIELD",
      InvalidField(fault->field.empty() ? "request" : fault->field.substr(1), fault->description));
}

}  // namespace steadymatch::server
