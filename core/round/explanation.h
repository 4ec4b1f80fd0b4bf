// Why an applicant did not get the programs that she likes at least as well as her own.

#ifndef STEADYMATCH_CORE_ROUND_EXPLANATION_H_
#define STEADYMATCH_CORE_ROUND_EXPLANATION_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "steadymatch/core/round/audit.h"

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
  kSettled,
  kProgramClosed,
  kSharedCapFull,
  kSeatsReserved,
  kPartnerRefused,
  kNoRoomForBoth,
};

// One block of a program with reserves, as it concerns one applicant.
struct BlockCutoff {
  const Reserve* reserve;  // Null for the open seats.
  FilledBlock filled;
  // Whether a good enough rank would get her one of its seats.
  bool attainable;
  bool is_hers;  // Whether it is reserved for a group of hers.
};

struct MissedProgram {
  Agent program;
  int32_t choice;  // The program's rank on the applicant's list.
  MissReason reason;
  int32_t rank;  // The applicant's rank on the program's list; 0 if it does not list her.
  int32_t cutoff_rank;
  int32_t capacity;
  int32_t extra_seats;
  int32_t guarantees_used;          // Seats that went to applicants with a guarantee there.
  std::vector<BlockCutoff> blocks;  // Those with seats, the open one first; or none.
  // She is level with the cut-off and ahead by the tie-break, as a late arrival can be.
  bool would_win_tie = false;
};

// Best first. REQUIRES feasible pairs, and a single who has not left.
std::vector<MissedProgram> ExplainMisses(const Audit& audit, Agent applicant);

struct MissedPair {
  int32_t position;                               // In the couple's list.
  ByMember<std::optional<MissedProgram>> places;  // None for no place.
};

// The same for a whole couple.
std::vector<MissedPair> ExplainMissedPairs(const Audit& audit, int32_t couple);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_EXPLANATION_H_
