#include "steadymatch/server/service/market_catalog.h"

#include <optional>
#include <utility>

#include "steadymatch/core/base/sha256.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/base/stopwatch.h"
#include "steadymatch/server/engine/wire/wire_fields.h"
#include "steadymatch/server/service/fingerprint.h"
#include "steadymatch/server/service/limits.h"
#include "steadymatch/server/service/records.h"
#include "steadymatch/server/service/stored_fields.h"
#include "store/records.pb.h"

namespace steadymatch::server {
namespace {

// Of all that is stored beside the content. A settlement counts only if it changes anything, which
// keeps the stored fingerprints of other markets as they are.
std::string OrderFingerprint(const LoadedMarket& market) {
  const StrictOrder order = StrictOrderOf(market);
  Sha256 hash;
  hash.AddNumber(order.applicants.size());
  for (const uint32_t position : order.applicants) hash.AddNumber(position);
  for (const uint32_t position : order.programs) hash.AddNumber(position);
  const SettlementById settlement = SettlementOf(market);
  for (const std::string& program : settlement.closed) hash.AddString(program).AddNumber(0);
  for (const auto& [giver, seats] : settlement.reverted) hash.AddString(giver).AddNumber(seats);
  for (const int32_t place : settlement.places) hash.AddNumber(place);
  if (!settlement.places.empty()) hash.AddString(Fingerprint(settlement.couple_search));
  return hash.Finish();
}

absl::Status ParseMarketHead(const Record& record, store::MarketHead& head) {
  RETURN_IF_ERROR(ParseHead(record, head));
  // A record may lack Statistics.stable. These two matchings are applicant-optimal.
  if (head.market().summary().has_tie_improvement()) {
    v1::TieImprovement& ties = *head.mutable_market()->mutable_summary()->mutable_tie_improvement();
    ties.mutable_before()->set_stable(true);
    ties.mutable_after()->set_stable(true);
  }
  return absl::OkStatus();
}

absl::StatusOr<std::string> MarketBodyOf(const WireMarket& market, const LoadedMarket& loaded) {
  store::MarketBody body;
  const SettlementById settlement = SettlementOf(loaded);
  body.mutable_closed_programs()->Assign(settlement.closed.begin(), settlement.closed.end());
  body.mutable_reverted_seats()->insert(settlement.reverted.begin(), settlement.reverted.end());
  body.mutable_places()->Assign(settlement.places.begin(), settlement.places.end());
  if (!settlement.places.empty()) *body.mutable_couple_search() = settlement.couple_search;
  const StrictOrder order = StrictOrderOf(loaded);
  body.mutable_applicant_order()->Assign(order.applicants.begin(), order.applicants.end());
  body.mutable_program_order()->Assign(order.programs.begin(), order.programs.end());
  ASSIGN_OR_RETURN(std::string bytes, Serialized(body));
  ASSIGN_OR_RETURN(const std::string rest, Serialized(market.rest()));
  wire::Writer writer(bytes);
  {
    // All that is appended to the bytes meanwhile is within this field.
    const wire::Writer field(writer, store::MarketBody::kMarketFieldNumber);
    bytes += rest;
    market.AppendBulk(bytes);
  }
  RETURN_IF_ERROR(CheckFitsProtobuf(bytes.size()));
  return bytes;
}

// A record's body, with its market's bulk apart.
struct StoredMarket {
  absl::Status Read(Store& store, const Record& record, Work& work) {
    ASSIGN_OR_RETURN(std::string bytes, store.ReadBody(record, work));
    ASSIGN_OR_RETURN(market, WireMarket::Parse(SharedBytes::Of(std::move(bytes)), body, work));
    return market ? absl::OkStatus() : DamagedRecordError(record.name);
  }

  google::protobuf::Arena arena{LargeArena()};
  store::MarketBody& body = *google::protobuf::Arena::CreateMessage<store::MarketBody>(&arena);
  std::optional<WireMarket> market;
};

}  // namespace

absl::StatusOr<v1::Market> MarketCatalog::Create(const RecordName& name, const WireMarket& market,
                                                 Work& work) {
  const std::string fingerprint = Fingerprint(market);

  absl::StatusOr<Record> record = store_.Find(name, work);
  // Success promises that the market is there and whole, also if an earlier call stored it.
  absl::Status whole = record.ok() ? store_.ReadBody(*record, work).status() : record.status();
  if (absl::IsNotFound(whole)) {
    record = PrepareAndInsert(name, market, fingerprint, work);
    whole = record.status();
  }
  RETURN_IF_ERROR(whole);
  store::MarketHead head;
  RETURN_IF_ERROR(ParseMarketHead(*record, head));
  if (head.fingerprint() != fingerprint) return OtherContentError(name);
  return std::move(*head.mutable_market());
}

absl::StatusOr<v1::Market> MarketCatalog::GetBasic(const RecordName& name, Work& work) {
  ASSIGN_OR_RETURN(const Record record, store_.Find(name, work));
  store::MarketHead head;
  RETURN_IF_ERROR(ParseMarketHead(record, head));
  return std::move(*head.mutable_market());
}

absl::StatusOr<std::string> MarketCatalog::GetSerialized(const RecordName& name, bool basic,
                                                         Work& work) {
  ASSIGN_OR_RETURN(const Record record, store_.Find(name, work));
  store::MarketHead head;
  RETURN_IF_ERROR(ParseMarketHead(record, head));
  if (basic) return Serialized(head.market());
  StoredMarket stored;
  RETURN_IF_ERROR(stored.Read(store_, record, work));
  stored.body.mutable_market()->MergeFrom(head.market());
  ASSIGN_OR_RETURN(std::string bytes, Serialized(stored.body.market()));
  stored.market->AppendBulk(bytes);
  RETURN_IF_ERROR(CheckFitsProtobuf(bytes.size()));
  return bytes;
}

absl::StatusOr<v1::ListMarketsResponse> MarketCatalog::List(const Page& page, Work& work) {
  v1::ListMarketsResponse response;
  const auto add = [&](const Record& record) {
    store::MarketHead head;
    RETURN_IF_ERROR(ParseMarketHead(record, head));
    response.add_markets()->Swap(head.mutable_market());
    return absl::OkStatus();
  };
  ASSIGN_OR_RETURN(*response.mutable_next_page_token(), VisitPage(store_, page, work, add));
  return response;
}

absl::StatusOr<OpenMarket> MarketCatalog::Open(const RecordName& name, Work& work) {
  ASSIGN_OR_RETURN(const Record record, store_.Find(name, work));
  store::MarketHead head;
  RETURN_IF_ERROR(ParseMarketHead(record, head));

  // Under the fingerprint alone is what Create prepared, with the ties as this release breaks them.
  auto cached = std::static_pointer_cast<const CachedMarket>(cache_.Find(head.fingerprint()));
  if (cached == nullptr || cached->order_fingerprint != head.order_fingerprint()) {
    const std::string key = head.fingerprint() + head.order_fingerprint();
    ASSIGN_OR_RETURN(const Cache::Value value,
                     cache_.FindOrBuild(key, work, [&] { return Reload(key, record, work); }));
    cached = std::static_pointer_cast<const CachedMarket>(value);
  }
  return OpenMarket{std::move(cached), head.size(), name, record.version};
}

absl::StatusOr<OpenMarket> MarketCatalog::OpenInline(const WireMarket& market, Work& work) {
  auto uncached = std::make_shared<CachedMarket>();
  ASSIGN_OR_RETURN(uncached->loaded, LoadMarket(market, {.prepare = false}, work));
  return OpenMarket{std::move(uncached), SizeOf(market)};
}

void MarketCatalog::Account(const CachedMarket& market) {
  const int64_t computed = ComputedOptimaOf(*market.loaded);
  int64_t counted = market.counted_optima;
  while (counted < computed && !market.counted_optima.compare_exchange_weak(counted, computed)) {
  }
  if (counted < computed) metrics_.computed_optima.Increment(computed - counted);
  cache_.Remeasure(market.key);
}

absl::StatusOr<Record> MarketCatalog::PrepareAndInsert(const RecordName& name,
                                                       const WireMarket& market,
                                                       const std::string& fingerprint, Work& work) {
  const auto prepare = [&] { return Prepare(fingerprint, market, {}, work); };
  ASSIGN_OR_RETURN(const Cache::Value value, cache_.FindOrBuild(fingerprint, work, prepare));
  const auto& cached = static_cast<const CachedMarket&>(*value);

  work.BeginStage("Storing the market");
  store::MarketHead head;
  v1::Market& basic = *head.mutable_market() = SettingsOf(market.rest());
  basic.set_name(name.ToString());
  *basic.mutable_summary() = SummaryOf(*cached.loaded);
  *basic.mutable_create_time() = TimestampNow();
  head.set_fingerprint(fingerprint);
  head.set_order_fingerprint(cached.order_fingerprint);
  head.set_size(SizeOf(market));
  ASSIGN_OR_RETURN(const std::string body, MarketBodyOf(market, *cached.loaded));
  return store_.Insert({.name = name, .head = head.SerializeAsString()}, body, work,
                       StoreFormatOf(market));
}

absl::StatusOr<Cache::Value> MarketCatalog::Prepare(const std::string& key,
                                                    const WireMarket& market, LoadOptions options,
                                                    Work& work) {
  const Stopwatch stopwatch;
  auto cached = std::make_shared<CachedMarket>();
  options.prepare = true;
  ASSIGN_OR_RETURN(cached->loaded, LoadMarket(market, options, work));
  cached->key = key;
  cached->order_fingerprint = OrderFingerprint(*cached->loaded);
  metrics_.preparation_seconds.Observe(stopwatch.seconds());
  Account(*cached);
  return cached;
}

absl::StatusOr<Cache::Value> MarketCatalog::Reload(const std::string& key, const Record& record,
                                                   Work& work) {
  work.BeginStage("Reading the market");
  StoredMarket market;
  RETURN_IF_ERROR(market.Read(store_, record, work));
  const store::MarketBody& body = market.body;
  LoadOptions stored;
  stored.strict_order = {{body.applicant_order().begin(), body.applicant_order().end()},
                         {body.program_order().begin(), body.program_order().end()}};
  stored.settlement = {{body.closed_programs().begin(), body.closed_programs().end()},
                       {body.reverted_seats().begin(), body.reverted_seats().end()},
                       {body.places().begin(), body.places().end()},
                       body.couple_search()};
  return Prepare(key, *market.market, std::move(stored), work);
}

}  // namespace steadymatch::server
