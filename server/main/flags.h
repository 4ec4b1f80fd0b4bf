// The server's command line. Every flag can also be set in the environment: --max-agents as
// STEADYMATCH_MAX_AGENTS.

#ifndef STEADYMATCH_SERVER_MAIN_FLAGS_H_
#define STEADYMATCH_SERVER_MAIN_FLAGS_H_

#include <optional>
#include <string>

#include "steadymatch/server/log.h"
#include "steadymatch/server/options.h"
#include "steadymatch/server/store/connection.h"

namespace steadymatch::server {

struct Flags {
  // Without what must be read from the files below.
  ServerOptions server = {.listen = "127.0.0.1:50051"};

  std::string database = "steadymatch.db";
  DatabaseOptions database_options;

  std::string tls_cert;
  std::string tls_key;
  std::string tls_client_ca;
  std::string keys_file;

  std::string metrics_listen;
  std::string address_file;
  int drain_seconds = 25;
  bool stop_when_stdin_closes = false;
};

// Returns an exit code if the program should end, after printing the help or an error.
std::optional<int> ParseFlags(int argc, char** argv, Flags& flags);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_MAIN_FLAGS_H_
