// steadymatch-server: serves until SIGTERM or SIGINT, then lets running calls end.

#include <pthread.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <fstream>
#include <memory>
#include <thread>
#include <utility>

#include "absl/strings/str_cat.h"
#include "google/protobuf/stubs/logging.h"
#include "grpc/grpc.h"
#include "grpc/support/log.h"
#include "prometheus/exposer.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/main/flags.h"
#include "steadymatch/server/main/secret_files.h"
#include "steadymatch/server/main/setup.h"
#include "steadymatch/server/resources.h"
#include "steadymatch/server/server.h"

namespace steadymatch::server {
namespace {

// So that a JSON log holds nothing but JSON. gRPC's lesser levels are its traces, which show keys.
void CaptureLibraryLogs(const Log& log) {
  static const Log* const library_log = new Log(log);  // gRPC's threads outlive main.
  gpr_set_log_function([](gpr_log_func_args* entry) {
    if (entry->severity != GPR_LOG_SEVERITY_ERROR) return;
    library_log->Write(LogLevel::kWarning, "gRPC", {{"error", entry->message}});
  });
  google::protobuf::SetLogHandler(
      [](google::protobuf::LogLevel, const char*, int, const std::string& message) {
        library_log->Write(LogLevel::kWarning, "Protobuf", {{"error", message}});
      });
}

absl::StatusOr<std::unique_ptr<prometheus::Exposer>> ExposeMetrics(const std::string& address,
                                                                   const Server& server,
                                                                   const Log& log) {
  if (address.empty()) return nullptr;
  try {
    auto exposer = std::make_unique<prometheus::Exposer>(address);
    exposer->RegisterCollectable(server.metrics().registry);
    log.Write(LogLevel::kInfo, absl::StrCat("metrics on ", address.substr(0, address.rfind(':')),
                                            ":", exposer->GetListeningPorts().at(0)));
    return exposer;
  } catch (const std::exception&) {
    return absl::FailedPreconditionError("--metrics-listen: cannot listen on " + address);
  }
}

// Whoever waits for the file sees all of it or nothing.
absl::Status WriteAddress(const std::string& path, const std::string& address) {
  const std::string draft = path + ".new";
  if (!(std::ofstream(draft) << address << '\n'
                             << std::flush) ||
      std::rename(draft.c_str(), path.c_str()) != 0) {
    return absl::FailedPreconditionError("--address-file: cannot write " + path);
  }
  return absl::OkStatus();
}

void StopWhenStdinCloses() {
  std::thread([] {
    std::array<char, 256> ignored;
    for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);) {
      count = read(STDIN_FILENO, ignored.data(), ignored.size());
    }
    kill(getpid(), SIGTERM);
  }).detach();
}

void Drain(std::unique_ptr<Server> server, std::chrono::seconds grace, const Log& log) {
  log.Write(LogLevel::kInfo, "draining", {{"seconds", static_cast<double>(grace.count())}});
  // gRPC waits for cancelled handlers, and one may be in a long step. Leaving it is safe,
  // because every write is a transaction.
  std::thread([grace, log] {
    std::this_thread::sleep_for(grace + std::chrono::seconds(3));
    log.Write(LogLevel::kWarning, "stopped without waiting for the cancelled calls");
    std::_Exit(EXIT_SUCCESS);
  }).detach();
  server->Shutdown(grace);
  server = nullptr;
  log.Write(LogLevel::kInfo, "stopped");
}

absl::Status Serve(const Flags& flags) {
  // Blocked before any thread starts, so that only sigtimedwait() takes them.
  sigset_t stop_signals;
  sigemptyset(&stop_signals);
  sigaddset(&stop_signals, SIGTERM);
  sigaddset(&stop_signals, SIGINT);
  pthread_sigmask(SIG_BLOCK, &stop_signals, nullptr);
  // A closed log pipe or a limit on file size should fail a write, not end the process.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const Log& log = flags.server.log;
  CaptureLibraryLogs(log);
  // Never undone. After a large answer, gRPC's own clean-up may wait ten seconds and more for an
  // idle poller, which the end of the process does not need.
  grpc_init();
  RaiseDescriptorLimit();
  if (flags.stop_when_stdin_closes) StopWhenStdinCloses();

  ASSIGN_OR_RETURN(ServerOptions options, OptionsFrom(flags));
  SecretFiles secrets(flags);
  RETURN_IF_ERROR(secrets.ReadInto(options));
  ASSIGN_OR_RETURN(const Backend backend, BackendFrom(flags));
  ASSIGN_OR_RETURN(std::unique_ptr<Server> server, Server::Start(backend, options));
  ASSIGN_OR_RETURN(const auto exposer, ExposeMetrics(flags.metrics_listen, *server, log));
  if (!server->health_address().empty()) {
    log.Write(LogLevel::kInfo, "health on " + server->health_address());
  }
  if (!IsLoopback(options.listen) && flags.tls_cert.empty()) {
    log.Write(LogLevel::kWarning, "without --tls-cert, keys and preferences travel unencrypted");
  }
  log.Write(LogLevel::kInfo, "listening on " + server->address(),
            {{"version", STEADYMATCH_VERSION},
             {"store", backend.description},
             {"threads", static_cast<double>(options.threads)},
             {"cache_bytes", static_cast<double>(options.cache_bytes)}});
  if (!flags.address_file.empty()) {
    RETURN_IF_ERROR(WriteAddress(flags.address_file, server->address()));
  }

  const timespec second = {.tv_sec = 1};
  while (sigtimedwait(&stop_signals, nullptr, &second) < 0) secrets.Reload(*server);
  Drain(std::move(server), std::chrono::seconds(flags.drain_seconds), log);
  return absl::OkStatus();
}

}  // namespace

}  // namespace steadymatch::server

// NOLINTNEXTLINE(bugprone-exception-escape): only a mistake in the flags' definitions throws.
int main(int argc, char** argv) {
  steadymatch::server::Flags flags;
  if (const auto exit_code = ParseFlags(argc, argv, flags)) return *exit_code;
  const absl::Status status = steadymatch::server::Serve(flags);
  if (status.ok()) return EXIT_SUCCESS;
  flags.server.log.Write(steadymatch::server::LogLevel::kError, std::string(status.message()));
  return EXIT_FAILURE;
}
