// grpc.health.v1, the one service that needs no key. So it bounds what a caller can make it hold,
// which gRPC's own does not.
//
// All calls share one thread, and so are answered even when the gate's threads are all busy. gRPC
// takes in a whole message, of up to 4 GiB, before anyone can measure it. So while a request is
// incomplete, its connection's byte count is watched instead, and the call is ended when that runs
// away.

#ifndef STEADYMATCH_SERVER_FRONT_HEALTH_HEALTH_H_
#define STEADYMATCH_SERVER_FRONT_HEALTH_HEALTH_H_

#include <list>
#include <stop_token>
#include <string>
#include <thread>

#include "absl/status/status.h"
#include "grpc/health/v1/health.pb.h"
#include "grpcpp/completion_queue.h"
#include "steadymatch/server/front/calls/raw_service.h"
#include "steadymatch/server/front/health/readiness.h"
#include "steadymatch/server/front/network/connections.h"
#include "steadymatch/server/log.h"
#include "steadymatch/server/service/metrics.h"

namespace steadymatch::server {

// Knows "liveness" and "readiness". The empty name and MatchingService's mean readiness.
class Health : public RawService {
 public:
  Health(const Readiness& readiness, const Connections& connections, Log log, Metrics& metrics);
  ~Health() override;

  // Once the gRPC server has started.
  void Start(grpc::ServerCompletionQueue& queue);
  // Once it has shut down. Shuts the queue down too.
  void Stop();

 private:
  using State = grpc::health::v1::HealthCheckResponse::ServingStatus;
  enum MethodNumber { kCheck, kWatch };
  enum class Operation { kArrive, kRead, kWrite, kEnd };
  struct Call;
  struct Event;

  void Run(const std::stop_token& stop);
  void Dispatch(const Event& event, bool ok);

  void AwaitCall(MethodNumber method);
  void OnArrival(Call& call);
  void OnRead(Call& call, bool got_message);
  static absl::Status TakeRequest(Call& call);
  static void Finish(Call& call, const absl::Status& status);
  void Refuse(Call& call, const absl::Status& status);

  // Ends the brief calls that take too long, too much memory, or are too many.
  void Supervise();
  void UpdateWatch(Call& call);
  State StateOf(const std::string& service) const;

  const Readiness& readiness_;
  const Connections& connections_;
  const Log log_;
  Metrics& metrics_;

  // The rest belongs to the thread.
  grpc::ServerCompletionQueue* queue_ = nullptr;
  // Each call is in one of these lists.
  std::list<Call> awaited_;
  std::list<Call> brief_;  // All that have arrived and are not watching, the newest first.
  std::list<Call> watches_;
  std::jthread thread_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_FRONT_HEALTH_HEALTH_H_
