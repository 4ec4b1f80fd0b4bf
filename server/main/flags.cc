#include "steadymatch/server/main/flags.h"

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <limits>

#include "CLI/CLI.hpp"
#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "steadymatch/server/resources.h"

namespace steadymatch::server {
namespace {

constexpr char kExamples[] = R"(A flag wins over the environment. Sizes take a unit, as in 512MiB.

Examples:
  steadymatch-server
  steadymatch-server --listen 0.0.0.0:50051 --database postgresql://match@db/match \
      --tls-cert cert.pem --tls-key key.pem --keys-file keys.txt --metrics-listen 0.0.0.0:9464)";

std::string VariableOf(const CLI::Option& option) {
  return "STEADYMATCH_" +
         absl::AsciiStrToUpper(absl::StrReplaceAll(option.get_single_name(), {{"-", "_"}}));
}

CLI::Validator Between(int64_t least, int64_t most = std::numeric_limits<int64_t>::max()) {
  return CLI::Range(least, most).description("");
}

CLI::Option* AddSize(CLI::App& group, const char* name, int64_t& bytes, const char* help) {
  return group.add_option(name, bytes, help)
      ->transform(CLI::AsSizeValue(/*kb_is_1000=*/true).description(""))
      ->type_name("SIZE");
}

void AddListeningFlags(CLI::App& group, Flags& flags) {
  group.add_option("--listen", flags.server.listen,
                   "HOST:PORT or unix:PATH; port 0 picks a free one");
  group.add_option("--health-listen", flags.server.health_listen,
                   "Also serve gRPC health, alone and without TLS, at HOST:PORT");
  group.add_option("--metrics-listen", flags.metrics_listen,
                   "Serve Prometheus metrics at http://HOST:PORT/metrics");
  group.add_option("--address-file", flags.address_file,
                   "Write the address of --listen to this file once it is open");
  group
      .add_option("--drain-seconds", flags.drain_seconds, "How long calls may go on after SIGTERM")
      ->check(Between(0, 86'400));
  group.add_flag("--stop-when-stdin-closes", flags.stop_when_stdin_closes,
                 "For a server that must not outlive the program that started it");
}

void AddStorageFlags(CLI::App& group, Flags& flags) {
  group.add_option("--database", flags.database, "An SQLite file, or a postgresql:// URL");
  group
      .add_option("--database-connections", flags.database_options.connections,
                  "Connections to keep at most")
      ->check(Between(1, 1000));
  group
      .add_option("--database-timeout", flags.database_options.timeout_seconds,
                  "Seconds to wait for a connection, a lock or a statement")
      ->check(Between(1, 86'400));
}

void AddAccessFlags(CLI::App& group, Flags& flags) {
  group.add_option("--tls-cert", flags.tls_cert, "The server's certificate chain (PEM file)");
  group.add_option("--tls-key", flags.tls_key, "Its private key (PEM file)");
  group.add_option("--tls-client-ca", flags.tls_client_ca,
                   "Require client certificates signed by these authorities (PEM file)");
  group.add_option("--keys-file", flags.keys_file,
                   "Require bearer keys; each line is 'reader KEY [NAME]' or 'writer KEY [NAME]'");
  group.add_flag("--behind-auth-proxy", flags.server.behind_auth_proxy,
                 "Listen beyond loopback without authentication, because a proxy provides it");
}

void AddLimitFlags(CLI::App& group, ServerOptions& server) {
  Limits& limits = server.limits;
  AddSize(group, "--max-request-bytes", limits.request_bytes,
          "Of one request, and of all queued ones together")
      ->check(Between(1, Limits::kLargestRequest));
  group.add_option("--max-agents", limits.agents, "Applicants plus programs in a market")
      ->check(Between(1));
  group.add_option("--max-entries", limits.entries, "Entries in all lists of a market")
      ->check(Between(1));
  group.add_option("--max-id-bytes", limits.id_bytes, "Length of an agent's id")->check(Between(1));
  group
      .add_option("--max-scenario-work", limits.scenario_work,
                  "Joint or sampled scenarios, times agents plus entries")
      ->check(Between(1));
  group.add_option("--max-cost", limits.cost, "Largest cost in a market")
      ->check(CLI::Range(0.0, kMaxCost).description(""));
  AddSize(group, "--max-working-bytes", limits.working_bytes,
          "Memory of one call beyond what is linear in its market")
      ->check(Between(1));
  AddSize(group, "--max-response-bytes", limits.response_bytes,
          "Memory of all large responses that are being sent")
      ->check(Between(1));
  group.add_option("--max-connections", server.max_connections, "Open connections to --listen")
      ->check(Between(1, std::numeric_limits<int>::max()));
  AddSize(group, "--cache-bytes", server.cache_bytes,
          "Memory for prepared markets; by default a quarter of what the process may use")
      ->check(Between(0));
  group
      .add_option("--threads", server.threads,
                  "For each computing call; by default the cores that the process may use")
      ->check(Between(1, 4096));
  group
      .add_option("--max-concurrent-solves", server.concurrent_solves,
                  "Computing calls that run at once; by default the cores, and at least 2")
      ->check(Between(1, 4096));
  group.add_option("--max-queued-solves", server.queued_solves, "Computing calls that may wait")
      ->check(Between(0, 4096));
}

}  // namespace

std::optional<int> ParseFlags(int argc, char** argv, Flags& flags) {
  flags.server.threads = UsableCores();
  flags.server.concurrent_solves = std::max(flags.server.threads, 2);
  flags.server.cache_bytes = UsableMemoryBytes() / 4;
  std::string level = "info";
  std::string format = "text";

  CLI::App app("Serves steadymatch.v1.MatchingService over gRPC.", "steadymatch-server");
  app.footer(kExamples);
  app.set_version_flag("--version", STEADYMATCH_VERSION);
  app.option_defaults()->always_capture_default()->take_last();
  app.allow_extras();
  app.option_defaults()->group("Listening");
  AddListeningFlags(app, flags);
  app.option_defaults()->group("Storage");
  AddStorageFlags(app, flags);
  app.option_defaults()->group("Access");
  AddAccessFlags(app, flags);
  app.option_defaults()->group("Limits");
  AddLimitFlags(app, flags.server);
  app.option_defaults()->group("Log");
  const std::vector<std::string> levels = {"debug", "info", "warning", "error"};
  app.add_option("--log-level", level, "The least that is logged")->check(CLI::IsMember(levels));
  app.add_option("--log-format", format, "One line an event, on standard error")
      ->check(CLI::IsMember({"text", "json"}));
  for (CLI::Option* option : app.get_options()) {
    if (option != app.get_help_ptr() && option != app.get_version_ptr()) {
      option->envname(VariableOf(*option));
    }
  }

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  // CLI11 would print the stray words, and one may be a URL with a password.
  if (const std::vector<std::string> extras = app.remaining(); !extras.empty()) {
    std::cerr << (extras[0].starts_with("-")
                      ? "Unknown flag " + extras[0].substr(0, extras[0].find('='))
                      : "Every argument must follow a flag")
              << "\nRun with --help for more information.\n";
    return 2;
  }
  flags.server.log = Log(static_cast<LogLevel>(std::ranges::find(levels, level) - levels.begin()),
                         format == "json" ? LogFormat::kJson : LogFormat::kText);
  return std::nullopt;
}

}  // namespace steadymatch::server
