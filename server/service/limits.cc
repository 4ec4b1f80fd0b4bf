#include "steadymatch/server/service/limits.h"

#include <algorithm>
#include <string>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/reason.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/service/wire_count.h"

namespace steadymatch::server {
namespace {

std::string OverLimit(const absl::AlphaNum& limit, const char* flag) {
  return absl::StrCat(", over the server's limit of ", limit, " (", flag, ")");
}

absl::Status CheckCount(const char* field, int64_t count, const char* unit, int64_t limit,
                        const char* flag) {
  if (count <= limit) return absl::OkStatus();
  return AsLimitError(
      InvalidField(field, absl::StrCat("has ", count, " ", unit, OverLimit(limit, flag))));
}

absl::Status CheckCounts(int64_t agents, int64_t entries, const Limits& limits) {
  RETURN_IF_ERROR(CheckCount("market", agents, "agents", limits.agents, "--max-agents"));
  return CheckCount("market", entries, "list entries", limits.entries, "--max-entries");
}

int64_t AgentCount(const v1::Market& market) {
  return int64_t{market.applicants_size()} + market.programs_size();
}

template <typename Agents>
void AddAgentLimitFaults(const char* side, const Agents& agents, const Limits& limits,
                         Faults& faults) {
  for (int i = 0; i < agents.size(); ++i) {
    const auto& agent = agents[i];
    const auto add = [&](const std::string& field, const std::string& cause) {
      faults.Add(absl::StrCat(side, "s[", i, "].", field),
                 absl::StrCat(side, " ", Quoted(agent.id()), " has ", cause));
    };
    if (std::ssize(agent.id()) > limits.id_bytes) {
      add("id", absl::StrCat("an id of ", agent.id().size(), " bytes",
                             OverLimit(limits.id_bytes, "--max-id-bytes")));
    }
    // The model's own bound is left to validation.
    const auto too_high = [&](double cost) { return cost > limits.cost && cost <= kMaxCost; };
    const auto add_cost = [&](const std::string& field, double cost) {
      add(field, absl::StrCat("a cost of ", cost, OverLimit(limits.cost, "--max-cost")));
    };
    if (const auto cost = std::ranges::find_if(agent.costs(), too_high);
        cost != agent.costs().end()) {
      add_cost(absl::StrCat("costs[", cost - agent.costs().begin(), "]"), *cost);
    }
    if (too_high(agent.unmatched_cost())) add_cost("unmatched_cost", agent.unmatched_cost());
  }
}

}  // namespace

Limits Limits::None() {
  constexpr int64_t kAny = std::numeric_limits<int64_t>::max();
  return {kLargestRequest, kAny, kAny, kAny, kAny, kMaxCost, kAny, kAny};
}

int64_t SizeOf(const v1::Market& market) {
  int64_t size = AgentCount(market);
  for (const auto& applicant : market.applicants()) size += applicant.preferences_size();
  for (const auto& program : market.programs()) size += program.preferences_size();
  return size;
}

absl::Status CheckRequestLimit(int64_t bytes, const Limits& limits) {
  return CheckCount("request", bytes, "bytes", limits.request_bytes, "--max-request-bytes");
}

absl::Status InflatedRequestError(const Limits& limits) {
  return AsLimitError(InvalidField(
      "request", "is, once decompressed" + OverLimit(limits.request_bytes, "--max-request-bytes")));
}

absl::Status CheckSizeOnWire(google::protobuf::io::ZeroCopyInputStream& request, int64_t bytes,
                             const google::protobuf::Descriptor& type, const Limits& limits) {
  // Each agent, entry and value takes at least two bytes.
  if (bytes / 2 <= std::min(limits.agents, limits.entries)) return absl::OkStatus();
  const WireCount count = CountOnWire(request, type);
  RETURN_IF_ERROR(CheckCounts(count.agents, count.entries, limits));
  // Room for each agent's own fields, a rematch's result as it was returned, and a leave model.
  constexpr int64_t kValuesPerAgent = 24;
  const int64_t most =
      std::min(limits.entries, bytes) + kValuesPerAgent * std::min(limits.agents, bytes);
  return CheckCount("request", count.other_values, "values besides agents and list entries", most,
                    "--max-entries, and 24 times --max-agents");
}

absl::Status CheckSizeLimits(const v1::Market& market, const Limits& limits) {
  const int64_t agents = AgentCount(market);
  const int64_t size = SizeOf(market);
  RETURN_IF_ERROR(CheckCounts(agents, size - agents, limits));
  return CheckScenarioLimit(market.leave_model(), size, limits);
}

absl::Status CheckScenarioLimit(const v1::LeaveModel& model, int64_t market_size,
                                const Limits& limits) {
  int64_t scenarios = model.joint().scenarios_size();
  if (model.has_independent()) {
    // As many again are drawn for the estimate.
    scenarios = int64_t{2} * SampleCountOf(model.independent());
  }
  return CheckScenarioCount("leave_model", scenarios, market_size, limits);
}

absl::Status CheckScenarioCount(const char* field, int64_t scenarios, int64_t market_size,
                                const Limits& limits) {
  // Even in the smallest market a scenario takes time and memory.
  const int64_t size = std::max<int64_t>(market_size, 10'000);
  if (scenarios <= limits.scenario_work / size) return absl::OkStatus();
  return AsLimitError(InvalidField(
      field, absl::StrCat("has ", scenarios, " scenarios times a market size of ", size,
                          OverLimit(limits.scenario_work, "--max-scenario-work"))));
}

Faults AgentLimitFaults(const v1::Market& market, const Limits& limits) {
  Faults faults;
  AddAgentLimitFaults("applicant", market.applicants(), limits, faults);
  AddAgentLimitFaults("program", market.programs(), limits, faults);
  return faults;
}

absl::Status CheckLimits(const v1::Market& market, const Limits& limits) {
  RETURN_IF_ERROR(CheckSizeLimits(market, limits));
  return AsLimitError(AgentLimitFaults(market, limits).ToStatus());
}

}  // namespace steadymatch::server
