#include "steadymatch/server/gate.h"

#include <chrono>
#include <cmath>
#include <exception>
#include <memory>
#include <new>
#include <utility>

#include "absl/strings/str_cat.h"
#include "grpc/grpc_security_constants.h"
#include "grpcpp/impl/rpc_service_method.h"
#include "grpcpp/security/auth_context.h"
#include "grpcpp/support/method_handler.h"
#include "grpcpp/support/proto_buffer_reader.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/errors.h"
#include "steadymatch/server/reflection.h"
#include "steadymatch/server/service/names.h"
#include "steadymatch/server/service/records.h"
#include "steadymatch/server/service/stopwatch.h"
#include "steadymatch/server/store/reason.h"

namespace steadymatch::server {
namespace {

// A larger request waits for its turn before it is parsed, which multiplies its size.
constexpr int64_t kSmallRequestBytes = 64 << 10;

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

absl::Status Unpack(grpc::ByteBuffer& bytes, google::protobuf::Message& message) {
  bool parsed = false;
  {
    grpc::ProtoBufferReader reader(&bytes);
    parsed = reader.status().ok() && message.ParseFromZeroCopyStream(&reader);
  }
  bytes.Clear();
  if (parsed) return absl::OkStatus();
  return InvalidField("request", absl::StrCat("is not a ", message.GetTypeName(),
                                              ", or holds text that is not UTF-8"));
}

// A copy of gRPC's own. An in-process client would otherwise read our bytes, after a hand-over that
// ThreadSanitizer cannot see.
grpc::ByteBuffer Packed(const std::string& bytes) {
  const grpc::Slice slice(bytes.data(), bytes.size());
  return {&slice, 1};
}

// The messages of other errors may quote a preference list.
bool IsServersFault(const absl::Status& status) {
  return absl::IsInternal(status) || absl::IsDataLoss(status) || absl::IsUnavailable(status) ||
         absl::IsResourceExhausted(status);
}

// Counts a call until gRPC has sent its status, which is after the function has returned.
template <typename Stream>
class CountedHandler : public grpc::internal::MethodHandler {
 public:
  CountedHandler(const std::function<grpc::Status(grpc::ServerContext*, Stream*)>& serve,
                 std::atomic<int>& open_calls)
      : handler_(serve), open_calls_(open_calls) {}

  void RunHandler(const HandlerParameter& call) override {
    ++open_calls_;
    handler_.RunHandler(call);
    --open_calls_;
  }

 private:
  grpc::internal::TemplatedBidiStreamingHandler<Stream, /*WriteNeeded=*/false> handler_;
  std::atomic<int>& open_calls_;
};

}  // namespace

Gate::Gate(server::Service& service, const ServerOptions& options, Metrics& metrics)
    : service_(service),
      options_(options),
      metrics_(metrics),
      admission_({options.concurrent_solves, options.queued_solves, options.limits.request_bytes},
                 metrics) {
  for (const Method& method : MethodsOf(service)) {
    Register("steadymatch.v1.MatchingService", method.name,
             [this, method](Call& call) { return AnswerUnary(method, call); });
  }
  for (const char* reflection : kReflectionServices) {
    Register(reflection, "ServerReflectionInfo", AnswerReflection);
  }
}

void Gate::Register(const std::string& service, const std::string& method, Handler handler) {
  const auto serve = [this, method, handler = std::move(handler)](grpc::ServerContext* context,
                                                                  Stream* stream) {
    return Serve(method, handler, {*context, *stream});
  };
  AddMethod(new grpc::internal::RpcServiceMethod(
      paths_.emplace_back(absl::StrCat("/", service, "/", method)).c_str(),
      grpc::internal::RpcMethod::BIDI_STREAMING, new CountedHandler<Stream>(serve, open_calls_)));
}

grpc::Status Gate::Serve(const std::string& method, const Handler& handler, Call call) {
  const Stopwatch stopwatch;
  call.request_id = MetadataOf(call.context, "x-request-id");
  const absl::Status status = [&] {
    try {
      ASSIGN_OR_RETURN(call.caller, options_.access.Identify(CredentialsOf(call.context)));
      return handler(call);
    } catch (const std::bad_alloc&) {
      return WithReason("OUT_OF_MEMORY",
                        absl::ResourceExhaustedError("the server ran out of memory for this call"));
    } catch (const std::exception& error) {
      return absl::InternalError(error.what());
    }
  }();
  Report(method, call, status, stopwatch.seconds());
  return ToGrpcStatus(status);
}

void Gate::Report(const std::string& method, const Call& call, const absl::Status& status,
                  double seconds) {
  metrics_.CountCall(method, status.code(), seconds);
  LogLevel level = LogLevel::kInfo;
  if (absl::IsInternal(status) || absl::IsDataLoss(status)) {
    level = LogLevel::kError;
  } else if (IsServersFault(status) || absl::IsUnauthenticated(status) ||
             absl::IsPermissionDenied(status)) {
    level = LogLevel::kWarning;
  } else if (method == "GetProgress") {
    level = LogLevel::kDebug;  // Clients poll it.
  }
  if (!options_.log.Wants(level)) return;
  options_.log.Write(level, "call",
                     {{"method", method},
                      {"code", absl::StatusCodeToString(status.code())},
                      {"ms", std::round(seconds * 1e5) / 100},
                      {"bytes", static_cast<double>(call.request_bytes)},
                      {"resources", call.resources},
                      {"caller", call.caller.name},
                      {"peer", call.context.peer()},
                      {"request_id", call.request_id.substr(0, 128)},
                      {"error", IsServersFault(status) ? std::string(status.message()) : ""}});
}

absl::Status Gate::AnswerUnary(const Method& method, Call& call) {
  RETURN_IF_ERROR(call.caller.Require(method.needs(*method.empty_request).role));
  grpc::ByteBuffer bytes;
  if (!call.stream.Read(&bytes)) {
    RETURN_IF_ERROR(Interruption(call.context));
    return absl::CancelledError("the call ended without a request");
  }
  ASSIGN_OR_RETURN(const std::string response, Run(method, bytes, call));
  call.stream.WriteLast(Packed(response), {});
  return absl::OkStatus();
}

absl::StatusOr<std::string> Gate::Run(const Method& method, grpc::ByteBuffer& bytes, Call& call) {
  call.request_bytes = static_cast<int64_t>(bytes.Length());
  RETURN_IF_ERROR(CheckRequestLimit(call.request_bytes, options_.limits));

  Work work(options_.threads, [&call] { return Interruption(call.context); });
  work.BeginStage("Starting");
  const RunningCalls::Listing listing(service_.running_calls(), call.request_id, work);
  Admission::Turn turn;
  if (call.request_bytes > kSmallRequestBytes) {
    ASSIGN_OR_RETURN(turn, admission_.Enter(call.request_bytes, work));
  }

  {
    grpc::ProtoBufferReader reader(&bytes);
    RETURN_IF_ERROR(CheckSizeOnWire(reader, call.request_bytes,
                                    *method.empty_request->GetDescriptor(), options_.limits));
  }
  google::protobuf::Arena arena(LargeArena());
  google::protobuf::Message& request = *method.empty_request->New(&arena);
  RETURN_IF_ERROR(Unpack(bytes, request));
  call.resources = ResourcesIn(request);
  const Needs needs = method.needs(request);
  RETURN_IF_ERROR(call.caller.Require(needs.role));
  if (needs.turn && turn == nullptr) {
    ASSIGN_OR_RETURN(turn, admission_.Enter(call.request_bytes, work));
  }
  return method.run(request, work);
}

absl::Status Gate::AnswerReflection(Call& call) {
  for (grpc::ByteBuffer bytes; call.stream.Read(&bytes);) {
    if (bytes.Length() > kSmallRequestBytes) return InvalidField("request", "is too large");
    grpc::reflection::v1::ServerReflectionRequest request;
    RETURN_IF_ERROR(Unpack(bytes, request));
    if (!call.stream.Write(Packed(Reflect(request).SerializeAsString()))) break;
  }
  return absl::OkStatus();
}

}  // namespace steadymatch::server
