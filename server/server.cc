#include "steadymatch/server/server.h"

#include <condition_variable>
#include <functional>
#include <mutex>
#include <new>
#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/front/calls/gate.h"
#include "steadymatch/server/front/listener.h"
#include "steadymatch/server/front/network/tls.h"

namespace steadymatch::server {
namespace {

// Runs `check` twice a second, and interrupts its work when the thread is stopped.
std::jthread Watch(std::function<void(Work&)> check) {
  return std::jthread([check = std::move(check)](const std::stop_token& stop) {
    Work work(1, [&] { return stop.stop_requested() ? absl::CancelledError() : absl::OkStatus(); });
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any stopped;
    while (!stopped.wait_for(lock, stop, std::chrono::milliseconds(500),
                             [&] { return stop.stop_requested(); })) {
      try {
        check(work);
      } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): a call took it; ask again.
      }
    }
  });
}

}  // namespace

Server::Server(Backend backend, ServerOptions options)
    : options_(std::move(options)),
      readiness_(options_.log, metrics_),
      store_(std::move(backend)),
      service_(store_, options_.limits, options_.cache_bytes, metrics_),
      gate_(std::make_unique<Gate>(service_, options_, connections_, metrics_)) {}

Server::~Server() { Shutdown(std::chrono::milliseconds(0)); }

absl::StatusOr<std::unique_ptr<Server>> Server::Start(Backend backend, ServerOptions options) {
  if (!options.tls.client_authorities.empty()) options.access.RequireCertificate();
  if (!options.listen.empty()) {
    RETURN_IF_ERROR(CheckExposure(options.listen, options.access, options.behind_auth_proxy));
  }
  const std::string database = backend.description;
  const bool remote = backend.remote;
  std::unique_ptr<Server> started(new Server(std::move(backend), std::move(options)));
  Server& server = *started;

  if (!server.options_.tls.certificate_chain.empty()) {
    server.tls_ = std::make_unique<Tls>(server.options_.log, server.metrics_);
    RETURN_IF_ERROR(server.ReplaceTls(server.options_.tls));
    server.certificate_watcher_ = Watch([&server](Work&) {
      server.readiness_.Set(Readiness::kCertificate, server.tls_->CheckDates());
    });
  }
  Work uninterrupted;
  const absl::Status store = server.store_.Check(uninterrupted);
  if (!store.ok() && !(remote && absl::IsUnavailable(store))) {
    return absl::Status(store.code(), absl::StrCat(database, ": ", store.message()));
  }
  server.NoteStore(store);
  RETURN_IF_ERROR(server.Listen());
  server.store_watcher_ =
      Watch([&server](Work& work) { server.NoteStore(server.store_.Check(work)); });
  return started;
}

absl::Status Server::Listen() {
  ASSIGN_OR_RETURN(
      listener_,
      Listener::Start(
          {.address = options_.listen,
           .credentials = tls_ != nullptr ? tls_->Credentials() : grpc::InsecureServerCredentials(),
           .connections = connections_,
           .gate = gate_.get(),
           .max_connections = options_.max_connections,
           .log = options_.log},
          readiness_, metrics_));
  options_.listen = listener_->address();
  if (options_.health_listen.empty()) return absl::OkStatus();
  constexpr int kConnectionsForProbes = 1024;
  ASSIGN_OR_RETURN(health_listener_,
                   Listener::Start({.address = options_.health_listen,
                                    .credentials = grpc::InsecureServerCredentials(),
                                    .connections = health_connections_,
                                    .max_connections = kConnectionsForProbes,
                                    .log = options_.log},
                                   readiness_, metrics_));
  options_.health_listen = health_listener_->address();
  return absl::OkStatus();
}

std::shared_ptr<grpc::Channel> Server::InProcessChannel() { return listener_->InProcessChannel(); }

absl::Status Server::ReplaceTls(const ServerTlsOptions& tls) {
  RETURN_IF_ERROR(tls_->Use(tls));
  readiness_.Set(Readiness::kCertificate, tls_->CheckDates());
  return absl::OkStatus();
}

void Server::ReplaceAccess(Access access) { gate_->ReplaceAccess(std::move(access)); }

void Server::Shutdown(std::chrono::milliseconds grace) {
  readiness_.Drain();
  if (listener_ != nullptr) listener_->Shutdown(grace);
  if (health_listener_ != nullptr) health_listener_->Shutdown(std::chrono::milliseconds(0));
}

void Server::NoteStore(const absl::Status& status) {
  const Log& log = options_.log;
  if (store_.created_tables() && !std::exchange(told_of_new_tables_, true)) {
    log.Write(LogLevel::kWarning, "the database had no store, so an empty one was set up");
  }
  if (const bool read_only = store_.read_only(); read_only != told_of_read_only_) {
    told_of_read_only_ = read_only;
    metrics_.database_read_only.Set(read_only ? 1 : 0);
    log.Write(read_only ? LogLevel::kWarning : LogLevel::kInfo,
              read_only ? "the database is read-only, so nothing can be stored or deleted"
                        : "the database takes writes again");
  }
  readiness_.Set(Readiness::kStore, status);
}

}  // namespace steadymatch::server
