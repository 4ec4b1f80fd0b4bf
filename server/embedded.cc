#include "steadymatch/server/embedded.h"

#include <utility>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/resources.h"
#include "steadymatch/server/server.h"
#include "steadymatch/server/store/sqlite.h"

namespace steadymatch::server {

absl::StatusOr<std::unique_ptr<EmbeddedServer>> EmbeddedServer::Start() {
  Limits limits = Limits::None();
  limits.working_bytes = UsableMemoryBytes() / 2;
  ASSIGN_OR_RETURN(std::unique_ptr<Server> server,
                   Server::Start(SqliteBackend(kInMemory), {.limits = limits,
                                                            .cache_bytes = UsableMemoryBytes() / 2,
                                                            .threads = UsableCores(),
                                                            .concurrent_solves = 1024}));
  return std::unique_ptr<EmbeddedServer>(new EmbeddedServer(std::move(server)));
}

EmbeddedServer::EmbeddedServer(std::unique_ptr<Server> server)
    : server_(std::move(server)), channel_(server_->InProcessChannel()) {}

EmbeddedServer::~EmbeddedServer() = default;

}  // namespace steadymatch::server
