#include "steadymatch/server/store/postgres.h"

#include <libpq-fe.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/store/postgres_hosts.h"

namespace steadymatch::server {
namespace {

using PostgresResult = std::unique_ptr<PGresult, decltype(&PQclear)>;

// How long one host may take to accept a connection, unless the URL gives another limit.
constexpr int kLongestConnectSeconds = 5;
// A statement that nobody waits for may go on this long, which is cheaper than a new connection.
constexpr std::chrono::milliseconds kGraceOfAbandonedStatement(100);
// How often a busy session looks whether we have hung up.
constexpr char kHangUpCheckInterval[] = "100ms";

// What the connections of one pool have in common.
struct PostgresTarget {
  std::string url;
  int connect_seconds = 0;
  int timeout_seconds = 0;
  PostgresHosts hosts;
};

// The first line alone: further ones may quote a row.
std::string PostgresMessage(const char* text) {
  const std::string message = text == nullptr ? "no answer" : text;
  return absl::StrCat("PostgreSQL: ", message.substr(0, message.find('\n')));
}

class PostgresConnection : public Connection {
 public:
  explicit PostgresConnection(std::shared_ptr<PostgresTarget> target)
      : target_(std::move(target)) {}

  using Connection::Execute;

  absl::Status Open() {
    Dial("read-write");
    // A primary that refuses writes, as hosted ones do when their disk is full, still serves reads.
    // A standby would not do, since it may lag. The connection is soon given up, in case another
    // host takes over.
    if (PQstatus(get()) != CONNECTION_OK && absl::StrContains(PQerrorMessage(get()), "read-only")) {
      Dial("primary");
      usable_until_ = Clock::now() + std::chrono::seconds(2);
    }
    if (PQstatus(get()) != CONNECTION_OK || PQsetnonblocking(get(), 1) != 0) return Lost();
    arrival_ = target_->hosts.NoteArrival(get());
    // By default notices go to standard error, past the log.
    PQsetNoticeProcessor(get(), [](void*, const char*) {}, nullptr);
    // A replica that freezes must not keep its locks, and an acknowledged write must be on disk.
    RETURN_IF_ERROR(
        Execute({"SELECT set_config('statement_timeout', $1, false),"
                 " set_config('idle_in_transaction_session_timeout', $1, false),"
                 " set_config('synchronous_commit', CASE current_setting('synchronous_commit')"
                 "  WHEN 'off' THEN 'on' ELSE current_setting('synchronous_commit') END, false)",
                 {absl::StrCat(target_->timeout_seconds, "s")}})
            .status());
    // Servers before version 14, or on Windows, refuse this. There statement_timeout must do.
    const absl::Status checks_for_hang_up =
        Execute({"SELECT set_config('client_connection_check_interval', $1, false)",
                 {kHangUpCheckInterval}})
            .status();
    return broken_ ? checks_for_hang_up : absl::OkStatus();
  }

  absl::StatusOr<Rows> Execute(const Statement& statement, Work& work) override {
    RETURN_IF_ERROR(Send(statement));
    ASSIGN_OR_RETURN(const PostgresResult result, Receive(work));
    const ExecStatusType outcome = PQresultStatus(result.get());
    if (outcome != PGRES_COMMAND_OK && outcome != PGRES_TUPLES_OK) return ErrorOf(result.get());
    Rows rows(PQntuples(result.get()), Row(PQnfields(result.get())));
    for (int row = 0; row < std::ssize(rows); ++row) {
      for (int column = 0; column < std::ssize(rows[row]); ++column) {
        rows[row][column].assign(PQgetvalue(result.get(), row, column),
                                 PQgetlength(result.get(), row, column));
      }
    }
    return rows;
  }

  bool Reset() override {
    if (broken_ || target_->hosts.WasHostLostSince(arrival_)) return false;
    if (PQtransactionStatus(get()) == PQTRANS_ACTIVE && !FinishAbandonedStatement()) return false;
    if (Clock::now() > usable_until_) return false;
    const PGTransactionStatusType state = PQtransactionStatus(get());
    if (state == PQTRANS_INTRANS || state == PQTRANS_INERROR) return Execute({"ROLLBACK"}).ok();
    // PQstatus does not notice that the server has gone, but its farewell is there to be read.
    pollfd socket = {.fd = PQsocket(get()), .events = POLLIN};
    return state == PQTRANS_IDLE && poll(&socket, 1, 0) == 0;
  }

 private:
  using Clock = std::chrono::steady_clock;

  PGconn* get() const { return connection_.get(); }

  // The only call of libpq that blocks, for at most connect_timeout on each host. `kind_of_host` is
  // a value of target_session_attrs.
  void Dial(const char* kind_of_host) {
    const std::string connect_seconds = absl::StrCat(target_->connect_seconds);
    // Later than a statement's deadline, since only that tells the other connections.
    const std::string silence_milliseconds = absl::StrCat((target_->timeout_seconds + 2) * 1000);
    const HostOrder order = target_->hosts.order();
    // The URL's own settings win over those before it, and yield to those after it.
    const std::vector<std::pair<const char*, const char*>> settings = {
        {"tcp_user_timeout", silence_milliseconds.c_str()},
        {"fallback_application_name", "steadymatch"},
        {"target_session_attrs", kind_of_host},
        {"keepalives_idle", "30"},
        {"dbname", target_->url.c_str()},
        {"connect_timeout", connect_seconds.c_str()},
        {"host", order.host.c_str()},
        {"hostaddr", order.hostaddr.c_str()},
        {"port", order.port.c_str()},
        {nullptr, nullptr}};
    std::vector<const char*> keys;
    std::vector<const char*> values;
    for (const auto& [key, value] : settings) {
      keys.push_back(key);
      values.push_back(value);
    }
    connection_.reset(PQconnectdbParams(keys.data(), values.data(), /*expand_dbname=*/1));
  }

  // Returns whether it ended by itself, so that the connection can be used again.
  bool FinishAbandonedStatement() {
    const Clock::time_point end_of_grace = Clock::now() + kGraceOfAbandonedStatement;
    Work grace(1, [&] {
      return Clock::now() < end_of_grace ? absl::OkStatus() : absl::DeadlineExceededError("");
    });
    if (Receive(grace).ok()) return true;
    if (!broken_) HangUp();
    return false;
  }

  // Ends the session, and with it the statement. PQcancel would keep the session, but it waits for
  // a frozen server without end. This waits for the server to close its side, so that the sessions
  // never outnumber the pool.
  void HangUp() {
    broken_ = true;
    shutdown(PQsocket(get()), SHUT_WR);
    Work uninterrupted;
    std::array<char, 16 << 10> unwanted{};
    while (Await(POLLIN, uninterrupted).ok() &&
           recv(PQsocket(get()), unwanted.data(), unwanted.size(), MSG_DONTWAIT) > 0) {
    }
  }

  absl::Status Send(const Statement& statement) {
    const size_t count = statement.parameters.size();
    std::vector<std::string> numbers(count);
    std::vector<const char*> values(count);
    std::vector<int> lengths(count);
    std::vector<int> is_binary(count);
    for (size_t i = 0; i < count; ++i) {
      const Parameter& parameter = statement.parameters[i];
      if (const auto* number = std::get_if<int64_t>(&parameter)) {
        numbers[i] = absl::StrCat(*number);
        values[i] = numbers[i].c_str();
      } else if (const auto* text = std::get_if<std::string>(&parameter)) {
        values[i] = text->c_str();
      } else if (const auto* blob = std::get_if<Blob>(&parameter)) {
        values[i] = blob->bytes.empty() ? "" : blob->bytes.data();
        lengths[i] = static_cast<int>(blob->bytes.size());
        is_binary[i] = 1;
      }
    }
    // statement_timeout is kept by the server, so it is no help against one that has frozen or been
    // cut off. This deadline is a second later, so that a live server's own error comes first.
    deadline_ = Clock::now() + std::chrono::seconds(target_->timeout_seconds + 1);
    const int sent =
        PQsendQueryParams(get(), statement.sql.c_str(), static_cast<int>(count), nullptr,
                          values.data(), lengths.data(), is_binary.data(), /*resultFormat=*/1);
    return sent == 1 ? absl::OkStatus() : Lost();
  }

  absl::StatusOr<PostgresResult> Receive(Work& work) {
    for (int unsent = PQflush(get()); unsent != 0; unsent = PQflush(get())) {
      if (unsent < 0) return Lost();
      RETURN_IF_ERROR(Exchange(POLLIN | POLLOUT, work));
    }
    PostgresResult first(nullptr, PQclear);
    while (true) {
      while (PQisBusy(get()) != 0) RETURN_IF_ERROR(Exchange(POLLIN, work));
      PostgresResult next(PQgetResult(get()), PQclear);
      if (next == nullptr) return first;
      // A commit can fail after its statement has given rows.
      if (first == nullptr || PQresultStatus(first.get()) != PGRES_FATAL_ERROR) {
        first = std::move(next);
      }
    }
  }

  absl::Status Exchange(int16_t events, Work& work) {
    RETURN_IF_ERROR(Await(events, work));
    return PQconsumeInput(get()) == 1 ? absl::OkStatus() : Lost();
  }

  // Every wait on an open connection is this one.
  absl::Status Await(int16_t events, Work& work) {
    pollfd socket = {.fd = PQsocket(get()), .events = events};
    if (socket.fd < 0) return Lost();
    do {
      RETURN_IF_ERROR(work.Check());
      if (Clock::now() > deadline_) target_->hosts.NoteLossOfHost(arrival_);
      if (target_->hosts.WasHostLostSince(arrival_)) {
        broken_ = true;
        return absl::UnavailableError(absl::StrCat("PostgreSQL did not answer within ",
                                                   target_->timeout_seconds,
                                                   " s (--database-timeout)"));
      }
    } while (poll(&socket, 1, Work::kWaitSlice.count()) <= 0);
    return absl::OkStatus();
  }

  absl::Status Lost() {
    broken_ = true;
    return absl::UnavailableError(PostgresMessage(PQerrorMessage(get())));
  }

  // The codes are those of the manual's appendix "PostgreSQL Error Codes".
  absl::Status ErrorOf(const PGresult* result) {
    const char* field = PQresultErrorField(result, PG_DIAG_SQLSTATE);
    if (field == nullptr) return Lost();
    const std::string state = field;
    const std::string message =
        PostgresMessage(PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY));
    if (state == "23505") return absl::AlreadyExistsError(message);
    if (state == "23503") return absl::AbortedError(message);
    if (state == "53100") return DiskFullError();
    if (state == "XX001" || state == "XX002") return absl::DataLossError(message);
    if (state == "42P01") return absl::DataLossError(message);  // A table is gone.
    if (state == "42501") return absl::FailedPreconditionError(message);
    // Lost connections, read-only standbys, deadlocks, lack of resources, locks, shutdowns and
    // timeouts, I/O errors. A new connection may reach a new primary.
    for (const char* prefix : {"08", "25", "40", "53", "55P03", "57", "58"}) {
      if (state.starts_with(prefix)) {
        broken_ = true;
        return absl::UnavailableError(message);
      }
    }
    return absl::InternalError(message);
  }

  const std::shared_ptr<PostgresTarget> target_;
  PostgresHosts::Arrival arrival_;
  std::unique_ptr<PGconn, decltype(&PQfinish)> connection_{nullptr, PQfinish};
  bool broken_ = false;
  Clock::time_point deadline_;  // Of the latest statement.
  Clock::time_point usable_until_ = Clock::time_point::max();
};

// libpq's own complaints quote the URL, or the piece of a password that it took for a host or port.
absl::StatusOr<std::string> DescribePostgresUrl(const std::string& url) {
  PQconninfoOption* const parsed = PQconninfoParse(url.c_str(), nullptr);
  const bool is_parsed = parsed != nullptr;
  PostgresSettings settings = TakeSettings(parsed);
  const std::string place = absl::StrCat(settings["host"], settings["port"].empty() ? "" : ":",
                                         settings["port"], "/", settings["dbname"]);
  if (!is_parsed || place.find('@') != std::string::npos ||
      settings["port"].find_first_not_of("0123456789,") != std::string::npos) {
    return absl::InvalidArgumentError(
        "--database is not a valid PostgreSQL URL. The form is "
        "postgresql://USER:PASSWORD@HOST:PORT/DATABASE, with special characters percent-encoded");
  }
  return absl::StrCat("PostgreSQL database ", place);
}

}  // namespace

bool IsPostgresUrl(const std::string& text) {
  return text.starts_with("postgresql://") || text.starts_with("postgres://");
}

bool IsPostgresKeywordString(const std::string& text) {
  const std::unique_ptr<PQconninfoOption, decltype(&PQconninfoFree)> parsed(
      PQconninfoParse(text.c_str(), nullptr), PQconninfoFree);
  return parsed != nullptr && absl::StrContains(text, '=') && !IsPostgresUrl(text);
}

absl::StatusOr<Backend> PostgresBackend(const std::string& url, const DatabaseOptions& options) {
  ASSIGN_OR_RETURN(std::string description, DescribePostgresUrl(url));
  PostgresSettings settings = TakeSettings(PQconninfoParse(url.c_str(), nullptr));
  const auto target = std::make_shared<PostgresTarget>();
  target->url = url;
  target->timeout_seconds = options.timeout_seconds;
  // To libpq, a limit of 0 or less means that there is none.
  if (!absl::SimpleAtoi(settings["connect_timeout"], &target->connect_seconds) ||
      target->connect_seconds <= 0) {
    target->connect_seconds = std::min(options.timeout_seconds, kLongestConnectSeconds);
  }
  return Backend{
      .description = std::move(description),
      .dialect =
          {.text_type = "TEXT COLLATE \"C\"",
           .blob_type = "BYTEA",
           .begin = "BEGIN ISOLATION LEVEL READ COMMITTED",
           .for_update = " FOR UPDATE",
           .clock = "(extract(epoch FROM clock_timestamp()) * 1000000)::bigint::text",
           .read_only = "current_setting('transaction_read_only')",
           .list_tables =
               "SELECT relname::text FROM pg_class JOIN pg_namespace AS space"
               " ON space.oid = relnamespace"
               " WHERE relname LIKE 'steadymatch%' AND nspname = ANY (current_schemas(false))",
           // CREATE TABLE IF NOT EXISTS fails if two run at once.
           .lock_schema = "SELECT pg_advisory_xact_lock(x'7374656164796d61'::bigint)",
           .adopt = "SELECT ''"},
      .connect = [target]() -> absl::StatusOr<std::unique_ptr<Connection>> {
        auto connection = std::make_unique<PostgresConnection>(target);
        RETURN_IF_ERROR(connection->Open());
        return connection;
      },
      .connections = options.connections,
      .remote = true,
      .timeout = std::chrono::seconds(options.timeout_seconds),
  };
}

}  // namespace steadymatch::server
