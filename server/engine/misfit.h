// Notices that a caller's matching was made with other options than its market has, such as another
// lottery. Every call that takes a matching warns of that through here.
//
// A matching does not say how it was made, so the evidence is ties that went the other way. In the
// first round one is enough. Later it takes many, since a late arrival or an applicant whose
// program has left may rightly wait although she would win the tie.

#ifndef STEADYMATCH_SERVER_ENGINE_MISFIT_H_
#define STEADYMATCH_SERVER_ENGINE_MISFIT_H_

#include "steadymatch/core/mechanism/options.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/write/write_results.h"

namespace steadymatch::server {

// REQUIRES a matching that is not stable under the tie-break.
Misfit FindMisfit(const Audit& audit, bool is_first_round);

// What a call counts on in the matching. Each includes those before it.
enum class Reliance {
  kNothing,
  kSameOptions,   // That it was made for this market.
  kWaitingLists,  // That the lists go on from where it stopped.
  kStability,     // That a stable repair has only the departures to mend.
};

Reliance RelianceOf(RepairPolicy policy);

// `order` is that of the call's waiting lists, if it has any.
void WarnOfMisfit(const LoadedMatching& matching, Reliance reliance, Warnings& warnings,
                  WaitingOrder order = WaitingOrder::kLottery);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_MISFIT_H_
