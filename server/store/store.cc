#include "steadymatch/server/store/store.h"

#include <openssl/rand.h>

#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/sha256.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/base/stopwatch.h"

namespace steadymatch::server {
namespace {

// Both databases cap a value at about 1 GB, and a statement must end within the timeout.
constexpr int64_t kChunkBytes = 4 << 20;

constexpr char kSelectRecords[] =
    "SELECT collection, id, parent_version, head, version, CAST(body_size AS TEXT), body_checksum,"
    " checksum FROM steadymatch_records WHERE collection = $1";

std::string ChecksumOf(const Record& record) {
  return Sha256()
      .AddString(record.name.collection)
      .AddString(record.name.id)
      .AddString(record.parent_version)
      .AddString(record.head)
      .AddString(record.version)
      .AddNumber(record.body_size)
      .AddString(record.body_checksum)
      .Finish();
}

absl::StatusOr<Record> RecordFrom(Row row) {
  Record record = {.name = {std::move(row[0]), std::move(row[1])},
                   .parent_version = std::move(row[2]),
                   .head = std::move(row[3]),
                   .version = std::move(row[4]),
                   .body_checksum = std::move(row[6])};
  if (!absl::SimpleAtoi(row[5], &record.body_size) || ChecksumOf(record) != row[7]) {
    return DamagedRecordError(record.name);
  }
  return record;
}

absl::StatusOr<int64_t> ReadClock(const Dialect& dialect, Transaction& transaction) {
  ASSIGN_OR_RETURN(const Rows rows, transaction.Execute({absl::StrCat("SELECT ", dialect.clock)}));
  int64_t microseconds = 0;
  if (rows.empty() || !absl::SimpleAtoi(rows[0][0], &microseconds)) {
    return absl::InternalError("the database does not tell the time");
  }
  return microseconds;
}

// A version is RANDOM-TIME, with the time of the insertion by the database's clock, which all
// replicas share. A store may also hold versions without a time.
absl::StatusOr<std::string> NewVersion(int64_t microseconds) {
  std::string bytes(16, '\0');
  if (RAND_bytes(reinterpret_cast<unsigned char*>(bytes.data()), std::ssize(bytes)) != 1) {
    return absl::InternalError("the system gives no random numbers");
  }
  return absl::StrCat(absl::BytesToHexString(bytes), "-", microseconds);
}

bool WasInsertedBetween(const std::string& version, int64_t after, int64_t until) {
  const size_t dash = version.find('-');
  int64_t inserted = 0;
  return dash != std::string::npos && absl::SimpleAtoi(version.substr(dash + 1), &inserted) &&
         inserted > after && inserted <= until;
}

absl::Status InsertRows(const Record& record, absl::string_view body, Transaction& transaction) {
  const std::string checksum = ChecksumOf(record);
  const Statement insert_record = {
      "INSERT INTO steadymatch_records (collection, id, version, parent_version, head, body_size,"
      " body_checksum, checksum) VALUES ($1, $2, $3, NULLIF($4, ''), $5, $6, $7, $8)",
      {record.name.collection, record.name.id, record.version, record.parent_version,
       Blob{record.head}, record.body_size, Blob{record.body_checksum}, Blob{checksum}}};
  RETURN_IF_ERROR(transaction.Execute(insert_record).status());
  for (int64_t start = 0; start < record.body_size; start += kChunkBytes) {
    const Statement insert_chunk = {
        "INSERT INTO steadymatch_chunks (version, start, data) VALUES ($1, $2, $3)",
        {record.version, start, Blob{body.substr(start, kChunkBytes)}}};
    RETURN_IF_ERROR(transaction.Execute(insert_chunk).status());
  }
  return absl::OkStatus();
}

// Returns the version that had this name when `since_asked` started. Its lock keeps new dependents
// out.
absl::StatusOr<std::string> LockVersionAskedFor(const RecordName& name,
                                                const Stopwatch& since_asked,
                                                const Dialect& dialect, Transaction& transaction) {
  // Measured before the clock is read, so that `asked` errs late: what was there first is found.
  const auto waited = static_cast<int64_t>(since_asked.seconds() * 1e6);
  ASSIGN_OR_RETURN(const int64_t began, ReadClock(dialect, transaction));
  const int64_t asked = began - waited;
  ASSIGN_OR_RETURN(const Rows rows,
                   transaction.Execute({absl::StrCat("SELECT version FROM steadymatch_records"
                                                     " WHERE collection = $1 AND id = $2",
                                                     dialect.for_update),
                                        {name.collection, name.id}}));
  if (rows.empty()) return MissingRecordError(name);
  // A time later than now only shows that the clock has been set back.
  ASSIGN_OR_RETURN(const int64_t now, ReadClock(dialect, transaction));
  if (WasInsertedBetween(rows[0][0], asked, now)) {
    return absl::NotFoundError(absl::StrCat(
        name.ToString(), " was created after this deletion was asked for, and is left alone"));
  }
  return rows[0][0];
}

}  // namespace

absl::Status MissingRecordError(const RecordName& name) {
  return absl::NotFoundError(absl::StrCat(name.ToString(), " does not exist"));
}

absl::Status DamagedRecordError(const RecordName& name) {
  return absl::DataLossError(absl::StrCat(
      Quoted(name.ToString()), " is damaged in the store; restore a backup, or delete it"));
}

absl::Status Store::Check(Work& work) {
  if (!has_seen_tables_) {
    ASSIGN_OR_RETURN(const bool created, CreateTablesIfNone(database_, work));
    if (created) created_tables_ = true;
    has_seen_tables_ = true;
  }
  const absl::StatusOr<StoreAccess> access = InspectTables(database_, work);
  absl::Status status = access.status();
  if (status.ok() && !checked_) status = database_.Read({database_.dialect().adopt}, work).status();
  if (status.ok()) read_only_ = *access == StoreAccess::kReadOnly;
  checked_ = status.ok();
  return status;
}

absl::StatusOr<Record> Store::Insert(Record record, absl::string_view body, Work& work,
                                     int format) {
  record.is_new = true;
  record.body_size = std::ssize(body);
  record.body_checksum = Digest(body);
  const auto insert = [&](Transaction& transaction) -> absl::Status {
    ASSIGN_OR_RETURN(const int64_t now, ReadClock(database_.dialect(), transaction));
    ASSIGN_OR_RETURN(record.version, NewVersion(now));
    RETURN_IF_ERROR(InsertRows(record, body, transaction));
    return RaiseFormat(format, transaction);
  };

  // Whatever was in the way may be deleted before it can be read.
  for (int attempt = 0; attempt < 5; ++attempt) {
    absl::Status written = Write(work, insert);
    if (written.ok()) return record;
    if (!absl::IsAlreadyExists(written)) return written;
    absl::StatusOr<Record> earlier = Find(record.name, work);
    if (!absl::IsNotFound(earlier.status())) return earlier;
  }
  return absl::UnavailableError(
      absl::StrCat(record.name.ToString(), " is being created and deleted by other calls"));
}

absl::StatusOr<Record> Store::Find(const RecordName& name, Work& work) {
  ASSIGN_OR_RETURN(
      Rows rows,
      Read({absl::StrCat(kSelectRecords, " AND id = $2"), {name.collection, name.id}}, work));
  if (rows.empty()) return MissingRecordError(name);
  return RecordFrom(std::move(rows[0]));
}

absl::StatusOr<std::string> Store::ReadBody(const Record& record, Work& work) {
  std::string body;
  body.reserve(record.body_size);
  while (std::ssize(body) < record.body_size) {
    RETURN_IF_ERROR(work.Check());
    ASSIGN_OR_RETURN(const Rows rows,
                     Read({"SELECT data FROM steadymatch_chunks WHERE version = $1 AND start = $2",
                           {record.version, std::ssize(body)}},
                          work));
    if (rows.empty() || rows[0][0].empty()) {
      ASSIGN_OR_RETURN(const Record current, Find(record.name, work));
      if (current.version != record.version) return MissingRecordError(record.name);
      break;
    }
    body += rows[0][0];
  }
  if (Digest(body) != record.body_checksum) return DamagedRecordError(record.name);
  return body;
}

absl::StatusOr<std::vector<Record>> Store::List(const RecordName& after, int limit, Work& work) {
  ASSIGN_OR_RETURN(Rows rows,
                   Read({absl::StrCat(kSelectRecords, " AND id > $2 ORDER BY id LIMIT $3"),
                         {after.collection, after.id, int64_t{limit}}},
                        work));
  std::vector<Record> records;
  for (Row& row : rows) {
    ASSIGN_OR_RETURN(records.emplace_back(), RecordFrom(std::move(row)));
  }
  return records;
}

absl::Status Store::Delete(const RecordName& name, bool with_dependents, Work& work) {
  const Stopwatch since_asked;
  absl::Status deleted = Write(work, [&](Transaction& transaction) -> absl::Status {
    ASSIGN_OR_RETURN(const std::string version,
                     LockVersionAskedFor(name, since_asked, database_.dialect(), transaction));
    if (with_dependents) {
      RETURN_IF_ERROR(
          transaction
              .Execute({"DELETE FROM steadymatch_records WHERE parent_version = $1", {version}})
              .status());
    }
    return transaction.Execute({"DELETE FROM steadymatch_records WHERE version = $1", {version}})
        .status();
  });
  if (!absl::IsAborted(deleted)) return deleted;
  return absl::FailedPreconditionError(
      absl::StrCat(name.ToString(), " has saved matchings; delete them first, or use force"));
}

absl::StatusOr<Rows> Store::Read(const Statement& statement, Work& work) {
  if (!checked_) RETURN_IF_ERROR(Check(work));
  return database_.Read(statement, work);
}

absl::Status Store::Write(Work& work, absl::FunctionRef<absl::Status(Transaction&)> write) {
  if (!checked_) RETURN_IF_ERROR(Check(work));
  return database_.Write(work, write);
}

}  // namespace steadymatch::server
