// The one way from gRPC into the service. Every call is authenticated, held to the limits, queued
// if it is large, logged and counted here.

#ifndef STEADYMATCH_SERVER_FRONT_CALLS_GATE_H_
#define STEADYMATCH_SERVER_FRONT_CALLS_GATE_H_

#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "steadymatch/server/front/calls/access.h"
#include "steadymatch/server/front/calls/call_report.h"
#include "steadymatch/server/front/calls/methods.h"
#include "steadymatch/server/front/calls/raw_service.h"
#include "steadymatch/server/front/network/connections.h"
#include "steadymatch/server/options.h"
#include "steadymatch/server/service/admission.h"
#include "steadymatch/server/service/call_resources.h"
#include "steadymatch/server/service/metrics.h"
#include "steadymatch/server/service/service.h"

namespace steadymatch::server {

class Gate : public RawService {
 public:
  Gate(server::Service& service, const ServerOptions& options, Connections& connections,
       Metrics& metrics);

  // Each open call holds a thread. Further ones are refused as overloaded.
  int most_open_calls() const;

  // For the calls that arrive from now on.
  void ReplaceAccess(Access access);

 private:
  struct Call {
    grpc::ServerContext& context;
    Stream& stream;
    Caller caller;
    CallReport report;
  };
  using Handler = std::function<absl::Status(Call&)>;

  void Register(const std::string& service, const std::string& method, Handler handler);
  grpc::Status Serve(const Handler& handler, Call call);
  absl::Status Admit(Call& call);

  bool Receive(Call& call, WireMessage& received);
  absl::Status AnswerUnary(const Method& method, Call& call);
  // Returns the response.
  absl::StatusOr<grpc::ByteBuffer> Run(const Method& method, WireMessage& received, Call& call,
                                       CallResources& resources);
  static absl::Status AnswerReflection(Call& call);

  server::Service& service_;
  const ServerOptions& options_;
  Metrics& metrics_;
  Connections& connections_;
  Admission solves_;
  Admission responses_;
  std::mutex mutex_;
  std::shared_ptr<const Access> access_;  // Guarded by the mutex.
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_FRONT_CALLS_GATE_H_
