find_package(SQLite3 REQUIRED)
pkg_check_modules(libpq REQUIRED IMPORTED_TARGET libpq)

steadymatch_proto_library(records ROOT ${PROJECT_SOURCE_DIR}/server PROTOS store/records.proto
  DEPS steadymatch_messages)

steadymatch_library(store
  SOURCES database.cc schema.cc sqlite.cc store.cc
  DEPS steadymatch_base absl::cleanup absl::statusor OpenSSL::Crypto SQLite::SQLite3)

# Apart, so that the command does not load libpq.
steadymatch_library(postgres
  SOURCES postgres.cc postgres_hosts.cc
  DEPS steadymatch_base PkgConfig::libpq)
