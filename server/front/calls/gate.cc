#include "steadymatch/server/front/calls/gate.h"

#include <algorithm>
#include <chrono>
#include <exception>
#include <new>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "grpc/grpc_security_constants.h"
#include "grpcpp/security/auth_context.h"
#include "grpcpp/support/proto_buffer_reader.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/reason.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/front/calls/errors.h"
#include "steadymatch/server/front/calls/reflection.h"
#include "steadymatch/server/service/names.h"
#include "steadymatch/server/service/records.h"
#include "steadymatch/server/service/unknown_fields.h"

namespace steadymatch::server {
namespace {

// A larger request waits for its turn before it is parsed, which multiplies its size.
constexpr int64_t kSmallRequestBytes = 64 << 10;
// Besides those that compute or wait to.
constexpr int kOpenSmallCalls = 512;

std::string MetadataOf(const grpc::ServerContext& context, const char* key) {
  const auto found = context.client_metadata().find(key);
  if (found == context.client_metadata().end()) return "";
  return {found->second.data(), found->second.size()};
}

Credentials CredentialsOf(const grpc::ServerContext& context) {
  Credentials credentials = {.authorization = MetadataOf(context, "authorization")};
  if (const auto tls = context.auth_context(); tls != nullptr) {
    // A certificate that the authority did not sign has already failed the handshake.
    credentials.has_certificate =
        !tls->FindPropertyValues(GRPC_X509_PEM_CERT_PROPERTY_NAME).empty();
    for (const grpc::string_ref& name : tls->FindPropertyValues(GRPC_X509_CN_PROPERTY_NAME)) {
      credentials.certificate_name.assign(name.data(), name.size());
    }
  }
  return credentials;
}

absl::Status Interruption(const grpc::ServerContext& context) {
  if (std::chrono::system_clock::now() >= context.deadline()) {
    return absl::DeadlineExceededError("the deadline has passed");
  }
  return context.IsCancelled() ? absl::CancelledError("the call was cancelled") : absl::OkStatus();
}

// Only what is well formed, so that no other text of a request can reach the log.
std::string ResourcesIn(const google::protobuf::Message& request) {
  std::string resources;
  for (const char* name : {"name", "parent", "market", "market_id", "matching", "matching_id"}) {
    const auto* field = request.GetDescriptor()->FindFieldByName(name);
    if (field == nullptr || field->message_type() != nullptr) continue;
    const std::string text = request.GetReflection()->GetString(request, field);
    if (IsIdOrName(text)) absl::StrAppend(&resources, resources.empty() ? "" : ",", text);
  }
  return resources;
}

Admission::Options SolveQueue(const ServerOptions& options) {
  return {.capacity = options.concurrent_solves,
          .units = "calls are running (--max-concurrent-solves)",
          .queue_limit = "--max-queued-solves",
          .queued = options.queued_solves,
          .queued_bytes = options.limits.request_bytes,
          .queued_bytes_limit = "--max-request-bytes"};
}

Admission::Options ResponseQueue(const ServerOptions& options) {
  return {.capacity = options.limits.response_bytes,
          .units = "bytes are held for responses (--max-response-bytes)",
          .queue_limit = "the most that may",
          .queued = kOpenSmallCalls / 2,
          .queued_bytes = options.limits.response_bytes,
          .queued_bytes_limit = "they hold as much again",
          .longest_wait_seconds = 10};
}

}  // namespace

Gate::Gate(server::Service& service, const ServerOptions& options, Connections& connections,
           Metrics& metrics)
    : service_(service),
      options_(options),
      metrics_(metrics),
      connections_(connections),
      solves_(SolveQueue(options), metrics.solves),
      responses_(ResponseQueue(options), metrics.responses) {
  ReplaceAccess(options.access);
  for (const Method& method : MethodsOf(service)) {
    Register("steadymatch.v1.MatchingService", method.name,
             [this, method](Call& call) { return AnswerUnary(method, call); });
  }
  for (const char* reflection : kReflectionServices) {
    Register(reflection, "ServerReflectionInfo", AnswerReflection);
  }
}

int Gate::most_open_calls() const {
  return options_.concurrent_solves + options_.queued_solves + kOpenSmallCalls;
}

void Gate::ReplaceAccess(Access access) {
  if (!options_.tls.client_authorities.empty()) access.RequireCertificate();
  const std::lock_guard lock(mutex_);
  access_ = std::make_shared<const Access>(std::move(access));
}

void Gate::Register(const std::string& service, const std::string& method, Handler handler) {
  AddSyncMethod(
      service, method,
      [this, method, handler = std::move(handler)](grpc::ServerContext* context, Stream* stream) {
        return Serve(handler,
                     {.context = *context, .stream = *stream, .report = {.method = method}});
      });
}

grpc::Status Gate::Serve(const Handler& handler, Call call) {
  call.report.peer = call.context.peer();
  call.report.request_id = MetadataOf(call.context, "x-request-id");
  call.context.AddTrailingMetadata("steadymatch-checks-fields", "1");
  const absl::Status status = [&] {
    try {
      RETURN_IF_ERROR(Admit(call));
      return handler(call);
    } catch (const std::bad_alloc&) {
      return WithReason("OUT_OF_MEMORY",
                        absl::ResourceExhaustedError("the server ran out of memory for this call"));
    } catch (const std::exception& error) {
      return absl::InternalError(error.what());
    }
  }();
  const bool is_poll = call.report.method == "GetProgress";
  call.report.File(status, is_poll ? LogLevel::kDebug : LogLevel::kInfo, options_.log, metrics_);
  return ToGrpcStatus(status);
}

absl::Status Gate::Admit(Call& call) {
  std::unique_lock lock(mutex_);
  const std::shared_ptr<const Access> access = access_;
  lock.unlock();
  ASSIGN_OR_RETURN(call.caller, access->Identify(CredentialsOf(call.context)));
  call.report.caller = call.caller.name;
  if (open_calls() <= most_open_calls()) return absl::OkStatus();
  return OverloadedError(absl::StrCat(most_open_calls(), " calls are open"));
}

bool Gate::Receive(Call& call, WireMessage& received) {
  connections_.BeginUpload(call.report.peer);
  const absl::Cleanup end_upload = [&] { connections_.EndUpload(call.report.peer); };
  return call.stream.Read(&received);
}

absl::Status Gate::AnswerUnary(const Method& method, Call& call) {
  RETURN_IF_ERROR(call.caller.Require(method.needs(*method.empty_request).privilege));
  WireMessage received;
  if (!Receive(call, received)) {
    RETURN_IF_ERROR(Interruption(call.context));
    return absl::CancelledError("the call ended without a request");
  }
  call.report.request_bytes = static_cast<int64_t>(received.bytes.Length());
  RETURN_IF_ERROR(CheckRequestLimit(call.report.request_bytes, options_.limits));

  Work work(options_.threads, [&call] { return Interruption(call.context); },
            {options_.limits.working_bytes, "--max-working-bytes"});
  work.BeginStage("Starting");
  const RunningCalls::Listing listing(service_.running_calls(), call.report.request_id, work);
  CallResources resources(solves_, responses_, call.report.request_bytes, work);
  ASSIGN_OR_RETURN(const grpc::ByteBuffer response, Run(method, received, call, resources));
  const auto response_bytes = static_cast<int64_t>(response.Length());
  RETURN_IF_ERROR(resources.HoldFinishedResponse(response_bytes));
  if (response_bytes <= CallResources::kSmallResponseBytes) {
    call.stream.WriteLast(response, {});  // Goes out with the status, after this has returned.
    return absl::OkStatus();
  }
  work.BeginStage("Sending the response");
  return call.stream.Write(response) ? absl::OkStatus() : Interruption(call.context);
}

absl::StatusOr<grpc::ByteBuffer> Gate::Run(const Method& method, WireMessage& received, Call& call,
                                           CallResources& resources) {
  const Limits& limits = options_.limits;
  ASSIGN_OR_RETURN(const bool small,
                   received.InflateWithin(std::min(kSmallRequestBytes, limits.request_bytes)));
  if (!small) {
    RETURN_IF_ERROR(resources.TakeTurn());
    ASSIGN_OR_RETURN(const bool fits, received.InflateWithin(limits.request_bytes));
    if (!fits) return InflatedRequestError(limits);
  }
  call.report.request_bytes = static_cast<int64_t>(received.bytes.Length());
  {
    grpc::ProtoBufferReader reader(&received.bytes);
    RETURN_IF_ERROR(CheckSizeOnWire(reader, call.report.request_bytes,
                                    *method.empty_request->GetDescriptor(), limits));
  }
  google::protobuf::Arena arena(LargeArena());
  google::protobuf::Message& request = *method.empty_request->New(&arena);
  ASSIGN_OR_RETURN(WireMarket market, received.ParseInto(request, resources.work()));
  call.report.resources = ResourcesIn(request);
  const Needs needs = method.needs(request);
  RETURN_IF_ERROR(call.caller.Require(needs.privilege));
  if (needs.turn) {
    RETURN_IF_ERROR(RefuseUnknownFields(request, market));
    RETURN_IF_ERROR(resources.TakeTurn());
  }
  ASSIGN_OR_RETURN(const std::string response, method.run(request, market, resources));
  market = {};  // Frees the request before the response is copied.
  return Packed(response);
}

absl::Status Gate::AnswerReflection(Call& call) {
  for (WireMessage received; call.stream.Read(&received);) {
    ASSIGN_OR_RETURN(const bool small, received.InflateWithin(kSmallRequestBytes));
    if (!small) return InvalidField("request", "is too large");
    grpc::reflection::v1::ServerReflectionRequest request;
    RETURN_IF_ERROR(received.ParseInto(request));
    if (!call.stream.Write(Packed(Reflect(request).SerializeAsString()))) break;
  }
  return absl::OkStatus();
}

}  // namespace steadymatch::server
