// Why an applicant did not get the programs that she likes at least as well as her own.

#ifndef STEADYMATCH_CORE_MARKET_EXPLANATION_H_
#define STEADYMATCH_CORE_MARKET_EXPLANATION_H_

#include <cstdint>
#include <vector>

#include "steadymatch/core/market/departures.h"
#include "steadymatch/core/market/market.h"

namespace steadymatch {

// steadymatch.v1.MissReason describes these.
enum class MissReason {
  kNotListed,
  kUnacceptable,
  kProgramLeft,
  kNoSeats,
  kOutranked,
  kLostTie,
  kEquallyLiked,
  kBlockingPair,
};

struct MissedProgram {
  Agent program;
  int32_t choice;  // Its rank on her list.
  MissReason reason;
  int32_t rank;  // Hers on its list, or 0.
  int32_t cutoff_rank;
  int32_t capacity;
};

// Best first. The applicant must not have left.
std::vector<MissedProgram> ExplainMisses(const Market& market, const Matching& matching,
                                         const Departures& departures, Agent applicant);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_EXPLANATION_H_
