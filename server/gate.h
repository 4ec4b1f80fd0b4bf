// The one way from gRPC into the service. Every call is authenticated, held to the limits, queued
// if it is large, logged and counted here.
//
// Methods are registered as streams of bytes, which looks the same to a client. The generated
// service would receive and parse a whole request before anyone could ask who sent it, and outside
// any handler that could survive running out of memory.

#ifndef STEADYMATCH_SERVER_GATE_H_
#define STEADYMATCH_SERVER_GATE_H_

#include <atomic>
#include <deque>
#include <functional>
#include <string>

#include "grpcpp/impl/service_type.h"
#include "grpcpp/server_context.h"
#include "grpcpp/support/byte_buffer.h"
#include "grpcpp/support/sync_stream.h"
#include "steadymatch/server/admission.h"
#include "steadymatch/server/methods.h"
#include "steadymatch/server/options.h"
#include "steadymatch/server/service/metrics.h"
#include "steadymatch/server/service/service.h"

namespace steadymatch::server {

class Gate : public grpc::Service {
 public:
  Gate(server::Service& service, const ServerOptions& options, Metrics& metrics);

  // Whether any call has yet to send the last of its answer.
  bool busy() const { return open_calls_ > 0; }

 private:
  using Stream = grpc::ServerReaderWriter<grpc::ByteBuffer, grpc::ByteBuffer>;

  struct Call {
    grpc::ServerContext& context;
    Stream& stream;
    Caller caller;
    std::string request_id;
    std::string resources;  // The names in the request, for the log.
    int64_t request_bytes = 0;
  };
  using Handler = std::function<absl::Status(Call&)>;

  void Register(const std::string& service, const std::string& method, Handler handler);
  grpc::Status Serve(const std::string& method, const Handler& handler, Call call);
  void Report(const std::string& method, const Call& call, const absl::Status& status,
              double seconds);

  absl::Status AnswerUnary(const Method& method, Call& call);
  absl::StatusOr<std::string> Run(const Method& method, grpc::ByteBuffer& bytes, Call& call);
  static absl::Status AnswerReflection(Call& call);

  server::Service& service_;
  const ServerOptions& options_;
  Metrics& metrics_;
  Admission admission_;
  std::atomic<int> open_calls_ = 0;
  std::deque<std::string> paths_;  // gRPC keeps pointers to them.
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_GATE_H_
