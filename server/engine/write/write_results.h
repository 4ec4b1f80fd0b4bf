// From the core's types to protos.

#ifndef STEADYMATCH_SERVER_ENGINE_WRITE_WRITE_RESULTS_H_
#define STEADYMATCH_SERVER_ENGINE_WRITE_WRITE_RESULTS_H_

#include <string>
#include <vector>

#include "steadymatch/core/market/market.h"
#include "steadymatch/core/mechanism/mechanism.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/round/round.h"
#include "steadymatch/v1/matching.pb.h"

namespace steadymatch::server {

template <typename Element>
using Repeated = google::protobuf::RepeatedPtrField<Element>;
using Warnings = Repeated<v1::Warning>;

void AddWarning(v1::WarningKind kind, std::string message, Warnings& warnings);
// Ends a sentence about the first of several agents; empty if there are no others.
std::string AndOthers(int64_t count);

// What can change a result. A warning about anything else would mean nothing to whoever asked.
struct DependsOn {
  bool balance_of_sides = false;
  bool leave_model = false;
  bool nu_among_stable = false;  // It was chosen by nu from the market's stable matchings.
};

// The market's warnings that bear on a result, and one if nobody can leave.
void WriteWarnings(const v1::MarketSummary& summary, const Scenarios& scenarios,
                   DependsOn depends_on, Warnings& warnings);

void WarnOfOneSidedEntries(const Market& market, Warnings& warnings);
void WarnOfOrderNotKept(const Market& market, WaitingOrder order, Warnings& warnings);

const std::string& ProgramId(const Market& market, Entry entry);

void WritePair(const Market& market, Agent applicant, Entry entry, v1::Assignment& pair);
// Each writes until there are `most`. Pairs are applicants' entries.
void WriteFirstPairs(const Market& market, const std::vector<Entry>& pairs, int32_t most,
                     Repeated<v1::Assignment>& written);
void WriteBlockingPairs(const Market& market, const Instabilities& instabilities, int32_t most,
                        Repeated<v1::Assignment>& written);
void WriteAssignments(const Audit& audit, Repeated<v1::Assignment>& assignments);
void WriteUnplaced(const Round& round, const Matching& matching, Repeated<std::string>& unplaced);
void WriteDepartures(const Round& round, v1::Matching& matching);
void WriteExtraSeats(const Market& market, const SeatsByProgram& extra_seats,
                     v1::Matching& matching);
v1::Statistics WriteStatistics(const Audit& audit, const Instabilities& instabilities);
v1::Statistics WriteStatistics(const Round& round, const Matching& matching);

// The assignments, departures, extra seats, unplaced applicants, statistics and rule report, with a
// warning of each kind of breach.
v1::Matching WriteMatching(const Round& round, const Matching& matching);

v1::Score WriteScore(const Appraisal& appraisal, double nu);

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_WRITE_WRITE_RESULTS_H_
