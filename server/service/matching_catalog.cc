#include "steadymatch/server/service/matching_catalog.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/engine/map_guard.h"
#include "steadymatch/server/service/records.h"
#include "steadymatch/server/service/stored_fields.h"
#include "store/records.pb.h"

namespace steadymatch::server {
namespace {

struct CachedMatching : Cache::Item {
  explicit CachedMatching(LoadedMatching matching) : loaded(std::move(matching)) {}
  size_t MemoryBytes() const override { return loaded.MemoryBytes(); }

  LoadedMatching loaded;
};

}  // namespace

absl::StatusOr<v1::Matching> MatchingCatalog::Save(const OpenMarket& market, const std::string& id,
                                                   v1::Matching matching, Work& work) {
  const RecordName name = {MatchingsOf(market.name), id};
  const std::string fingerprint = MatchingFingerprint(matching);
  matching.set_name(name.ToString());
  *matching.mutable_create_time() = TimestampNow();

  v1::Matching body;
  SwapBodies(matching, body);
  store::MatchingHead head;
  *head.mutable_matching() = matching;
  head.set_fingerprint(fingerprint);
  ASSIGN_OR_RETURN(const std::string bytes, Serialized(body));
  SwapBodies(matching, body);

  const absl::StatusOr<Record> record = store_.Insert(
      {name, market.version, head.SerializeAsString()}, bytes, work, StoreFormatOf(matching));
  if (record.ok() ? record->parent_version != market.version : absl::IsAborted(record.status())) {
    return absl::AbortedError(
        absl::StrCat(market.name.ToString(), " was deleted during the call; nothing was saved"));
  }
  RETURN_IF_ERROR(record.status());
  if (record->is_new) return matching;

  RETURN_IF_ERROR(ParseHead(*record, head));
  if (head.fingerprint() != fingerprint) return OtherContentError(name);
  // The record may be from a request with another score, and is what every later call will see. If
  // it has just been deleted, this call counts as the earlier of the two.
  absl::StatusOr<v1::Matching> stored = Read(*record, work);
  if (absl::IsNotFound(stored.status())) return matching;
  RETURN_IF_ERROR(stored.status());
  if (!stored->statistics().has_stable()) *stored->mutable_statistics() = matching.statistics();
  // Changes hold against the request's published matching. The record may have none, or another's.
  const bool is_repair = matching.has_score() && !matching.score().has_nu();
  if (is_repair) {
    stored->mutable_changes()->Swap(matching.mutable_changes());
    stored->set_move_count(matching.move_count());
    stored->set_tied_move_count(matching.tied_move_count());
    stored->set_allocated_amendment(matching.release_amendment());
  }
  return stored;
}

absl::StatusOr<v1::Matching> MatchingCatalog::Read(const Record& record, Work& work) {
  store::MatchingHead head;
  RETURN_IF_ERROR(ParseHead(record, head));
  v1::Matching matching;
  const auto guard = AbandonMapsOnException(matching);
  RETURN_IF_ERROR(ParseBody(store_, record, matching, work));
  matching.MergeFrom(head.matching());
  return matching;
}

absl::StatusOr<bool> MatchingCatalog::HasVerdict(const Record& record) {
  store::MatchingHead head;
  RETURN_IF_ERROR(ParseHead(record, head));
  return head.matching().statistics().has_stable();
}

absl::StatusOr<v1::ListMatchingsResponse> MatchingCatalog::List(const Page& page, Work& work) {
  v1::ListMatchingsResponse response;
  const auto add = [&](const Record& record) {
    store::MatchingHead head;
    RETURN_IF_ERROR(ParseHead(record, head));
    head.mutable_matching()->set_partial(true);
    response.add_matchings()->Swap(head.mutable_matching());
    return absl::OkStatus();
  };
  ASSIGN_OR_RETURN(*response.mutable_next_page_token(), VisitPage(store_, page, work, add));
  if (response.matchings().empty())
    RETURN_IF_ERROR(store_.Find(MarketOf(page.after), work).status());
  return response;
}

absl::StatusOr<std::shared_ptr<const LoadedMatching>> MatchingCatalog::Open(
    const Record& record, const OpenMarket& market, Work& work) {
  // The market has been replaced, so the matching went with the old one.
  if (record.parent_version != market.version) return MissingRecordError(record.name);
  const auto load = [&]() -> absl::StatusOr<Cache::Value> {
    google::protobuf::Arena arena(LargeArena());
    auto& body = *google::protobuf::Arena::CreateMessage<v1::Matching>(&arena);
    RETURN_IF_ERROR(ParseBody(store_, record, body, work));
    ASSIGN_OR_RETURN(LoadedMatching loaded, LoadMatching(market.loaded(), body));
    return std::make_shared<CachedMatching>(std::move(loaded));
  };
  ASSIGN_OR_RETURN(const Cache::Value value,
                   cache_.FindOrBuild("matching " + record.version, work, load));
  return std::shared_ptr<const LoadedMatching>(value,
                                               &static_cast<const CachedMatching&>(*value).loaded);
}

}  // namespace steadymatch::server
