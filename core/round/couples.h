// Where couples stand in a matching.
//
// A couple is whole until one of its members leaves. While it is, its members' choice and cost are
// the position of their pair of places in its list. Afterwards the one who stays is a single, and
// her list is her own side of the couple's, which is what Market::applicants() holds for her.

#ifndef STEADYMATCH_CORE_ROUND_COUPLES_H_
#define STEADYMATCH_CORE_ROUND_COUPLES_H_

#include <cstdint>

#include "steadymatch/core/round/round.h"

namespace steadymatch {

// Her couple if it is whole, and else kNobody.
int32_t WholeCoupleOf(const Round& round, Agent applicant);

Places PlacesIn(const Matching& matching, const Couple& couple);

// From 0. It is the length of the list for no places, and for two that are not a listed pair.
int32_t PositionOf(const Market& market, int32_t couple, const Places& places);

bool AreAtOneProgram(const Market& market, const Places& places);

// Whether the market has both pairs, and the programs accept the two.
bool IsAcceptable(const Market& market, int32_t couple, const Places& places);

// For any applicant. Which of her choices she has, from 1, or kUnlistedChoice. REQUIRES that she
// has a place.
int32_t ChoiceOf(const Round& round, const Matching& matching, Agent applicant);
Cost CostOf(const Round& round, const Matching& matching, Agent applicant);

// What leavers would do to the social cost, beyond what they would if all were single.
double CostChangeOfCouples(const Round& round, const Matching& matching, const LeaverSet& leavers);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_ROUND_COUPLES_H_
