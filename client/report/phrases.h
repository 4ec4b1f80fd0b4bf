// Numbers as a person reads them, the same in the report and on the terminal, in any locale.

#ifndef STEADYMATCH_CLIENT_REPORT_PHRASES_H_
#define STEADYMATCH_CLIENT_REPORT_PHRASES_H_

#include <cstdint>
#include <string>
#include <vector>

#include "steadymatch/v1/market.pb.h"

namespace steadymatch::report {

// "45,000".
std::string Count(int64_t count);
// "1 seat", "45,000 seats".
std::string Count(int64_t count, const std::string& noun);
// "1,234.50".
std::string Fixed(double value, int decimals);
// "7,527,270", "1,173.0", "34.50", "0.4545": values of like size line up in a column.
std::string Cost(double value);
// The same without trailing zeros, for a sentence.
std::string Figure(double value);
// "1,174", "3.4", "0.45": for a headline.
std::string Roughly(double value);
// "12.5%". Only all is "100%" and only nothing is "0%".
std::string Percent(double part, double whole = 1);
// "1st", "12th", "22nd".
std::string Ordinal(int number);

// "45,000 applicants, 6,000 programs, 40,000 seats".
std::string MarketSize(const v1::MarketSummary& summary);
int32_t FirstChoiceCount(const v1::Statistics& statistics);
// Those with a place that they did not list themselves.
int32_t UnlistedCount(const v1::Statistics& statistics);

// What keeps a matching from being stable: "2 blocking pairs and 1 unacceptable pair".
std::string Instabilities(const v1::Statistics& statistics);
// "yes" or "no"; "unknown" if the server is too old to tell.
std::string StableOrNot(const v1::Statistics& statistics);

struct ChoiceRow {
  std::string label;
  int64_t count = 0;
};

// How many got their 1st choice, their 2nd and so on in at most `max_choices` rows, of which the
// last may stand for all later choices; then a row for those at an unlisted place, if there are
// any, and one for the unplaced.
std::vector<ChoiceRow> ChoiceRows(const v1::Statistics& statistics, int max_choices);

}  // namespace steadymatch::report

#endif  // STEADYMATCH_CLIENT_REPORT_PHRASES_H_
