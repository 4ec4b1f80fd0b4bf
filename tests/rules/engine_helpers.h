// Short ways to write markets and matchings, and to read what the engine says of their rules.

#ifndef STEADYMATCH_TESTS_RULES_ENGINE_HELPERS_H_
#define STEADYMATCH_TESTS_RULES_ENGINE_HELPERS_H_

#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_split.h"
#include "steadymatch/tests/engine/engine_fixture.h"

namespace steadymatch::server {

inline v1::Market MarketOf(const std::string& json) {
  return FromJson<v1::Market>("{" + json + "}");
}

// From "ann-north bob-south".
inline v1::Matching MatchingOfPairs(const std::string& pairs) {
  v1::Matching matching;
  for (const absl::string_view pair : absl::StrSplit(pairs, ' ', absl::SkipEmpty())) {
    const std::pair<std::string, std::string> ids = absl::StrSplit(pair, '-');
    v1::Assignment& assignment = *matching.add_assignments();
    assignment.set_applicant(ids.first);
    assignment.set_program(ids.second);
  }
  return matching;
}

inline absl::Status LoadStatus(const v1::Market& market) {
  Work work;
  return LoadMarket(WireMarket::Of(market).value(), {}, work).status();
}

template <typename Result>
std::string WarningOf(const Result& result, v1::WarningKind kind) {
  std::string text;
  for (const v1::Warning& warning : result.warnings()) {
    if (warning.kind() == kind) text += warning.message();
  }
  return text;
}

inline std::vector<v1::BreachKind> BreachesOf(const v1::RuleReport& report) {
  std::vector<v1::BreachKind> kinds;
  for (const v1::Breach& breach : report.breaches()) kinds.push_back(breach.kind());
  return kinds;
}

}  // namespace steadymatch::server

#endif  // STEADYMATCH_TESTS_RULES_ENGINE_HELPERS_H_
