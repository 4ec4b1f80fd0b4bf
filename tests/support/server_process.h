// A real steadymatch-server for a test.

#ifndef STEADYMATCH_TESTS_SUPPORT_SERVER_PROCESS_H_
#define STEADYMATCH_TESTS_SUPPORT_SERVER_PROCESS_H_

#include <cstdint>
#include <optional>
#include <string>

#include "steadymatch/tests/support/files.h"
#include "steadymatch/tests/support/process.h"

namespace steadymatch::support {

std::string ServerBinary();

// Listens on 127.0.0.1 and has an SQLite file of its own, unless the flags say otherwise.
class ServerProcess {
 public:
  // Returns once the server listens. `launcher` goes before the command, as `nice` would.
  explicit ServerProcess(const Arguments& flags = {}, Arguments environment = {},
                         Arguments launcher = {});

  const std::string& address() const { return address_; }
  std::string database() const { return folder_ / "steadymatch.db"; }
  Process& process() { return *process_; }
  std::string log() const { return process_->output(); }

  // Returns the exit code.
  int Stop(int signal);
  // Starts again after Stop, at the same address and with a new log.
  void Start();

  // The value of a series as Prometheus would read it; 0 if it is absent.
  double Metric(const std::string& series) const;
  // A figure of /proc/PID/status, such as "VmRSS".
  int64_t MemoryBytes(const std::string& field) const;

 private:
  TempDir folder_;
  ReservedPort port_;
  Arguments command_;
  Arguments environment_;
  std::string address_;
  std::optional<Process> process_;
};

}  // namespace steadymatch::support

#endif  // STEADYMATCH_TESTS_SUPPORT_SERVER_PROCESS_H_
