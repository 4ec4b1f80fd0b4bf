// A user's program, written against what release 0.2 added to the core. core_0_2.txt is what it
// printed there. Neither may change.

#include <cstdint>
#include <cstdio>
#include <string>
#include <string_view>
#include <vector>

#include "steadymatch/core/base/work.h"
#include "steadymatch/core/market/agent_source.h"
#include "steadymatch/core/market/market.h"
#include "steadymatch/core/market/scenarios.h"
#include "steadymatch/core/robust/forecast.h"
#include "steadymatch/core/robust/prepared_market.h"

namespace sm = steadymatch;

namespace {

// Agent i lists all of the other side, in a circle that starts at i + `shift`.
class Circle final : public sm::AgentSource {
 public:
  Circle(const std::vector<std::string>& own, const std::vector<std::string>& others, int shift)
      : own_(own), others_(others), shift_(shift) {}

  int32_t size() const override { return static_cast<int32_t>(own_.size()); }
  int64_t entry_count() const override { return std::ssize(own_) * std::ssize(others_); }
  std::string_view id(int32_t position) const override { return own_[position]; }
  void Read(int32_t position, sm::AgentSpec& agent) const override {
    agent = {.id = own_[position]};
    for (size_t i = 0; i < others_.size(); ++i) {
      agent.preferences.emplace_back(others_[(position + shift_ + i) % others_.size()]);
    }
  }

 private:
  const std::vector<std::string>& own_;
  const std::vector<std::string>& others_;
  int shift_;
};

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape)
int main() {
  const std::vector<std::string> names = {"a", "b", "c", "d", "e"};
  const std::vector<std::string> places = {"v", "w", "x", "y"};
  const Circle applicants(names, places, 0);
  const Circle programs(places, names, 1);
  sm::MarketSpec spec;
  spec.applicant_rules.resize(names.size());
  spec.applicant_rules.front().guaranteed_program = "y";

  sm::Work work;
  const auto prepared = sm::PreparedMarket::Create(
                            sm::Market::Create(spec, {&applicants, &programs}, work).value(), work)
                            .value();
  const sm::Market& market = prepared.market();
  const auto scenarios = sm::Scenarios::Independent(
      {std::vector(names.size(), 0.0), std::vector(places.size(), 0.0)}, /*samples=*/50, /*seed=*/1,
      /*spread=*/0.5,
      sm::RatesByPlace{
          .choices = {0.1, 0.3}, .unplaced = 0.5, .applies_to = std::vector(names.size(), true)});
  const auto forecast =
      sm::Forecast::Create(prepared, scenarios, sm::RegretReference::kApplicantsFavourite, work)
          .value();
  const sm::Matching matching = forecast.SolveStable(/*nu=*/0.5, work).value();
  for (const sm::Entry entry : matching) {
    std::printf("%s ", entry == sm::kUnplaced
                           ? "-"
                           : market.program_ids().id(market.ProgramOf(entry)).c_str());
  }
  const sm::Score score = forecast.ScoreOf(matching, work).value();
  std::printf("%f %f\n", score.expected_cost(), score.expected_regret());
}
