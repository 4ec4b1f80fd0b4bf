#include "steadymatch/server/service/records.h"

#include <chrono>
#include <vector>

#include "absl/strings/str_cat.h"
#include "google/protobuf/util/time_util.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/service/limits.h"

namespace steadymatch::server {

google::protobuf::ArenaOptions LargeArena() {
  google::protobuf::ArenaOptions options;
  options.start_block_size = 1 << 10;
  options.max_block_size = 16 << 20;
  return options;
}

absl::Status CheckFitsProtobuf(size_t size) {
  if (size <= Limits::kLargestRequest) return absl::OkStatus();
  return absl::OutOfRangeError(
      absl::StrCat("the result has ", size, " bytes, over Protobuf's limit of 2 GiB"));
}

absl::StatusOr<std::string> Serialized(const google::protobuf::Message& message) {
  const size_t size = message.ByteSizeLong();
  RETURN_IF_ERROR(CheckFitsProtobuf(size));
  std::string bytes(size, '\0');
  message.SerializeWithCachedSizesToArray(reinterpret_cast<uint8_t*>(bytes.data()));
  return bytes;
}

google::protobuf::Timestamp TimestampNow() {
  using std::chrono::microseconds;
  const auto now = std::chrono::system_clock::now().time_since_epoch();
  return google::protobuf::util::TimeUtil::MicrosecondsToTimestamp(
      std::chrono::floor<microseconds>(now).count());
}

absl::Status ParseHead(const Record& record, google::protobuf::Message& head) {
  return head.ParseFromString(record.head) ? absl::OkStatus() : DamagedRecordError(record.name);
}

absl::Status ParseBody(Store& store, const Record& record, google::protobuf::Message& body,
                       Work& work) {
  ASSIGN_OR_RETURN(const std::string bytes, store.ReadBody(record, work));
  return body.ParseFromString(bytes) ? absl::OkStatus() : DamagedRecordError(record.name);
}

absl::Status OtherContentError(const RecordName& name) {
  return absl::AlreadyExistsError(
      absl::StrCat(name.ToString(), " exists with other content; choose another id, or delete it"));
}

absl::StatusOr<std::string> VisitPage(Store& store, const Page& page, Work& work,
                                      absl::FunctionRef<absl::Status(const Record&)> visit) {
  ASSIGN_OR_RETURN(std::vector<Record> records, store.List(page.after, page.size + 1, work));
  const bool more = std::ssize(records) > page.size;
  if (more) records.pop_back();
  for (const Record& record : records) RETURN_IF_ERROR(visit(record));
  return more ? PageTokenAfter(records.back().name) : "";
}

}  // namespace steadymatch::server
