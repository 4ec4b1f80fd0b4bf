// Reads a settlement back from the form in which it is stored. SettlementOf, in engine.h, writes
// it.

#ifndef STEADYMATCH_SERVER_ENGINE_READ_STORED_SETTLEMENT_H_
#define STEADYMATCH_SERVER_ENGINE_READ_STORED_SETTLEMENT_H_

#include "steadymatch/server/engine/engine.h"

namespace steadymatch::server {

// DATA_LOSS if it does not fit.
absl::StatusOr<Settlement> ReadSettlement(const SettlementById& stored, const Market& market);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_READ_STORED_SETTLEMENT_H_
