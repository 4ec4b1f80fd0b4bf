#include "steadymatch/server/store/store.h"

#include <openssl/rand.h>

#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/store/schema.h"
#include "steadymatch/server/store/sha256.h"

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

absl::StatusOr<std::string> NewVersion() {
  std::string bytes(16, '\0');
  if (RAND_bytes(reinterpret_cast<unsigned char*>(bytes.data()), std::ssize(bytes)) != 1) {
    return absl::InternalError("the system gives no random numbers");
  }
  return absl::BytesToHexString(bytes);
}

}  // namespace

absl::Status MissingRecordError(const RecordName& name) {
  return absl::NotFoundError(absl::StrCat(name.ToString(), " does not exist"));
}

absl::Status DamagedRecordError(const RecordName& name) {
  return absl::DataLossError(absl::StrCat(
      Quoted(name.ToString()), " is damaged in the store; restore a backup, or delete it"));
}

absl::Status Store::Check() {
  absl::Status status = EnsureSchema(database_);
  if (status.ok() && !checked_) status = database_.Read({database_.dialect().adopt}).status();
  checked_ = status.ok();
  return status;
}

absl::StatusOr<Record> Store::Insert(Record record, absl::string_view body) {
  ASSIGN_OR_RETURN(record.version, NewVersion());
  record.is_new = true;
  record.body_size = std::ssize(body);
  record.body_checksum = Digest(body);
  const std::string checksum = ChecksumOf(record);
  std::vector<Statement> statements = {
      {"INSERT INTO steadymatch_records (collection, id, version, parent_version, head, body_size,"
       " body_checksum, checksum) VALUES ($1, $2, $3, NULLIF($4, ''), $5, $6, $7, $8)",
       {record.name.collection, record.name.id, record.version, record.parent_version,
        Blob{record.head}, record.body_size, Blob{record.body_checksum}, Blob{checksum}}}};
  for (int64_t start = 0; start < record.body_size; start += kChunkBytes) {
    statements.push_back(
        {"INSERT INTO steadymatch_chunks (version, start, data) VALUES ($1, $2, $3)",
         {record.version, start, Blob{body.substr(start, kChunkBytes)}}});
  }

  // Whatever was in the way may be deleted before it can be read.
  for (int attempt = 0; attempt < 5; ++attempt) {
    absl::Status written = Write(statements).status();
    if (written.ok()) return record;
    if (!absl::IsAlreadyExists(written)) return written;
    absl::StatusOr<Record> earlier = Find(record.name);
    if (!absl::IsNotFound(earlier.status())) return earlier;
  }
  return absl::UnavailableError(
      absl::StrCat(record.name.ToString(), " is being created and deleted by other calls"));
}

absl::StatusOr<Record> Store::Find(const RecordName& name) {
  ASSIGN_OR_RETURN(
      Rows rows, Read({absl::StrCat(kSelectRecords, " AND id = $2"), {name.collection, name.id}}));
  if (rows.empty()) return MissingRecordError(name);
  return RecordFrom(std::move(rows[0]));
}

absl::StatusOr<std::string> Store::ReadBody(const Record& record) {
  std::string body;
  body.reserve(record.body_size);
  while (std::ssize(body) < record.body_size) {
    ASSIGN_OR_RETURN(const Rows rows,
                     Read({"SELECT data FROM steadymatch_chunks WHERE version = $1 AND start = $2",
                           {record.version, std::ssize(body)}}));
    if (rows.empty() || rows[0][0].empty()) {
      ASSIGN_OR_RETURN(const Record current, Find(record.name));
      if (current.version != record.version) return MissingRecordError(record.name);
      break;
    }
    body += rows[0][0];
  }
  if (Digest(body) != record.body_checksum) return DamagedRecordError(record.name);
  return body;
}

absl::StatusOr<std::vector<Record>> Store::List(const RecordName& after, int limit) {
  ASSIGN_OR_RETURN(Rows rows,
                   Read({absl::StrCat(kSelectRecords, " AND id > $2 ORDER BY id LIMIT $3"),
                         {after.collection, after.id, int64_t{limit}}}));
  std::vector<Record> records;
  for (Row& row : rows) {
    ASSIGN_OR_RETURN(records.emplace_back(), RecordFrom(std::move(row)));
  }
  return records;
}

absl::Status Store::Delete(const RecordName& name, bool with_dependents) {
  const std::string rows = " FROM steadymatch_records WHERE collection = $1 AND id = $2";
  const std::vector<Parameter> key = {name.collection, name.id};
  std::vector<Statement> statements;
  if (with_dependents) {
    // The lock keeps new dependents out.
    statements = {{absl::StrCat("SELECT version", rows, database_.dialect().for_update), key},
                  {absl::StrCat("DELETE FROM steadymatch_records WHERE parent_version IN"
                                " (SELECT version",
                                rows, ")"),
                   key}};
  }
  statements.push_back({absl::StrCat("DELETE", rows, " RETURNING id"), key});
  const absl::StatusOr<Rows> deleted = Write(statements);
  if (absl::IsAborted(deleted.status())) {
    // With dependents, this takes a record that was created after the lock was asked for.
    return with_dependents
               ? absl::UnavailableError(absl::StrCat(name.ToString(), " was created meanwhile"))
               : absl::FailedPreconditionError(absl::StrCat(
                     name.ToString(), " has saved matchings; delete them first, or use force"));
  }
  RETURN_IF_ERROR(deleted.status());
  return deleted->empty() ? MissingRecordError(name) : absl::OkStatus();
}

absl::StatusOr<Rows> Store::Read(const Statement& statement) {
  if (!checked_) RETURN_IF_ERROR(Check());
  return database_.Read(statement);
}

absl::StatusOr<Rows> Store::Write(const std::vector<Statement>& statements) {
  if (!checked_) RETURN_IF_ERROR(Check());
  return database_.Write(statements);
}

}  // namespace steadymatch::server
