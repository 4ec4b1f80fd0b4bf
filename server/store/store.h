// Durable, immutable records. Each has a small head, which is cheap to read and to list, and a body
// of any size. Both carry a checksum, so damage is DATA_LOSS. Every write is one transaction.
//
// The store does not know what a record holds; records.proto does.

#ifndef STEADYMATCH_SERVER_STORE_STORE_H_
#define STEADYMATCH_SERVER_STORE_STORE_H_

#include <atomic>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "steadymatch/server/store/database.h"

namespace steadymatch::server {

struct RecordName {
  std::string collection;  // Such as "markets" or "markets/2031/matchings".
  std::string id;

  std::string ToString() const { return collection + "/" + id; }
};

struct Record {
  RecordName name;
  // The version of the record that this one depends on, if any.
  std::string parent_version;
  std::string head;

  // The rest is set by the store. No two insertions share a version, so a record that was deleted
  // and created again is never taken for the old one.
  std::string version;
  int64_t body_size = 0;
  std::string body_checksum;
  bool is_new = false;  // From Insert: no other record was there first.
};

// Thread-safe, and any number of stores may share a database.
class Store {
 public:
  explicit Store(Backend backend) : database_(std::move(backend)) {}

  // Whether the database answers and is of a known format. Sets up an empty one. Until this has
  // succeeded, every other method begins with it.
  absl::Status Check();

  // Returns the record that now has this name: the new one, or one that was there first. ABORTED if
  // the parent is gone.
  absl::StatusOr<Record> Insert(Record record, absl::string_view body);

  absl::StatusOr<Record> Find(const RecordName& name);
  // NOT_FOUND if this version has been deleted since.
  absl::StatusOr<std::string> ReadBody(const Record& record);
  // The first `limit` records of the collection whose ids come after `after.id`, in byte order.
  absl::StatusOr<std::vector<Record>> List(const RecordName& after, int limit);

  // FAILED_PRECONDITION if other records depend on this one and are not to go with it. Works on
  // damaged records too.
  absl::Status Delete(const RecordName& name, bool with_dependents);

 private:
  absl::StatusOr<Rows> Read(const Statement& statement);
  absl::StatusOr<Rows> Write(const std::vector<Statement>& statements);

  Database database_;
  std::atomic<bool> checked_ = false;
};

absl::Status MissingRecordError(const RecordName& name);
absl::Status DamagedRecordError(const RecordName& name);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_STORE_STORE_H_
