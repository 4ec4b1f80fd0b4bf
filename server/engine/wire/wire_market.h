// A v1::Market whose bulk is left as the bytes in which it came: its applicants, its programs and
// the applicants' leave rates. As messages they would take seven times the room, with a string for
// each entry of each list. Whatever refers to those bytes owns a share of them, so they are freed
// with the last reference: at once, if there is no bulk.

#ifndef STEADYMATCH_SERVER_ENGINE_WIRE_WIRE_MARKET_H_
#define STEADYMATCH_SERVER_ENGINE_WIRE_WIRE_MARKET_H_

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "google/protobuf/message.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/server/engine/wire/shared_bytes.h"
#include "steadymatch/server/engine/wire/wire_agents.h"
#include "steadymatch/server/engine/wire/wire_rates.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::server {

class WireMarket {
 public:
  // Fails if the message could not have come over the wire, as with text that is not UTF-8.
  static absl::StatusOr<WireMarket> Of(const v1::Market& message);

  // Parses `bytes` into `message`, but for the bulk of its own field of type Market, if it has one.
  // Returns that market, which `message` must outlive, or else an empty one. None if the bytes
  // are no such message.
  static absl::StatusOr<std::optional<WireMarket>> Parse(const SharedBytes& bytes,
                                                         google::protobuf::Message& message,
                                                         Work& work);

  const v1::Market& rest() const { return *rest_; }
  const WireAgents<v1::Applicant>& applicants() const { return applicants_; }
  const WireAgents<v1::Program>& programs() const { return programs_; }
  const WireRates& leave_rates() const { return leave_rates_; }
  bool has_bulk() const {
    return applicants_.size() > 0 || programs_.size() > 0 || leave_rates_.size() > 0;
  }
  // Where Parse found it.
  const std::string& field_name() const { return field_name_; }

  // To a serialised Market, with which Protobuf will merge it.
  void AppendBulk(std::string& market) const;

 private:
  using Records = BySide<std::vector<std::string_view>>;

  // Each returns the rest. The second is for a message that has a market in `field`.
  std::string TakeBulk(const SharedBytes& market, Records& agents);
  std::string TakeBulk(const SharedBytes& message, const google::protobuf::FieldDescriptor& field,
                       Records& agents);

  const v1::Market* rest_ = &v1::Market::default_instance();
  WireAgents<v1::Applicant> applicants_;
  WireAgents<v1::Program> programs_;
  WireRates leave_rates_;
  std::string field_name_;
  std::shared_ptr<const v1::Market> own_rest_;  // If it was made from a message.
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_WIRE_WIRE_MARKET_H_
