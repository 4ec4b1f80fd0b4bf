// From the core's account of the rules to protos.

#ifndef STEADYMATCH_SERVER_ENGINE_WRITE_WRITE_RULES_H_
#define STEADYMATCH_SERVER_ENGINE_WRITE_WRITE_RULES_H_

#include <string>

#include "steadymatch/core/round/breaches.h"
#include "steadymatch/server/engine/write/write_results.h"
#include "steadymatch/v1/rule_report.pb.h"

namespace steadymatch::server {

// Whether a result in this market has a report.
bool HasRulesOrGroups(const Market& market);

// `allowed` has the extra seats that programs may hold.
v1::RuleReport WriteRuleReport(const Audit& audit, const SeatsByProgram& allowed);
v1::SharedCapLoad WriteCapLoad(const Market& market, Agent cap, int32_t load);

// The same in English, without a capital or a full stop.
std::string Describe(const Audit& audit, const Breach& breach);

// One for each kind of breach.
void WarnOfBreaches(const v1::RuleReport& report, Warnings& warnings);
void WarnOfEmptyGroups(const Market& market, Warnings& warnings);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_WRITE_WRITE_RULES_H_
