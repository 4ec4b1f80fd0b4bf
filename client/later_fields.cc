#include "steadymatch/client/later_fields.h"

#include <map>
#include <vector>

#include "absl/strings/str_cat.h"

namespace steadymatch::client {
namespace {

// The last field number in release 0.1, for the messages that it computes on and for no others.
const std::map<std::string, int>& LastReleasedNumbers() {
  static const auto* const numbers = new std::map<std::string, int>{{"Applicant", 4},
                                                                    {"AssessRiskRequest", 6},
                                                                    {"CreateMarketRequest", 2},
                                                                    {"CreateMatchingRequest", 3},
                                                                    {"Departures", 3},
                                                                    {"EvaluateRequest", 7},
                                                                    {"ExplainRequest", 5},
                                                                    {"IndependentLeavers", 6},
                                                                    {"LeaveModel", 3},
                                                                    {"Market", 13},
                                                                    {"Matching", 13},
                                                                    {"Program", 5},
                                                                    {"RematchRequest", 9},
                                                                    {"SolveRequest", 8},
                                                                    {"TraceFrontierRequest", 7},
                                                                    {"ValidateMarketRequest", 1}};
  return *numbers;
}

}  // namespace

// NOLINTNEXTLINE(misc-no-recursion): no message of the API contains itself.
std::optional<std::string> FindLaterField(const google::protobuf::Message& request) {
  const std::string& type = request.GetDescriptor()->name();
  const auto last = LastReleasedNumbers().find(type);
  if (last == LastReleasedNumbers().end()) return std::nullopt;
  const google::protobuf::Reflection& fields = *request.GetReflection();
  std::vector<const google::protobuf::FieldDescriptor*> present;
  fields.ListFields(request, &present);
  for (const google::protobuf::FieldDescriptor* field : present) {
    // The rest of a matching is either as old as that release, or output only.
    if (type == "Matching" && field->name() != "departures" && field->name() != "extra_seats")
      continue;
    if (field->number() > last->second) return absl::StrCat(type, ".", field->name());
    if (field->message_type() == nullptr || field->is_map()) continue;
    for (int i = 0; i < (field->is_repeated() ? fields.FieldSize(request, field) : 1); ++i) {
      std::optional<std::string> later =
          FindLaterField(field->is_repeated() ? fields.GetRepeatedMessage(request, field, i)
                                              : fields.GetMessage(request, field));
      if (later) return later;
    }
  }
  return std::nullopt;
}

bool Stores(const google::protobuf::Message& request) {
  for (const char* name : {"market_id", "matching_id"}) {
    const google::protobuf::FieldDescriptor* field = request.GetDescriptor()->FindFieldByName(name);
    if (field != nullptr && request.GetReflection()->HasField(request, field)) return true;
  }
  return false;
}

absl::Status IgnoredFieldError(const std::string& field, bool has_stored) {
  return absl::FailedPreconditionError(
      absl::StrCat("the server is too old to know ", field,
                   ", and would answer as if it were not set; upgrade it",
                   has_stored ? ", and delete what this call has stored" : ""));
}

}  // namespace steadymatch::client
