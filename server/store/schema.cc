#include "steadymatch/server/store/schema.h"

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/substitute.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::server {
namespace {

absl::Status CreateTables(Database& database) {
  const Dialect& dialect = database.dialect();
  std::vector<Statement> statements = {{dialect.lock_schema}};
  for (const char* sql : {
           "CREATE TABLE IF NOT EXISTS steadymatch_format (format INTEGER NOT NULL)",

           "CREATE TABLE IF NOT EXISTS steadymatch_records ("
           " collection $0 NOT NULL,"
           " id $0 NOT NULL,"
           " version $0 NOT NULL UNIQUE,"
           " parent_version $0 REFERENCES steadymatch_records (version),"
           " head $1 NOT NULL,"
           " body_size BIGINT NOT NULL,"
           " body_checksum $1 NOT NULL,"
           " checksum $1 NOT NULL,"
           " PRIMARY KEY (collection, id))",

           "CREATE INDEX IF NOT EXISTS steadymatch_records_by_parent"
           " ON steadymatch_records (parent_version)",

           "CREATE TABLE IF NOT EXISTS steadymatch_chunks ("
           " version $0 NOT NULL REFERENCES steadymatch_records (version) ON DELETE CASCADE,"
           " start BIGINT NOT NULL,"
           " data $1 NOT NULL,"
           " PRIMARY KEY (version, start))",
       }) {
    statements.push_back({absl::Substitute(sql, dialect.text_type, dialect.blob_type)});
  }
  statements.push_back({absl::StrCat("INSERT INTO steadymatch_format SELECT ", kStoreFormat,
                                     " WHERE NOT EXISTS (SELECT 1 FROM steadymatch_format)")});
  return database.Write(statements).status();
}

}  // namespace

absl::Status EnsureSchema(Database& database) {
  ASSIGN_OR_RETURN(const Rows tables,
                   database.Read({database.dialect().find_table, {"steadymatch_format"}}));
  if (tables.empty()) RETURN_IF_ERROR(CreateTables(database));

  ASSIGN_OR_RETURN(const Rows formats,
                   database.Read({"SELECT CAST(format AS TEXT) FROM steadymatch_format"}));
  int format = 0;
  if (formats.size() != 1 || !absl::SimpleAtoi(formats[0][0], &format) || format < 1) {
    return absl::DataLossError("the store's format number is damaged");
  }
  if (format > kStoreFormat) {
    return absl::FailedPreconditionError(
        absl::StrCat("the store has format ", format,
                     ", from a newer release; this one reads up to ", kStoreFormat));
  }
  return absl::OkStatus();
}

}  // namespace steadymatch::server
