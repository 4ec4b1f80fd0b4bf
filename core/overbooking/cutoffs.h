// The first guess at overbooking: publish the cut-offs that the season will probably bring.
//
// A stable matching is given by a cut-off for each program: every applicant is at the best program
// whose cut-off she clears (Azevedo and Leshno, J. Polit. Econ. 124(5), 2016). Departures loosen
// the cut-offs, and whoever then clears a better one moves. So loosening them beforehand saves
// moves, and overfills a program whose cut-off does not come so far.
//
// Method: rehearsed seasons say where each applicant ends. Publishing her at a program is worth the
// chance that she ends just there, less `seat_weight` times the chance that she ends lower, for
// then she holds a seat that the program has not got. Leaving her unplaced is safe and costs no
// move. Each program in turn takes the cut-off that is worth most, given the others', in a few
// sweeps. Unlike one quantile for all cut-offs, this takes no risk for those who would move on
// anyway, or whose late admission is no move. Complexity: about linear in the list entries.

#ifndef STEADYMATCH_CORE_OVERBOOKING_CUTOFFS_H_
#define STEADYMATCH_CORE_OVERBOOKING_CUTOFFS_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/overbooking/rehearsal.h"

namespace steadymatch {

// By program: how many those cut-offs admit beyond its capacity, within Market::MaxExtraSeats.
// `ends` is of seasons that began with `stable`, the applicant-optimal matching.
absl::StatusOr<std::vector<int32_t>> ExtraOffersByCutoffs(const Market& market,
                                                          const Matching& stable,
                                                          const EndPlaces& ends, double seat_weight,
                                                          Work& work);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_OVERBOOKING_CUTOFFS_H_
