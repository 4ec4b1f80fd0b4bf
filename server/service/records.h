// What the catalogs of markets and of matchings do alike with their records.

#ifndef STEADYMATCH_SERVER_SERVICE_RECORDS_H_
#define STEADYMATCH_SERVER_SERVICE_RECORDS_H_

#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "google/protobuf/arena.h"
#include "google/protobuf/message.h"
#include "google/protobuf/timestamp.pb.h"
#include "steadymatch/server/service/names.h"
#include "steadymatch/server/store/store.h"

namespace steadymatch::server {

// For arenas that may hold a whole market. A message with a large map belongs on one: a map on the
// heap that runs out of memory while it grows cannot be destroyed safely.
google::protobuf::ArenaOptions LargeArena();

// An error, where Protobuf would return nothing, for a message of 2 GiB or more.
absl::Status CheckFitsProtobuf(size_t size);
absl::StatusOr<std::string> Serialized(const google::protobuf::Message& message);

// To the microsecond, so that the times of two rounds give their order.
google::protobuf::Timestamp TimestampNow();

absl::Status ParseHead(const Record& record, google::protobuf::Message& head);
absl::Status ParseBody(Store& store, const Record& record, google::protobuf::Message& body,
                       Work& work);

absl::Status OtherContentError(const RecordName& name);

// Visits the records of one page and returns the token of the next, if there is one.
absl::StatusOr<std::string> VisitPage(Store& store, const Page& page, Work& work,
                                      absl::FunctionRef<absl::Status(const Record&)> visit);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_SERVICE_RECORDS_H_
