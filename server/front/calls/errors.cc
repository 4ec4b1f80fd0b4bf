#include "steadymatch/server/front/calls/errors.h"

#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "google/rpc/error_details.pb.h"
#include "google/rpc/status.pb.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/reason.h"
#include "steadymatch/server/service/admission.h"

namespace steadymatch::server {
namespace {

// On the wire the message is percent-encoded, and the details, which repeat it, may be in base 64.
// Together they stay below 6 KiB.
constexpr size_t kEncodedMessageBytes = 1536;
constexpr size_t kDetailsBytes = 3072;

std::string Shortened(absl::string_view message) {
  size_t encoded = 0;
  size_t character_start = 0;
  for (size_t i = 0; i < message.size(); ++i) {
    if ((static_cast<unsigned char>(message[i]) & 0xC0) != 0x80) character_start = i;
    encoded += absl::ascii_isprint(message[i]) && message[i] != '%' ? 1 : 3;
    if (encoded > kEncodedMessageBytes) {
      return absl::StrCat(message.substr(0, character_start), "...");
    }
  }
  return std::string(message);
}

}  // namespace

grpc::Status ToGrpcStatus(const absl::Status& status) {
  if (status.ok()) return grpc::Status::OK;
  google::rpc::Status details;
  details.set_code(status.raw_code());
  details.set_message(Shortened(status.message()));
  const Faults faults = Faults::Of(status);

  google::rpc::ErrorInfo info;
  info.set_domain("steadymatch");
  info.set_reason(ReasonOf(status));
  if (!faults.empty()) (*info.mutable_metadata())["fault_count"] = absl::StrCat(faults.count());
  details.add_details()->PackFrom(info);

  if (info.reason() == kOverloadedReason) {
    google::rpc::RetryInfo retry;
    retry.mutable_retry_delay()->set_seconds(1);
    details.add_details()->PackFrom(retry);
  }
  if (!faults.empty()) {
    google::rpc::BadRequest bad_request;
    size_t bytes = details.ByteSizeLong();
    for (const Fault& fault : faults.kept()) {
      bytes += fault.field.size() + fault.description.size() + 8;
      if (bytes > kDetailsBytes) break;
      auto& violation = *bad_request.add_field_violations();
      violation.set_field(fault.field);
      violation.set_description(fault.description);
    }
    details.add_details()->PackFrom(bad_request);
  }
  return {static_cast<grpc::StatusCode>(status.code()), details.message(),
          details.SerializeAsString()};
}

}  // namespace steadymatch::server
