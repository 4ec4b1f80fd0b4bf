#include "steadymatch/client/attempt.h"

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>
#include <grpcpp/completion_queue.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/impl/codegen/proto_utils.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <chrono>
#include <random>
#include <stop_token>
#include <utility>

#include "absl/strings/cord.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "steadymatch/client/client.h"
#include "steadymatch/client/later_fields.h"

namespace steadymatch::client {
namespace {

using google::protobuf::Message;

constexpr absl::Duration kProgressInterval = absl::Milliseconds(200);
constexpr absl::Duration kProgressTimeout = absl::Milliseconds(500);

// A call in flight. It runs while its owner waits, and needs no thread of its own.
class PendingCall {
 public:
  PendingCall(const Attempt& attempt, const std::string& path, const std::string& request_id,
              const grpc::ByteBuffer& request, Message& response) {
    if (attempt.deadline != absl::InfiniteFuture()) {
      context_.set_deadline(absl::ToChronoTime(attempt.deadline));
    }
    if (!request_id.empty()) context_.AddMetadata("x-request-id", request_id);
    if (!attempt.key.empty() && attempt.key_needs_secure_channel) {
      context_.set_credentials(grpc::AccessTokenCredentials(attempt.key));
    } else if (!attempt.key.empty()) {
      context_.AddMetadata("authorization", "Bearer " + attempt.key);
    }
    reader_ = grpc::TemplatedGenericStub<grpc::ByteBuffer, Message>(attempt.channel)
                  .PrepareUnaryCall(&context_, path, request, &queue_);
    reader_->StartCall();
    reader_->Finish(&response, &status_, this);
  }

  // A progress callback that throws leaves the call unfinished.
  ~PendingCall() {
    if (!finished_) Cancel();
    queue_.Shutdown();
    void* tag = nullptr;
    bool ok = false;
    while (queue_.Next(&tag, &ok)) continue;
  }

  void Cancel() { context_.TryCancel(); }

  // Returns whether the call has finished.
  bool WaitFor(absl::Duration duration) {
    void* tag = nullptr;
    bool ok = false;
    finished_ = queue_.AsyncNext(&tag, &ok, absl::ToChronoTime(absl::Now() + duration)) ==
                grpc::CompletionQueue::GOT_EVENT;
    return finished_;
  }

  absl::Status Result() {
    while (!finished_) WaitFor(absl::Hours(1));
    absl::Status result(static_cast<absl::StatusCode>(status_.error_code()),
                        status_.error_message());
    if (!status_.error_details().empty()) {
      result.SetPayload(kErrorDetailsPayload, absl::Cord(status_.error_details()));
    }
    return result;
  }

  // REQUIRES that it has finished.
  bool ServerChecksFields() const {
    return context_.GetServerTrailingMetadata().count(kChecksFieldsKey) > 0;
  }

 private:
  grpc::CompletionQueue queue_;
  grpc::ClientContext context_;
  std::unique_ptr<grpc::ClientAsyncResponseReader<Message>> reader_;
  grpc::Status status_;
  bool finished_ = false;
};

std::string NewRequestId() {
  thread_local std::random_device device;
  return absl::StrFormat("%08x%08x%08x%08x", device(), device(), device(), device());
}

// Failures are ignored: behind one address, the question may reach another replica.
void ReportProgress(Attempt attempt, const std::string& request_id, const CallOptions& call) {
  attempt.deadline = std::min(attempt.deadline, absl::Now() + kProgressTimeout);
  v1::GetProgressRequest request;
  request.set_request_id(request_id);
  v1::Progress progress;
  PendingCall pending(attempt, MethodPath("GetProgress"), "",
                      Serialized(request, request.ByteSizeLong()), progress);
  if (pending.Result().ok()) call.on_progress(progress);
}

}  // namespace

std::string MethodPath(absl::string_view method) {
  return absl::StrCat("/steadymatch.v1.MatchingService/", method);
}

grpc::ByteBuffer Serialized(const Message& message, size_t size) {
  std::string bytes(size, '\0');
  message.SerializeWithCachedSizesToArray(reinterpret_cast<uint8_t*>(bytes.data()));
  // A copy of gRPC's own. An in-process server would otherwise read our bytes, after a hand-over
  // that ThreadSanitizer cannot see.
  const grpc::Slice slice(bytes);
  return {&slice, 1};
}

Answer RunAttempt(const Attempt& attempt, const std::string& path, const grpc::ByteBuffer& request,
                  Message& response, const CallOptions& call) {
  const std::string request_id = NewRequestId();
  PendingCall pending(attempt, path, request_id, request, response);
  const std::stop_callback cancel(call.stop, [&pending] { pending.Cancel(); });
  while (call.on_progress && !pending.WaitFor(kProgressInterval)) {
    ReportProgress(attempt, request_id, call);
  }
  absl::Status status = pending.Result();
  return {std::move(status), pending.ServerChecksFields()};
}

Answer ProbeServer(const Attempt& attempt, const CallOptions& call) {
  v1::GetProgressRequest request;
  request.set_request_id(NewRequestId());
  v1::Progress progress;
  return RunAttempt(attempt, MethodPath("GetProgress"), Serialized(request, request.ByteSizeLong()),
                    progress, {.stop = call.stop});
}

}  // namespace steadymatch::client
