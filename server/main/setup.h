// Turns flags into what a server needs, and says what is wrong with them before anything starts.

#ifndef STEADYMATCH_SERVER_MAIN_SETUP_H_
#define STEADYMATCH_SERVER_MAIN_SETUP_H_

#include "absl/status/statusor.h"
#include "steadymatch/server/main/flags.h"
#include "steadymatch/server/options.h"
#include "steadymatch/server/store/connection.h"

namespace steadymatch::server {

// Without the certificates and keys; see SecretFiles.
absl::StatusOr<ServerOptions> OptionsFrom(const Flags& flags);

absl::StatusOr<Backend> BackendFrom(const Flags& flags);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_MAIN_SETUP_H_
