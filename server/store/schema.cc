#include "steadymatch/server/store/schema.h"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/substitute.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::server {
namespace {

constexpr char kFormatTable[] = "steadymatch_format";
constexpr std::array kTables = {kFormatTable, "steadymatch_records", "steadymatch_chunks"};

absl::StatusOr<std::vector<std::string>> MissingTables(Database& database, Work& work) {
  ASSIGN_OR_RETURN(const Rows present, database.Read({database.dialect().list_tables}, work));
  std::vector<std::string> missing;
  for (const char* table : kTables) {
    if (std::ranges::count(present, Row{table}) == 0) missing.emplace_back(table);
  }
  return missing;
}

absl::Status MissingTablesError(const std::vector<std::string>& missing) {
  return absl::DataLossError(
      absl::StrCat("the store has lost ", absl::StrJoin(missing, ", "), "; restore a backup"));
}

absl::Status CreateTables(const Dialect& dialect, Transaction& transaction) {
  RETURN_IF_ERROR(transaction.Execute({dialect.lock_schema}).status());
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
    RETURN_IF_ERROR(
        transaction.Execute({absl::Substitute(sql, dialect.text_type, dialect.blob_type)})
            .status());
  }
  return transaction
      .Execute({absl::StrCat("INSERT INTO steadymatch_format SELECT ", kFirstStoreFormat,
                             " WHERE NOT EXISTS (SELECT 1 FROM steadymatch_format)")})
      .status();
}

}  // namespace

absl::Status RaiseFormat(int format, Transaction& transaction) {
  if (format == kFirstStoreFormat) return absl::OkStatus();
  return transaction
      .Execute(
          {absl::Substitute("UPDATE steadymatch_format SET format = $0 WHERE format < $0", format)})
      .status();
}

absl::StatusOr<bool> CreateTablesIfNone(Database& database, Work& work) {
  ASSIGN_OR_RETURN(const std::vector<std::string> missing, MissingTables(database, work));
  if (missing.size() < kTables.size()) return false;
  RETURN_IF_ERROR(database.Write(work, [&](Transaction& transaction) {
    return CreateTables(database.dialect(), transaction);
  }));
  return true;
}

absl::StatusOr<StoreAccess> InspectTables(Database& database, Work& work) {
  ASSIGN_OR_RETURN(const std::vector<std::string> missing, MissingTables(database, work));
  if (std::ranges::count(missing, kFormatTable) > 0) return MissingTablesError(missing);

  // The format comes first, since a newer one may have other tables.
  ASSIGN_OR_RETURN(const Rows formats, database.Read({absl::StrCat("SELECT CAST(format AS TEXT), ",
                                                                   database.dialect().read_only,
                                                                   " FROM steadymatch_format")},
                                                     work));
  int format = 0;
  if (formats.size() != 1 || !absl::SimpleAtoi(formats[0][0], &format) || format < 1) {
    return absl::DataLossError("the store's format number is damaged");
  }
  if (format > kLatestStoreFormat) {
    return absl::FailedPreconditionError(
        absl::StrCat("the store has format ", format,
                     ", from a newer release; this one reads up to ", kLatestStoreFormat));
  }
  if (!missing.empty()) return MissingTablesError(missing);
  return formats[0][1] == "on" ? StoreAccess::kReadOnly : StoreAccess::kReadWrite;
}

}  // namespace steadymatch::server
