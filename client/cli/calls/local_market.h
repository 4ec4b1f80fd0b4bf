// A market that was read from files, and goes to the service with each request.

#ifndef STEADYMATCH_CLIENT_CLI_CALLS_LOCAL_MARKET_H_
#define STEADYMATCH_CLIENT_CLI_CALLS_LOCAL_MARKET_H_

#include <memory>
#include <string>

#include "absl/cleanup/cleanup.h"
#include "absl/status/status.h"
#include "google/protobuf/arena.h"
#include "google/protobuf/message.h"
#include "steadymatch/client/cli/flags/market_flags.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::cli {

// An arena with blocks that suit a market of a million list entries.
std::unique_ptr<google::protobuf::Arena> NewMarketArena();

class LocalMarket {
 public:
  // The bulk of a market file can stay serialised, in a seventh of the room. The client library
  // then cannot tell whether an older server would pass over a rule.
  enum class Bulk { kAsMessages, kSerialized };

  absl::Status Read(const MarketFlags& flags, Bulk bulk, formats::Account& account);

  v1::Market Copy() const;
  // Has at least the ids of its agents.
  const v1::Market& WithIds();

  // Puts the market in a field of the request, until the result is destroyed. A copy would take
  // about as long as reading it did.
  [[nodiscard]] auto LendTo(google::protobuf::Message& request, int field_number) {
    Lend(request, field_number);
    return absl::Cleanup([this, &request, field_number] { TakeBack(request, field_number); });
  }

 private:
  void Lend(google::protobuf::Message& request, int field_number);
  void TakeBack(google::protobuf::Message& request, int field_number);

  std::unique_ptr<google::protobuf::Arena> arena_ = NewMarketArena();
  v1::Market* market_ = google::protobuf::Arena::CreateMessage<v1::Market>(arena_.get());
  formats::SerializedParts parts_;  // What `market_` lacks.
  v1::Market* ids_ = nullptr;
};

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_CALLS_LOCAL_MARKET_H_
