// Child processes, and waiting for things to happen.

#ifndef STEADYMATCH_TESTS_SUPPORT_PROCESS_H_
#define STEADYMATCH_TESTS_SUPPORT_PROCESS_H_

#include <sys/types.h>

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "steadymatch/tests/support/files.h"

namespace steadymatch::support {

using Arguments = std::vector<std::string>;

// Whether `condition` comes true within a minute.
bool Eventually(const std::function<bool()>& condition);

// It is killed when this object, or the thread that made it, ends.
class Process {
 public:
  // `environment` holds NAME=VALUE entries. The test's own is inherited, but for the variables that
  // would configure steadymatch or libpq.
  explicit Process(const Arguments& command, const Arguments& environment = {});
  ~Process();

  pid_t pid() const { return pid_; }
  bool running();
  void Signal(int signal);
  // The exit code, or 128 plus the signal.
  int Wait();
  // Standard output and error so far.
  std::string output() const { return ContentOf(folder_ / "output"); }

 private:
  void Reap(int flags);

  TempDir folder_;
  pid_t pid_ = 0;
  std::optional<int> exit_code_;
};

// Returns the output of a command that must succeed.
std::string OutputOf(const Arguments& command);

// A port on 127.0.0.1 that the system hands to nobody else, so that a server can stop and start on
// it.
class ReservedPort {
 public:
  ReservedPort();
  ReservedPort(const ReservedPort&) = delete;
  ReservedPort& operator=(const ReservedPort&) = delete;
  ~ReservedPort();

  int number() const { return number_; }
  std::string address() const { return "127.0.0.1:" + std::to_string(number_); }

 private:
  int socket_;
  int number_ = 0;
};

// The whole response to an HTTP GET from a port on 127.0.0.1.
std::string HttpGet(int port, const std::string& path);

}  // namespace steadymatch::support

#endif  // STEADYMATCH_TESTS_SUPPORT_PROCESS_H_
