#include "steadymatch/server/store/sqlite.h"

#include <fcntl.h>
#include <sqlite3.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstring>
#include <map>
#include <new>
#include <optional>
#include <thread>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/base/stopwatch.h"

namespace steadymatch::server {
namespace {

// A file as it was when the store opened. SQLite would go on writing to one that has been removed,
// and all of that would be lost with the process.
class OriginalFile {
 public:
  explicit OriginalFile(std::string path) : path_(std::move(path)), inode_(CurrentInode()) {}

  const std::string& path() const { return path_; }

  absl::Status CheckInPlace() const {
    if (path_ == kInMemory || CurrentInode() == inode_) return absl::OkStatus();
    return absl::DataLossError(
        "SQLite: the file was removed or replaced while the server ran; put it back, or stop the "
        "server and restore a backup");
  }

 private:
  std::optional<ino_t> CurrentInode() const {
    struct stat facts = {};
    return stat(path_.c_str(), &facts) == 0 ? std::optional(facts.st_ino) : std::nullopt;
  }

  std::string path_;
  std::optional<ino_t> inode_;
};

// SQLite's own clock counts only milliseconds.
void ClockMicroseconds(sqlite3_context* result, int /*count*/, sqlite3_value** /*arguments*/) {
  const auto now = std::chrono::system_clock::now().time_since_epoch();
  sqlite3_result_int64(result, std::chrono::floor<std::chrono::microseconds>(now).count());
}

class SqliteConnection : public Connection {
 public:
  SqliteConnection(OriginalFile file, int timeout_seconds)
      : file_(std::move(file)), timeout_seconds_(timeout_seconds) {}

  absl::Status Open() {
    RETURN_IF_ERROR(file_.CheckInPlace());
    sqlite3* database = nullptr;
    const int code = sqlite3_open_v2(file_.path().c_str(), &database,
                                     SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
    database_.reset(database);
    if (code != SQLITE_OK) return LastError();
    // SQLITE_OPEN_READWRITE silently settles for less.
    if (sqlite3_db_readonly(database, "main") == 1) {
      return absl::UnavailableError("SQLite: the file is read-only");
    }
    sqlite3_busy_handler(database, KeepWaiting, this);
    if (sqlite3_create_function(database, "clock_microseconds", 0, SQLITE_UTF8, nullptr,
                                ClockMicroseconds, nullptr, nullptr) != SQLITE_OK) {
      return LastError();
    }
    // These hold for one connection only, and change nothing in the file.
    constexpr char kSettings[] =
        "PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA temp_store = MEMORY;"
        "PRAGMA journal_size_limit = 67108864";
    if (sqlite3_exec(database, kSettings, nullptr, nullptr, nullptr) != SQLITE_OK) {
      return LastError();
    }
    return absl::OkStatus();
  }

  absl::StatusOr<Rows> Execute(const Statement& statement, Work& work) override {
    RETURN_IF_ERROR(file_.CheckInPlace());
    work_ = &work;
    const absl::Cleanup forget_work = [this] { work_ = &uninterrupted_; };
    ASSIGN_OR_RETURN(sqlite3_stmt* const prepared, Prepare(statement.sql));
    const absl::Cleanup release = [prepared] {
      sqlite3_reset(prepared);
      sqlite3_clear_bindings(prepared);
    };
    for (size_t i = 0; i < statement.parameters.size(); ++i) {
      // To SQLite "$2" is a name, which it numbers by first appearance.
      const int index = sqlite3_bind_parameter_index(prepared, absl::StrCat("$", i + 1).c_str());
      if (Bind(prepared, index, statement.parameters[i]) != SQLITE_OK) return LastError();
    }
    Rows rows;
    int code = SQLITE_OK;
    while ((code = sqlite3_step(prepared)) == SQLITE_ROW) {
      Row& row = rows.emplace_back(sqlite3_column_count(prepared));
      for (int column = 0; column < std::ssize(row); ++column) {
        const auto* bytes = static_cast<const char*>(sqlite3_column_blob(prepared, column));
        if (bytes != nullptr) {
          row[column].assign(bytes, sqlite3_column_bytes(prepared, column));
        } else if (sqlite3_errcode(database_.get()) == SQLITE_NOMEM) {
          throw std::bad_alloc();
        }
      }
    }
    if (code != SQLITE_DONE) return LastError();
    return rows;
  }

  bool Reset() override {
    // After some errors, such as a full disk, SQLite has rolled back by itself.
    return sqlite3_get_autocommit(database_.get()) != 0 ||
           sqlite3_exec(database_.get(), "ROLLBACK", nullptr, nullptr, nullptr) == SQLITE_OK;
  }

 private:
  struct Release {
    void operator()(sqlite3* database) const { sqlite3_close_v2(database); }
    void operator()(sqlite3_stmt* statement) const { sqlite3_finalize(statement); }
  };

  // Called while another connection holds a lock, with the number of earlier calls for that lock.
  static int KeepWaiting(void* connection, int earlier_calls) {
    auto& self = *static_cast<SqliteConnection*>(connection);
    if (earlier_calls == 0) self.lock_wait_ = Stopwatch();
    if (!self.work_->Check().ok() || self.lock_wait_.seconds() > self.timeout_seconds_) return 0;
    std::this_thread::sleep_for(
        std::min(std::chrono::milliseconds(earlier_calls + 1), Work::kWaitSlice));
    return 1;
  }

  static int Bind(sqlite3_stmt* statement, int index, const Parameter& parameter) {
    if (const auto* number = std::get_if<int64_t>(&parameter)) {
      return sqlite3_bind_int64(statement, index, *number);
    }
    if (const auto* text = std::get_if<std::string>(&parameter)) {
      return sqlite3_bind_text64(statement, index, text->data(), text->size(), SQLITE_STATIC,
                                 SQLITE_UTF8);
    }
    if (const auto* blob = std::get_if<Blob>(&parameter)) {
      // A null pointer would bind NULL.
      const char* bytes = blob->bytes.empty() ? "" : blob->bytes.data();
      return sqlite3_bind_blob64(statement, index, bytes, blob->bytes.size(), SQLITE_STATIC);
    }
    return sqlite3_bind_null(statement, index);
  }

  absl::StatusOr<sqlite3_stmt*> Prepare(const std::string& sql) {
    auto& kept = statements_[sql];
    if (kept == nullptr) {
      sqlite3_stmt* prepared = nullptr;
      if (sqlite3_prepare_v3(database_.get(), sql.c_str(), -1, SQLITE_PREPARE_PERSISTENT, &prepared,
                             nullptr) != SQLITE_OK) {
        return LastError();
      }
      kept.reset(prepared);
    }
    return kept.get();
  }

  absl::Status LastError() const {
    const int code = sqlite3_extended_errcode(database_.get());
    const std::string message = absl::StrCat("SQLite: ", sqlite3_errmsg(database_.get()));
    if (code == SQLITE_CONSTRAINT_PRIMARYKEY || code == SQLITE_CONSTRAINT_UNIQUE) {
      return absl::AlreadyExistsError(message);
    }
    if (code == SQLITE_CONSTRAINT_FOREIGNKEY) return absl::AbortedError(message);
    if (absl::StrContains(message, "no such table")) return absl::DataLossError(message);
    switch (code & 0xFF) {
      case SQLITE_NOMEM:
        throw std::bad_alloc();
      case SQLITE_FULL:
        return DiskFullError();
      case SQLITE_CORRUPT:
      case SQLITE_NOTADB:
        return absl::DataLossError(message);
      case SQLITE_IOERR:
        // SQLITE_FULL is only for plain writes, not for a sync or the shared-memory file.
        if (const int cause = sqlite3_system_errno(database_.get());
            cause == ENOSPC || cause == EDQUOT) {
          return DiskFullError();
        }
        return absl::UnavailableError(message);
      case SQLITE_BUSY:
        RETURN_IF_ERROR(work_->CheckNow());
        return absl::UnavailableError(message);
      case SQLITE_LOCKED:
      case SQLITE_PROTOCOL:
      case SQLITE_CANTOPEN:
      case SQLITE_READONLY:
        return absl::UnavailableError(message);
      default:
        return absl::InternalError(message);
    }
  }

  const OriginalFile file_;
  const int timeout_seconds_;
  Work uninterrupted_;
  Work* work_ = &uninterrupted_;  // That of the running statement.
  Stopwatch lock_wait_;
  std::unique_ptr<sqlite3, Release> database_;
  std::map<std::string, std::unique_ptr<sqlite3_stmt, Release>> statements_;
};

// SQLite would let everyone read the file. An existing one is not opened here, because closing any
// descriptor of a file drops all of the process's locks on it.
absl::Status CreatePrivateFile(const std::string& path) {
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (file >= 0) {
    close(file);
  } else if (errno != EEXIST) {
    return absl::UnavailableError(absl::StrCat("cannot create the file: ", std::strerror(errno)));
  }
  return absl::OkStatus();
}

}  // namespace

Backend SqliteBackend(const std::string& path, const DatabaseOptions& options) {
  const bool in_memory = path == kInMemory;
  // Debian's SQLite takes a name that begins with "file:" for a URI.
  const std::string file = in_memory || path.starts_with('/') ? path : "./" + path;
  const absl::Status created = in_memory ? absl::OkStatus() : CreatePrivateFile(file);
  const OriginalFile original(file);
  return {
      .description = absl::StrCat("SQLite database ", path),
      .dialect = {.text_type = "TEXT",
                  .blob_type = "BLOB",
                  // A transaction that reads first would not wait for the write lock.
                  .begin = "BEGIN IMMEDIATE",
                  .for_update = "",
                  .clock = "CAST(clock_microseconds() AS TEXT)",
                  // A read-only file is not opened at all.
                  .read_only = "'off'",
                  .list_tables = "SELECT name FROM sqlite_master WHERE name LIKE 'steadymatch%'",
                  .lock_schema = "SELECT ''",
                  .adopt = "PRAGMA journal_mode = WAL"},
      .connect = [=]() -> absl::StatusOr<std::unique_ptr<Connection>> {
        RETURN_IF_ERROR(created);
        auto connection = std::make_unique<SqliteConnection>(original, options.timeout_seconds);
        RETURN_IF_ERROR(connection->Open());
        return connection;
      },
      // Each connection to memory would be a database of its own.
      .connections = in_memory ? 1 : options.connections,
      .single_writer = !in_memory,
      .timeout = std::chrono::seconds(options.timeout_seconds),
  };
}

}  // namespace steadymatch::server
