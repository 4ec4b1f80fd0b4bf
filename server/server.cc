#include "steadymatch/server/server.h"

#include <new>
#include <utility>

#include "absl/strings/str_cat.h"
#include "grpc/grpc.h"
#include "grpcpp/generic/async_generic_service.h"
#include "grpcpp/health_check_service_interface.h"
#include "grpcpp/resource_quota.h"
#include "grpcpp/security/server_credentials.h"
#include "grpcpp/server.h"
#include "grpcpp/server_builder.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/gate.h"
#include "steadymatch/server/service/stopwatch.h"

namespace steadymatch::server {
namespace {

// Each call in flight holds a thread. These are for the calls that do not queue.
constexpr int kThreadsForSmallCalls = 512;

std::shared_ptr<grpc::ServerCredentials> ServerCredentialsFor(const TlsOptions& tls) {
  if (tls.certificate_chain.empty()) return grpc::InsecureServerCredentials();
  // A client without a certificate may connect, to ask for health. The gate refuses it all else.
  grpc::SslServerCredentialsOptions options(tls.client_authorities.empty()
                                                ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                                                : GRPC_SSL_REQUEST_CLIENT_CERTIFICATE_AND_VERIFY);
  options.pem_root_certs = tls.client_authorities;
  options.pem_key_cert_pairs.push_back({tls.private_key, tls.certificate_chain});
  return grpc::SslServerCredentials(options);
}

// Puts the port that was chosen into `address`.
absl::StatusOr<std::unique_ptr<grpc::Server>> BuildListener(grpc::ServerBuilder& builder,
                                                            std::string& address,
                                                            const TlsOptions& tls) {
  static std::once_flag once;
  std::call_once(once, grpc::EnableDefaultHealthCheckService, true);
  // Otherwise a second server could take the same port, and half of the calls.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  int port = 0;
  if (!address.empty()) builder.AddListeningPort(address, ServerCredentialsFor(tls), &port);
  std::unique_ptr<grpc::Server> listener = builder.BuildAndStart();
  if (listener == nullptr) {
    return absl::FailedPreconditionError(
        absl::StrCat("cannot listen on ", address,
                     ": the port is taken, or that is not an address of this "
                     "machine as HOST:PORT"));
  }
  if (address.ends_with(":0")) address.replace(address.size() - 1, 1, absl::StrCat(port));
  listener->GetHealthCheckService()->SetServingStatus("liveness", true);
  return listener;
}

}  // namespace

Server::Server(Backend backend, ServerOptions options)
    : options_(std::move(options)),
      store_(std::move(backend)),
      service_(store_, options_.limits, options_.cache_bytes, metrics_),
      gate_(std::make_unique<Gate>(service_, options_, metrics_)) {}

Server::~Server() { Shutdown(std::chrono::milliseconds(0)); }

absl::StatusOr<std::unique_ptr<Server>> Server::Start(Backend backend, ServerOptions options) {
  if (!options.tls.client_authorities.empty()) options.access.RequireCertificate();
  if (!options.listen.empty()) {
    RETURN_IF_ERROR(CheckExposure(options.listen, options.access, options.behind_auth_proxy));
  }
  const std::string database = backend.description;
  const bool remote = backend.remote;
  std::unique_ptr<Server> server(new Server(std::move(backend), std::move(options)));

  const absl::Status store = server->store_.Check();
  if (!store.ok() && !(remote && absl::IsUnavailable(store))) {
    return absl::Status(store.code(), absl::StrCat(database, ": ", store.message()));
  }
  if (!store.ok()) {
    server->options_.log.Write(LogLevel::kWarning, "not ready",
                               {{"error", std::string(store.message())}});
  }
  RETURN_IF_ERROR(server->Listen());
  if (!server->health_address().empty()) RETURN_IF_ERROR(server->ListenForHealth());
  server->SetReady(store.ok());
  server->watcher_ = std::jthread(&Server::WatchStore, server.get(), store);
  return server;
}

absl::Status Server::Listen() {
  grpc::ServerBuilder builder;
  builder.RegisterService(gate_.get());
  // gRPC takes in a whole message before it applies its own limit, and then says
  // RESOURCE_EXHAUSTED, which invites a retry. The gate applies ours.
  builder.SetMaxReceiveMessageSize(-1);
  grpc::ResourceQuota quota;
  quota.SetMaxThreads(options_.concurrent_solves + options_.queued_solves + kThreadsForSmallCalls);
  builder.SetResourceQuota(quota);
  // By default, a client that pings during a long call is thrown out.
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 5'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  // Finds the clients that have vanished, so that their calls stop.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 120'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 60'000);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  // Clients look for new replicas only when a connection ends. Running calls are not affected.
  builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_AGE_MS, 300'000);
  ASSIGN_OR_RETURN(listener_, BuildListener(builder, options_.listen, options_.tls));
  return absl::OkStatus();
}

absl::Status Server::ListenForHealth() {
  grpc::ServerBuilder builder;
  // gRPC will not start without a service. This one answers UNIMPLEMENTED.
  no_service_ = std::make_unique<grpc::CallbackGenericService>();
  builder.RegisterCallbackGenericService(no_service_.get());
  ASSIGN_OR_RETURN(health_listener_, BuildListener(builder, options_.health_listen, {}));
  return absl::OkStatus();
}

std::shared_ptr<grpc::Channel> Server::InProcessChannel() {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return listener_->InProcessChannel(arguments);
}

void Server::Shutdown(std::chrono::milliseconds grace) {
  {
    const std::lock_guard lock(mutex_);
    if (std::exchange(stopping_, true)) return;
    SetReady(false);
  }
  stopping_changed_.notify_all();
  if (listener_ != nullptr) {
    std::jthread closer;
    if (grace.count() > 0) {
      closer = std::jthread([this](const std::stop_token& ended) { CloseOnceIdle(ended); });
    }
    listener_->Shutdown(std::chrono::system_clock::now() + grace);
  }
  if (health_listener_ != nullptr) health_listener_->Shutdown(std::chrono::system_clock::now());
}

// Left alone, gRPC waits for every client to acknowledge the shutdown, which an idle one is slow to
// do, and for those that watch our health, which never end.
void Server::CloseOnceIdle(const std::stop_token& ended) {
  constexpr double kSecondsForLastAnswersToArrive = 0.3;
  for (Stopwatch idle; !ended.stop_requested();) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    if (gate_->busy()) idle = Stopwatch();
    if (idle.seconds() > kSecondsForLastAnswersToArrive) {
      grpc_server_cancel_all_calls(listener_->c_server());
      return;
    }
  }
}

void Server::WatchStore(absl::Status last) {
  std::unique_lock lock(mutex_);
  while (!stopping_changed_.wait_for(lock, std::chrono::milliseconds(500),
                                     [&] { return stopping_; })) {
    lock.unlock();
    absl::Status status = last;
    try {
      status = store_.Check();
      if (status != last) {
        options_.log.Write(status.ok() ? LogLevel::kInfo : LogLevel::kWarning,
                           status.ok() ? "ready" : "not ready",
                           {{"error", std::string(status.message())}});
      }
    } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): a call took it; ask again.
    }
    lock.lock();
    if (status.ok() != last.ok() && !stopping_) SetReady(status.ok());
    last = status;
  }
}

void Server::SetReady(bool ready) {
  metrics_.ready.Set(ready ? 1 : 0);
  for (grpc::Server* listener : {listener_.get(), health_listener_.get()}) {
    if (listener == nullptr) continue;
    for (const char* name : {"", "readiness", "steadymatch.v1.MatchingService"}) {
      listener->GetHealthCheckService()->SetServingStatus(name, ready);
    }
  }
}

}  // namespace steadymatch::server
