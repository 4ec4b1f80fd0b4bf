// A PostgreSQL of the test's own, on 127.0.0.1.

#ifndef STEADYMATCH_TESTS_SUPPORT_POSTGRES_H_
#define STEADYMATCH_TESTS_SUPPORT_POSTGRES_H_

#include <optional>
#include <string>

#include "steadymatch/tests/support/files.h"
#include "steadymatch/tests/support/process.h"

namespace steadymatch::support {

class Postgres {
 public:
  static constexpr char kPassword[] = "made-up-database-password";

  // One for the whole program, because starting takes a second. Call it first on the main thread.
  static Postgres& Shared();

  // The path of one of PostgreSQL's programs.
  static std::string Tool(const std::string& name);

  Postgres();
  ~Postgres();

  // The URL of a new, empty database.
  std::string NewDatabase();

  // Stops as a crash would, without a checkpoint.
  void Stop();
  void Start();

 private:
  std::string UrlOf(const std::string& database) const;

  TempDir folder_;
  ReservedPort port_;
  int databases_ = 0;
  std::optional<Process> process_;
};

}  // namespace steadymatch::support

#endif  // STEADYMATCH_TESTS_SUPPORT_POSTGRES_H_
