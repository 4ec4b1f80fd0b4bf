// The service's answers as short texts for a person. All are safe to print on a terminal.

#ifndef STEADYMATCH_CLIENT_CLI_OUTPUT_SUMMARIES_H_
#define STEADYMATCH_CLIENT_CLI_OUTPUT_SUMMARIES_H_

#include <string>

#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::cli {

std::string Summarize(const v1::Market& market);
std::string Summarize(const v1::ListMarketsResponse& list);
std::string Summarize(const v1::ListMatchingsResponse& list);

// A solved or saved matching.
std::string Summarize(const v1::Matching& matching);
// The same for one who named no goal, and may not know that there are others.
std::string SummarizeDefaultGoal(const v1::Matching& matching);
// Who moves where.
std::string SummarizeRematch(const v1::Matching& matching);

// `commands` are the lines that carry out its advice.
std::string Summarize(const v1::Plan& plan, const std::string& commands);
std::string Summarize(const v1::Overbooking& overbooking);
std::string Summarize(const v1::LeaveModelFit& fit);

std::string Summarize(const v1::Frontier& frontier);
std::string Summarize(const v1::Evaluation& evaluation);
// `policy` is the one that was asked for.
std::string Summarize(const v1::Risk& risk, v1::RematchPolicy policy);
std::string Summarize(const v1::Explanation& explanation);
std::string Summarize(const v1::WaitingLists& lists);

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_OUTPUT_SUMMARIES_H_
