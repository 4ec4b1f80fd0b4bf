// A rule report in words and tables, the same in the report and on the terminal. The texts are not
// HTML, and hold users' ids.

#ifndef STEADYMATCH_CLIENT_REPORT_RULE_TABLES_H_
#define STEADYMATCH_CLIENT_REPORT_RULE_TABLES_H_

#include <string>
#include <vector>

#include "steadymatch/v1/market.pb.h"
#include "steadymatch/v1/rule_report.pb.h"

namespace steadymatch::report {

struct RuleTable {
  std::string title;      // It says so if rows are left out.
  std::string alignment;  // An 'l' or an 'r' for each column.
  std::vector<std::string> headings;
  std::vector<std::vector<std::string>> rows;
};

// Those that have rows, each with at most `most_rows`, and the most telling first.
std::vector<RuleTable> RuleTables(const v1::RuleReport& report, int most_rows);

// Empty if nobody has a guarantee.
std::string GuaranteesSentence(const v1::RuleReport& report);
std::string CouplesSentence(const v1::RuleReport& report);

// Whether it has any that a relaxed matching cannot honour.
bool HasRules(const v1::Market& market);

}  // namespace steadymatch::report

#endif  // STEADYMATCH_CLIENT_REPORT_RULE_TABLES_H_
