// A gRPC service whose methods are streams of bytes, which looks the same to a client. Generated
// code would receive and parse a whole request before anyone could ask who sent it, and outside any
// handler that could survive running out of memory.
//
// gRPC has no public way to add such a method, so this is the one place that uses grpc::internal.

#ifndef STEADYMATCH_SERVER_FRONT_CALLS_RAW_SERVICE_H_
#define STEADYMATCH_SERVER_FRONT_CALLS_RAW_SERVICE_H_

#include <atomic>
#include <deque>
#include <functional>
#include <string>

#include "grpcpp/impl/service_type.h"
#include "grpcpp/server_context.h"
#include "grpcpp/support/byte_buffer.h"
#include "grpcpp/support/sync_stream.h"
#include "steadymatch/server/front/calls/wire_message.h"

namespace steadymatch::server {

class RawService : public grpc::Service {
 public:
  // The calls that hold a thread: until gRPC has sent the status, which is after the handler.
  int open_calls() const { return open_calls_; }

 protected:
  using Stream = grpc::ServerReaderWriter<grpc::ByteBuffer, WireMessage>;

  // `handler` runs on a thread of gRPC's for each call.
  void AddSyncMethod(const std::string& service, const std::string& method,
                     const std::function<grpc::Status(grpc::ServerContext*, Stream*)>& handler);
  // Its calls are asked for with RequestAsyncBidiStreaming; methods are numbered as they are added.
  void AddAsyncMethod(const std::string& service, const std::string& method);

 private:
  const char* KeepPath(const std::string& service, const std::string& method);

  std::atomic<int> open_calls_ = 0;
  std::deque<std::string> paths_;  // gRPC keeps pointers to them.
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_FRONT_CALLS_RAW_SERVICE_H_
