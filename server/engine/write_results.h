// From the core's types to protos.

#ifndef STEADYMATCH_SERVER_ENGINE_WRITE_RESULTS_H_
#define STEADYMATCH_SERVER_ENGINE_WRITE_RESULTS_H_

#include <string>

#include "absl/status/statusor.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/robust/forecast.h"
#include "steadymatch/v1/matching.pb.h"

namespace steadymatch::server {

template <typename Element>
using Repeated = google::protobuf::RepeatedPtrField<Element>;
using Warnings = Repeated<v1::Warning>;

void AddWarning(v1::WarningKind kind, std::string message, Warnings& warnings);

// The market's warnings that bear on a result, and one if nobody can leave. That there is a single
// stable matching bears only on a search among the stable ones.
void WriteWarnings(const v1::MarketSummary& summary, const Scenarios& scenarios,
                   bool searched_stable, Warnings& warnings);

void WarnOfUnstableInput(Warnings& warnings);

const std::string& ProgramId(const Market& market, Entry entry);

void WritePair(const Market& market, Agent applicant, Entry entry, v1::Assignment& pair);
void WriteAssignments(const Market& market, const Matching& matching,
                      Repeated<v1::Assignment>& assignments);
void WriteUnplaced(const Market& market, const Matching& matching, const Departures& departures,
                   Repeated<std::string>& unplaced);
v1::Departures WriteDepartures(const Market& market, const Departures& departures);
v1::Statistics WriteStatistics(const Market& market, const Matching& matching,
                               const Departures& departures = {});

// The assignments, departures, unplaced applicants and statistics.
v1::Matching WriteMatching(const Market& market, const Matching& matching,
                           const Departures& departures);

absl::StatusOr<v1::Score> WriteScore(const Forecast& forecast, const Matching& matching, double nu,
                                     Work& work);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_WRITE_RESULTS_H_
