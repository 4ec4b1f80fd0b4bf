// Calls the engine with requests written as JSON.

#ifndef STEADYMATCH_TESTS_ENGINE_ENGINE_FIXTURE_H_
#define STEADYMATCH_TESTS_ENGINE_ENGINE_FIXTURE_H_

#include <memory>
#include <stdexcept>
#include <string>

#include "gmock/gmock.h"
#include "google/protobuf/util/json_util.h"
#include "gtest/gtest.h"
#include "steadymatch/client/generate/generate.h"
#include "steadymatch/server/engine/engine.h"

namespace steadymatch::server {

// Single quotes stand for double ones.
template <typename Message>
Message FromJson(std::string json) {
  std::replace(json.begin(), json.end(), '\'', '"');
  Message message;
  const auto status = google::protobuf::util::JsonStringToMessage(json, &message);
  if (!status.ok()) throw std::invalid_argument(status.ToString());
  return message;
}

inline v1::Market PaperMarket() {
  return FromJson<v1::Market>(R"({
    'applicants': [{'id': 'm1', 'preferences': ['w1', 'w2', 'w3']},
                   {'id': 'm2', 'preferences': ['w2', 'w3', 'w1']},
                   {'id': 'm3', 'preferences': ['w3', 'w1', 'w2']}],
    'programs': [{'id': 'w1', 'preferences': ['m2', 'm3', 'm1']},
                 {'id': 'w2', 'preferences': ['m3', 'm1', 'm2']},
                 {'id': 'w3', 'preferences': ['m1', 'm2', 'm3']}],
    'leave_model': {'single': {'applicants': {'m1': 0.75}}}})");
}

// Such as "m1-w1 m2-w2".
template <typename Result>
std::string PairsOf(const Result& result) {
  std::string pairs;
  for (const v1::Assignment& pair : result.assignments()) {
    pairs += (pairs.empty() ? "" : " ") + pair.applicant() + "-" + pair.program();
  }
  return pairs;
}

template <typename Result>
bool Warns(const Result& result, v1::WarningKind kind) {
  return std::ranges::count(result.warnings(), kind, &v1::Warning::kind) == 1;
}

class Engine {
 public:
  explicit Engine(const v1::Market& market, const LoadOptions& options = {.prepare = true},
                  int threads = 2)
      : work_(threads),
        market_(LoadMarket(WireMarket::Of(market).value(), options, work_).value()) {}

  const LoadedMarket& market() const { return *market_; }

  absl::StatusOr<v1::Matching> Solve(const std::string& request = "{}") {
    return server::Solve(*market_, FromJson<v1::SolveRequest>(request), work_);
  }
  absl::StatusOr<v1::Plan> PlanSeason(const std::string& request = "{}") {
    return server::PlanSeason(*market_, FromJson<v1::PlanSeasonRequest>(request), work_);
  }
  absl::StatusOr<v1::Frontier> TraceFrontier(const std::string& request = "{}") {
    return server::TraceFrontier(*market_, FromJson<v1::TraceFrontierRequest>(request), work_);
  }
  absl::StatusOr<v1::Matching> Rematch(const v1::Matching& matching, const std::string& request) {
    return server::Rematch(*market_, Load(matching), FromJson<v1::RematchRequest>(request), work_);
  }
  absl::StatusOr<v1::Matching> RematchAmended(const v1::Matching& matching,
                                              const std::string& request) {
    return server::RematchAmended(*market_, matching, "matching",
                                  FromJson<v1::RematchRequest>(request), work_);
  }
  absl::StatusOr<v1::Evaluation> Evaluate(const v1::Matching& matching,
                                          const std::string& request = "{}") {
    return server::Evaluate(*market_, Load(matching), FromJson<v1::EvaluateRequest>(request),
                            work_);
  }
  absl::StatusOr<v1::Risk> AssessRisk(const v1::Matching& matching,
                                      const std::string& request = "{}") {
    return server::AssessRisk(*market_, Load(matching), FromJson<v1::AssessRiskRequest>(request),
                              work_);
  }
  absl::StatusOr<v1::Explanation> Explain(const v1::Matching& matching,
                                          const std::string& applicant) {
    v1::ExplainRequest request;
    request.set_applicant(applicant);
    return server::Explain(*market_, Load(matching), request, work_);
  }

 private:
  LoadedMatching Load(const v1::Matching& matching) {
    return LoadMatching(*market_, matching).value();
  }

  Work work_;
  std::shared_ptr<const LoadedMarket> market_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_TESTS_ENGINE_ENGINE_FIXTURE_H_
