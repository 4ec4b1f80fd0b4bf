#include "steadymatch/server/front/health/health.h"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "grpcpp/support/async_stream.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/reason.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/front/calls/call_report.h"
#include "steadymatch/server/front/calls/errors.h"
#include "steadymatch/server/service/admission.h"

namespace steadymatch::server {
namespace {

using grpc::health::v1::HealthCheckResponse;

constexpr int64_t kHealthRequestBytes = 1024;
// What may arrive on a call's connection before its request is whole. That is far more than a
// request, since other calls may share the connection.
constexpr int64_t kBytesForOneCall = 8 << 20;
constexpr int64_t kBytesForAllCalls = 32 << 20;
constexpr double kSecondsForOneCall = 10;
constexpr size_t kMostBriefCalls = 1024;
constexpr size_t kMostWatches = 10'000;

constexpr std::chrono::milliseconds kSupervisionInterval{5};
constexpr std::chrono::milliseconds kIdleInterval{100};

absl::Status LargeHealthRequestError() {
  return AsLimitError(InvalidField(
      "request", absl::StrCat("has over ", kHealthRequestBytes, " bytes, the limit for health")));
}

grpc::ByteBuffer HealthResponse(HealthCheckResponse::ServingStatus state) {
  HealthCheckResponse response;
  response.set_status(state);
  return Packed(response.SerializeAsString());
}

}  // namespace

// A tag in the completion queue.
struct Health::Event {
  Call& call;
  Operation operation;
};

struct Health::Call {
  // Returns the tag for an operation that is about to start.
  void* Begin(Event& event) {
    ++running_operations;
    return &event;
  }

  void MoveToFrontOf(std::list<Call>& other) {
    other.splice(other.begin(), *list, position);
    list = &other;
  }

  MethodNumber method = kCheck;
  grpc::ServerContext context;
  grpc::ServerAsyncReaderWriter<grpc::ByteBuffer, WireMessage> stream{&context};
  Event arrive{*this, Operation::kArrive};
  Event read{*this, Operation::kRead};
  Event write{*this, Operation::kWrite};
  Event end{*this, Operation::kEnd};
  int running_operations = 0;  // The call is destroyed when the last has completed.
  std::list<Call>* list = nullptr;
  std::list<Call>::iterator position;

  CallReport report;
  int64_t connection_bytes_at_arrival = 0;
  WireMessage received;
  std::optional<std::string> service;  // Once the request is there.
  std::optional<State> last_sent;
  bool writing = false;
  bool finished = false;  // No further operation may start.
};

Health::Health(const Readiness& readiness, const Connections& connections, Log log,
               Metrics& metrics)
    : readiness_(readiness), connections_(connections), log_(std::move(log)), metrics_(metrics) {
  AddAsyncMethod("grpc.health.v1.Health", "Check");
  AddAsyncMethod("grpc.health.v1.Health", "Watch");
}

Health::~Health() = default;

void Health::Start(grpc::ServerCompletionQueue& queue) {
  queue_ = &queue;
  AwaitCall(kCheck);
  AwaitCall(kWatch);
  thread_ = std::jthread([this](const std::stop_token& stop) { Run(stop); });
}

void Health::Stop() { thread_ = std::jthread(); }

void Health::Run(const std::stop_token& stop) {
  using Clock = std::chrono::system_clock;
  void* tag = nullptr;
  bool ok = false;
  const auto dispatch_next = [&](Clock::duration patience) {
    if (queue_->AsyncNext(&tag, &ok, Clock::now() + patience) != grpc::CompletionQueue::GOT_EVENT) {
      return false;
    }
    Dispatch(*static_cast<Event*>(tag), ok);
    return true;
  };
  int64_t announced_changes = 0;
  // After the shutdown, the awaited calls fail and all others end.
  while (!awaited_.empty() || !brief_.empty() || !watches_.empty()) {
    dispatch_next(brief_.empty() ? kIdleInterval : kSupervisionInterval);
    // A request that has arrived is not to be taken for one that is still arriving.
    for (size_t events = 0; events < kMostBriefCalls && dispatch_next({});) ++events;
    Supervise();
    if (const int64_t changes = readiness_.changes(); changes != announced_changes) {
      announced_changes = changes;
      for (Call& watch : watches_) UpdateWatch(watch);
    }
  }
  // gRPC answers unknown methods through this queue too, until its shutdown is complete.
  while (!stop.stop_requested()) dispatch_next(std::chrono::milliseconds(1));
  queue_->Shutdown();
  while (queue_->Next(&tag, &ok)) continue;
}

void Health::Dispatch(const Event& event, bool ok) {
  Call& call = event.call;
  switch (event.operation) {
    case Operation::kArrive:
      if (ok) OnArrival(call);
      break;
    case Operation::kRead:
      if (!call.finished) OnRead(call, ok);
      break;
    case Operation::kWrite:
      call.writing = false;
      if (!ok) call.finished = true;
      UpdateWatch(call);
      break;
    case Operation::kEnd:
      call.finished = true;
      break;
  }
  if (--call.running_operations == 0) call.list->erase(call.position);
}

void Health::AwaitCall(MethodNumber method) {
  Call& call = awaited_.emplace_front();
  call.method = method;
  call.list = &awaited_;
  call.position = awaited_.begin();
  call.context.AsyncNotifyWhenDone(&call.end);
  RequestAsyncBidiStreaming(method, &call.context, &call.stream, queue_, queue_,
                            call.Begin(call.arrive));
}

void Health::OnArrival(Call& call) {
  AwaitCall(call.method);
  call.MoveToFrontOf(brief_);
  call.Begin(call.end);  // gRPC starts this one by itself, and only for a call that arrives.
  call.report = {.method = call.method == kCheck ? "Health/Check" : "Health/Watch",
                 .peer = call.context.peer()};
  if (const auto traffic = connections_.TrafficFrom(call.report.peer)) {
    call.connection_bytes_at_arrival = traffic->received;
  }
  call.stream.Read(&call.received, call.Begin(call.read));
}

void Health::OnRead(Call& call, bool got_message) {
  const bool has_request = call.service.has_value();
  if (got_message && has_request) return Refuse(call, InvalidField("request", "is not the first"));
  if (!got_message && !has_request) return Finish(call, InvalidField("request", "is missing"));
  if (!got_message) {
    if (watches_.size() >= kMostWatches) {
      return Refuse(call, OverloadedError(absl::StrCat(kMostWatches, " calls watch the health")));
    }
    call.MoveToFrontOf(watches_);
    return UpdateWatch(call);
  }

  if (const absl::Status fault = TakeRequest(call); !fault.ok()) return Refuse(call, fault);
  if (call.method == kWatch) {
    // It lasts, so the caller must first close its side: gRPC would keep whatever else it sent.
    return call.stream.Read(&call.received, call.Begin(call.read));
  }
  const State state = StateOf(*call.service);
  if (state == HealthCheckResponse::SERVICE_UNKNOWN) {
    return Finish(call, absl::NotFoundError("the health service does not know that name"));
  }
  call.finished = true;
  call.stream.WriteAndFinish(HealthResponse(state), {}, grpc::Status::OK, call.Begin(call.write));
}

absl::Status Health::TakeRequest(Call& call) {
  call.report.request_bytes = static_cast<int64_t>(call.received.bytes.Length());
  ASSIGN_OR_RETURN(const bool fits, call.received.InflateWithin(kHealthRequestBytes));
  if (!fits) {
    call.received.bytes.Clear();
    return LargeHealthRequestError();
  }
  grpc::health::v1::HealthCheckRequest request;
  RETURN_IF_ERROR(call.received.ParseInto(request));
  call.service = request.service();
  return absl::OkStatus();
}

void Health::Finish(Call& call, const absl::Status& status) {
  call.finished = true;
  call.stream.Finish(ToGrpcStatus(status), call.Begin(call.write));
}

void Health::Refuse(Call& call, const absl::Status& status) {
  call.report.File(status, LogLevel::kWarning, log_, metrics_);
  Finish(call, status);
}

void Health::Supervise() {
  size_t newer_calls = 0;
  int64_t bytes_of_newer_calls = 0;
  for (Call& call : brief_) {
    // The oldest go first, so that callers who stall cannot keep a probe out.
    const bool overdue =
        ++newer_calls > kMostBriefCalls || call.report.since_arrival.seconds() > kSecondsForOneCall;
    if (call.finished) {
      if (overdue) call.context.TryCancel();  // The caller does not read its answer.
      continue;
    }
    if (const auto traffic = connections_.TrafficFrom(call.report.peer)) {
      call.report.request_bytes =
          traffic->received - std::max(call.connection_bytes_at_arrival, traffic->accounted_for);
    }
    if (call.report.request_bytes > kBytesForOneCall) {
      Refuse(call, LargeHealthRequestError());
    } else if (overdue || bytes_of_newer_calls + call.report.request_bytes > kBytesForAllCalls) {
      Refuse(call, OverloadedError("the request was slow to arrive"));
    } else {
      bytes_of_newer_calls += call.report.request_bytes;
    }
  }
}

void Health::UpdateWatch(Call& call) {
  if (call.finished || call.writing) return;
  const State state = StateOf(*call.service);
  if (call.last_sent == state) return;
  call.last_sent = state;
  call.writing = true;
  call.stream.Write(HealthResponse(state), call.Begin(call.write));
}

Health::State Health::StateOf(const std::string& service) const {
  const auto serving_if = [](bool holds) {
    return holds ? HealthCheckResponse::SERVING : HealthCheckResponse::NOT_SERVING;
  };
  if (service == "liveness") return serving_if(readiness_.live());
  if (service.empty() || service == "readiness" || service == "steadymatch.v1.MatchingService") {
    return serving_if(readiness_.ready());
  }
  return HealthCheckResponse::SERVICE_UNKNOWN;
}

}  // namespace steadymatch::server
