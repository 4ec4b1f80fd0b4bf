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
#include "steadymatch/server/store/schema.h"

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

// Thread-safe, and any number of stores may share a database. Each method returns once `work` is
// interrupted, and from then on neither begins nor commits a write.
class Store {
 public:
  explicit Store(Backend backend) : database_(std::move(backend)) {}

  // Whether the database answers, and has all tables in a known format. An empty one is set up, but
  // only at first sight: tables that vanish later are DATA_LOSS. Until this has succeeded, every
  // other method begins with it.
  absl::Status Check(Work& work);
  // What the checks have found.
  bool created_tables() const { return created_tables_; }
  bool read_only() const { return read_only_; }

  // Returns the record that now has this name: the new one, or one that was there first. ABORTED if
  // the parent is gone. With the record, the store gets at least `format`.
  absl::StatusOr<Record> Insert(Record record, absl::string_view body, Work& work,
                                int format = kFirstStoreFormat);

  absl::StatusOr<Record> Find(const RecordName& name, Work& work);
  // NOT_FOUND if this version has been deleted since.
  absl::StatusOr<std::string> ReadBody(const Record& record, Work& work);
  // The first `limit` records of the collection whose ids come after `after.id`, in byte order.
  absl::StatusOr<std::vector<Record>> List(const RecordName& after, int limit, Work& work);

  // Deletes the record that has this name now. However long that takes, one that is inserted
  // meanwhile is left alone, and the answer is NOT_FOUND. FAILED_PRECONDITION if other records
  // depend on this one and are not to go with it. Works on damaged records too.
  absl::Status Delete(const RecordName& name, bool with_dependents, Work& work);

 private:
  absl::StatusOr<Rows> Read(const Statement& statement, Work& work);
  absl::Status Write(Work& work, absl::FunctionRef<absl::Status(Transaction&)> write);

  Database database_;
  std::atomic<bool> has_seen_tables_ = false;
  std::atomic<bool> created_tables_ = false;
  std::atomic<bool> checked_ = false;
  std::atomic<bool> read_only_ = false;
};

absl::Status MissingRecordError(const RecordName& name);
absl::Status DamagedRecordError(const RecordName& name);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_STORE_STORE_H_
