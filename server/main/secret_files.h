// The files of certificates and keys: read at the start, and again whenever they change.

#ifndef STEADYMATCH_SERVER_MAIN_SECRET_FILES_H_
#define STEADYMATCH_SERVER_MAIN_SECRET_FILES_H_

#include <map>
#include <string>

#include "absl/status/statusor.h"
#include "steadymatch/server/main/flags.h"
#include "steadymatch/server/options.h"
#include "steadymatch/server/server.h"

namespace steadymatch::server {

class SecretFiles {
 public:
  // `flags` must outlive this.
  explicit SecretFiles(const Flags& flags) : flags_(flags) {}

  // Reads the files into the options with which the server is to start.
  absl::Status ReadInto(ServerOptions& options);

  // Call every second or so. A change counts once two calls have seen the same, since a file may be
  // half written. One that is of no use is logged, and the server keeps what it has.
  void Reload(Server& server);

 private:
  // By flag, the text of each file that was given.
  using Texts = std::map<std::string, absl::StatusOr<std::string>>;

  // A pipe can be read only once, so its text is taken from `earlier`.
  Texts ReadAll(const Texts& earlier) const;

  const Flags& flags_;
  Texts last_seen_;
  Texts last_tried_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_MAIN_SECRET_FILES_H_
