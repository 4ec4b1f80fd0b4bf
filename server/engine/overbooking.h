// What Solve and PlanSeason both read and write of overbooking.

#ifndef STEADYMATCH_SERVER_ENGINE_OVERBOOKING_H_
#define STEADYMATCH_SERVER_ENGINE_OVERBOOKING_H_

#include <string>

#include "steadymatch/core/overbooking/price.h"
#include "steadymatch/server/engine/write/write_results.h"

namespace steadymatch::server {

void CheckRisk(const std::string& field, double risk, Faults& faults);
// `purpose` is what needs leavers, such as "overbooking".
void CheckSomeoneMayLeave(const Scenarios& scenarios, const char* purpose, Faults& faults);

v1::SeasonFigures WriteSeasonFigures(const SeasonFigures& figures);
v1::Overbooking WriteOverbooking(const OverbookingPrice& price, double risk);
// Unless the model says how unsure its rate is.
void WarnOfCertainRate(const Scenarios& scenarios, double seats_over_if_half_leave,
                       Warnings& warnings);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_OVERBOOKING_H_
