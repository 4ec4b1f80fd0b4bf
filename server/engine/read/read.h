// From protos to the core's types. Each reader adds what is wrong to `faults`, under the path
// `field`, and its result is of use only if it added nothing.

#ifndef STEADYMATCH_SERVER_ENGINE_READ_READ_H_
#define STEADYMATCH_SERVER_ENGINE_READ_READ_H_

#include <string>
#include <string_view>

#include "absl/container/flat_hash_set.h"
#include "absl/status/statusor.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/market/scenarios.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/server/engine/rank_names.h"
#include "steadymatch/server/engine/wire/wire_market.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::server {

struct MarketContent {
  Market market;
  Scenarios scenarios;
  RankNames rank_names;
};

// It would pass for an empty market.
absl::Status RefuseBasicView(const WireMarket& market);

// Fails with all faults of the lists and the leave model at once.
absl::StatusOr<MarketContent> ReadMarket(const WireMarket& submitted, Work& work);

// The ids of both sides.
using Rosters = BySide<const Roster*>;

inline Rosters RostersOf(const Market& market) {
  return {&market.applicant_ids(), &market.program_ids()};
}

// `rates` are those of its applicants, if they are kept outside it.
Scenarios ReadLeaveModel(const v1::LeaveModel& model, const Rosters& ids, Faults& faults,
                         const WireRates& rates = {});

using IdSet = absl::flat_hash_set<std::string_view>;

// Ids in `gone` are passed over.
Departures ReadDepartures(const v1::Departures& departures, const std::string& field,
                          const Rosters& ids, Faults& faults, const BySide<IdSet>& gone = {});

// A number of seats for some programs.
SeatsByProgram ReadSeats(const google::protobuf::Map<std::string, int32_t>& seats,
                         const std::string& field, const Roster& ids, Faults& faults,
                         const IdSet& gone = {});

// Rising, without repeats.
std::vector<Agent> ReadAgents(const google::protobuf::RepeatedPtrField<std::string>& names,
                              const std::string& field, const Roster& ids, Faults& faults,
                              const IdSet& gone = {});

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_READ_READ_H_
