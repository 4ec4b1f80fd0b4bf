// The service inside the caller's own process, for use without a server. It opens no port and no
// file, logs nothing, uses all cores, and has no limits on size or load but the machine's memory.

#ifndef STEADYMATCH_SERVER_EMBEDDED_H_
#define STEADYMATCH_SERVER_EMBEDDED_H_

#include <memory>

#include "absl/status/statusor.h"

namespace grpc {
class Channel;
}  // namespace grpc

namespace steadymatch::server {

class Server;

class EmbeddedServer {
 public:
  static absl::StatusOr<std::unique_ptr<EmbeddedServer>> Start();

  // Cancels the calls that are still running. What was stored is gone.
  ~EmbeddedServer();

  // Carries messages of any size.
  std::shared_ptr<grpc::Channel> channel() const { return channel_; }

 private:
  explicit EmbeddedServer(std::unique_ptr<Server> server);

  std::unique_ptr<Server> server_;
  std::shared_ptr<grpc::Channel> channel_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_EMBEDDED_H_
