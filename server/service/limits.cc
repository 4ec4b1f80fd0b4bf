#include "steadymatch/server/service/limits.h"

#include <algorithm>
#include <string>
#include <string_view>

#include "absl/container/flat_hash_map.h"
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

absl::Status CheckCounts(int64_t agents, int64_t entries, const Limits& limits,
                         bool with_rules = false) {
  RETURN_IF_ERROR(CheckCount("market", agents, with_rules ? "agents, reserves and caps" : "agents",
                             limits.agents, "--max-agents"));
  return CheckCount("market", entries,
                    with_rules ? "list entries, with those that its rules add" : "list entries",
                    limits.entries, "--max-entries");
}

// Each reserve becomes a program of its own.
int64_t AgentCount(const WireMarket& market) {
  int64_t count = int64_t{market.applicants().size()} + market.programs().size() +
                  market.rest().shared_caps_size();
  market.programs().ForEachWithMoreThanAList(
      [&](int32_t, const v1::Program& program) { count += program.reserves_size(); });
  return count;
}

// A pair of a couple counts as two.
int64_t ListedEntries(const WireMarket& market) {
  int64_t entries = market.applicants().entry_count() + market.programs().entry_count();
  for (const auto& couple : market.rest().couples())
    entries += int64_t{2} * couple.preferences_size();
  return entries;
}

// At most this many entries are added for the rules. A reserve repeats each pair of its program, on
// both sides, and the program of a cap gets an entry for each applicant who lists it.
int64_t EntriesOfRules(const WireMarket& market) {
  int64_t entries = 0;
  absl::flat_hash_map<std::string, int64_t> for_each_pair;
  market.programs().ForEachWithMoreThanAList([&](int32_t, const v1::Program& program) {
    if (!program.reserves().empty())
      for_each_pair[program.id()] = int64_t{2} * program.reserves_size();
  });
  for (const v1::SharedCap& cap : market.rest().shared_caps()) {
    entries += cap.preferences_size();
    for (const std::string& program : cap.programs()) for_each_pair.try_emplace(program, 1);
  }
  const auto added_at = [&](const std::string& program) {
    const auto found = for_each_pair.find(program);
    return found == for_each_pair.end() ? 0 : found->second;
  };
  const auto add = [&](int32_t, const v1::Applicant& applicant) {
    const std::string& guaranteed = applicant.guaranteed_program();
    if (!guaranteed.empty()) entries += 2 + added_at(guaranteed);
    for (const std::string& program : applicant.preferences()) entries += added_at(program);
  };
  if (for_each_pair.empty()) {
    market.applicants().ForEachWithMoreThanAList(add);
  } else {
    market.applicants().ForEach(add);
  }
  return entries;
}

template <typename Agent>
void AddAgentLimitFaults(const char* side, int32_t i, const Agent& agent, const Limits& limits,
                         Faults& faults) {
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

template <typename Agent>
void AddAgentLimitFaults(const char* side, const WireAgents<Agent>& agents, const Limits& limits,
                         Faults& faults) {
  if (agents.longest_id() <= limits.id_bytes && agents.highest_cost() <= limits.cost) return;
  agents.ForEach(
      [&](int32_t i, const Agent& agent) { AddAgentLimitFaults(side, i, agent, limits, faults); });
}

void AddGroupLimitFaults(const WireMarket& market, const Limits& limits, Faults& faults) {
  const auto check = [&](const char* side, int index, const char* field, const std::string& name) {
    if (std::ssize(name) <= limits.id_bytes) return;
    faults.Add(absl::StrCat(side, "[", index, "].", field),
               absl::StrCat("the group ", Quoted(name), " has a name of ", name.size(), " bytes",
                            OverLimit(limits.id_bytes, "--max-id-bytes")));
  };
  market.applicants().ForEachWithMoreThanAList([&](int32_t i, const v1::Applicant& applicant) {
    for (const std::string& group : applicant.groups()) check("applicants", i, "groups", group);
  });
  market.programs().ForEachWithMoreThanAList([&](int32_t i, const v1::Program& program) {
    for (const v1::Reserve& reserve : program.reserves())
      check("programs", i, "reserves", reserve.group());
  });
}

}  // namespace

Limits Limits::None() {
  constexpr int64_t kAny = std::numeric_limits<int64_t>::max();
  return {kLargestRequest, kAny, kAny, kAny, kAny, kMaxCost, kAny, kAny};
}

int64_t SizeOf(const WireMarket& market) {
  return AgentCount(market) + ListedEntries(market) + EntriesOfRules(market);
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

absl::Status CheckSizeLimits(const WireMarket& market, const Limits& limits) {
  const int64_t agents = AgentCount(market);
  const int64_t of_rules = EntriesOfRules(market);
  const int64_t entries = ListedEntries(market) + of_rules;
  RETURN_IF_ERROR(CheckCounts(agents, entries, limits, of_rules > 0));
  return CheckScenarioLimit(market.rest().leave_model(), agents + entries, limits);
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

Faults AgentLimitFaults(const WireMarket& market, const Limits& limits) {
  Faults faults;
  AddAgentLimitFaults("applicant", market.applicants(), limits, faults);
  AddAgentLimitFaults("program", market.programs(), limits, faults);
  for (int i = 0; i < market.rest().shared_caps_size(); ++i) {
    AddAgentLimitFaults("shared_cap", i, market.rest().shared_caps(i), limits, faults);
  }
  AddGroupLimitFaults(market, limits, faults);
  return faults;
}

absl::Status CheckLimits(const WireMarket& market, const Limits& limits) {
  RETURN_IF_ERROR(CheckSizeLimits(market, limits));
  return AsLimitError(AgentLimitFaults(market, limits).ToStatus());
}

}  // namespace steadymatch::server
