// The paragraphs that several summaries share.

#ifndef STEADYMATCH_CLIENT_CLI_OUTPUT_SUMMARY_PARTS_H_
#define STEADYMATCH_CLIENT_CLI_OUTPUT_SUMMARY_PARTS_H_

#include <cstdint>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "steadymatch/client/cli/terminal/text_table.h"
#include "steadymatch/v1/matching.pb.h"

namespace steadymatch::cli {

using Ids = google::protobuf::RepeatedPtrField<std::string>;

// A summary lists at most this many of anything.
inline constexpr int kMaxListed = 30;

// Puts a blank line between the paragraphs that are not empty.
std::string Paragraphs(std::initializer_list<std::string> paragraphs);

// A table under its title, which says so if the table shows only some of `total` things. Empty if
// there are none.
std::string Listing(const std::string& title, const TextTable& table, int64_t shown, int64_t total);

std::string PairListing(const std::string& title,
                        const google::protobuf::RepeatedPtrField<v1::Assignment>& pairs,
                        int64_t shown, int64_t total);

inline constexpr char kMeaningOfCost[] = "how far down their lists both sides are";
inline constexpr char kMeaningOfRegret[] =
    "how far that is from the best, had the leavers been known";
inline constexpr char kMeaningOfMoves[] =
    "A move is an applicant who stays, and has another program or none after the repair.\n";

// The placed, their choices, and the blocking pairs.
std::string StatisticsParagraph(const v1::Statistics& statistics);
std::string ScoreParagraph(const v1::Score& score);
// Empty in a market without rules or groups.
std::string RuleParagraphs(const v1::RuleReport& rules);
// The title and the first few; empty if there are none.
std::string IdsLine(const std::string& title, const Ids& ids);
// From each program's id and extra seats.
std::string OverfullParagraph(std::vector<std::pair<std::string, int32_t>> extra_seats);
// Empty unless the market has `improve_ties`.
std::string TieImprovementParagraph(const v1::MarketSummary& summary);
// Empty unless it has `most_placed`.
std::string MostPlacedParagraph(const v1::MarketSummary& summary);
// Empty unless there was a search.
std::string CoupleSearchParagraph(const v1::CoupleSearch& search);
// Empty unless the warnings say that there is a single stable matching.
std::string SingleMatchingParagraph(
    const google::protobuf::RepeatedPtrField<v1::Warning>& warnings);

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_OUTPUT_SUMMARY_PARTS_H_
