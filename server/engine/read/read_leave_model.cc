#include <algorithm>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/read/read.h"
#include "steadymatch/server/engine/read/request_fields.h"

namespace steadymatch::server {
namespace {

constexpr int32_t kMaxSamples = 1'000'000;

// Calls `visit` with a map's entries in the order of their keys, so that faults are reported in the
// same order every time.
template <typename Value, typename Visit>
void ForEachByKey(const google::protobuf::Map<std::string, Value>& map, Visit visit) {
  std::vector<std::pair<std::string_view, Value>> entries(map.begin(), map.end());
  std::ranges::sort(entries, {}, [](const auto& entry) { return entry.first; });
  for (const auto& [key, value] : entries) visit(key, value);
}

std::string KeyField(const std::string& field, std::string_view key) {
  return absl::StrCat(field, "[", Quoted(key), "]");
}

using RateMap = google::protobuf::Map<std::string, double>;

// One side's probabilities by id: those of a map, and any that are kept outside it.
struct GivenRates {
  size_t size() const { return map.size() + outside.size(); }
  void ForEach(absl::FunctionRef<void(std::string_view id, double rate)> visit) const {
    for (const auto& [id, rate] : map) visit(id, rate);
    outside.ForEach(visit);
  }

  const RateMap& map;
  WireRates outside;
};

std::vector<double> ReadRates(const GivenRates& given, double fallback, const std::string& field,
                              const Roster& ids, Faults& faults) {
  std::vector<double> rates(ids.size(), fallback);
  bool valid = true;
  std::optional<Agent> agent;
  given.ForEach([&](std::string_view id, double rate) {
    // They often come in order, and a look-up in a large roster is slow.
    const bool is_next = agent && *agent + 1 < ids.size() && ids.id(*agent + 1) == id;
    agent = is_next ? *agent + 1 : ids.Find(id);
    valid = valid && agent && rate >= 0 && rate <= 1;
    if (agent) rates[*agent] = rate;
  });
  if (valid) return rates;
  std::map<std::string_view, double> by_id;
  given.ForEach([&](std::string_view id, double rate) { by_id[id] = rate; });
  const int64_t earlier_faults = faults.count();
  for (const auto& [id, rate] : by_id) {
    if (!ids.Find(id)) faults.Add(KeyField(field, id), ids.Unknown(id));
    CheckShare(KeyField(field, id), "a probability", rate, faults);
  }
  return faults.count() == earlier_faults ? rates : std::vector<double>(ids.size());
}

// What to divide `count` probabilities by so that they add up to at most 1. An excess is let
// through if rounding each to six decimals explains it, as with six times 0.166667.
double CheckTotal(double total, size_t count, const std::string& field, Faults& faults) {
  if (total > 1 + std::min(5e-7 * static_cast<double>(count), 1e-3)) {
    faults.Add(field, absl::StrFormat("the probabilities add up to %.9g, which is more than 1; for "
                                      "agents who decide alone, use the independent leave model",
                                      total));
  }
  return std::max(total, 1.0);
}

Scenarios ReadSingle(const v1::SingleLeaver& model, const WireRates& outside, const Rosters& ids,
                     Faults& faults) {
  const std::string field = "leave_model.single";
  const GivenRates applicants = {model.applicants(), outside};
  LeaveRates rates{ReadRates(applicants, 0, field + ".applicants", *ids.applicants, faults),
                   ReadRates({model.programs()}, 0, field + ".programs", *ids.programs, faults)};
  double total = 0;
  for (const Role role : kRoles)
    total = std::accumulate(rates[role].begin(), rates[role].end(), total);
  total = CheckTotal(total, applicants.size() + model.programs().size(), field, faults);
  for (const Role role : kRoles) {
    for (double& rate : rates[role]) rate /= total;
  }
  return Scenarios::Single(rates);
}

Scenarios ReadJoint(const v1::JointLeavers& model, const Rosters& ids, Faults& faults) {
  std::vector<Scenario> scenarios;
  double total = 0;
  for (const v1::Scenario& scenario : model.scenarios()) {
    const std::string field = absl::StrCat("leave_model.joint.scenarios[", scenarios.size(), "]");
    if (CheckShare(field + ".probability", "a probability", scenario.probability(), faults)) {
      total += scenario.probability();
    }
    scenarios.push_back(
        {scenario.probability(),
         {ReadAgents(scenario.applicants(), field + ".applicants", *ids.applicants, faults),
          ReadAgents(scenario.programs(), field + ".programs", *ids.programs, faults)}});
  }
  total = CheckTotal(total, scenarios.size(), "leave_model.joint", faults);
  for (Scenario& scenario : scenarios) scenario.probability /= total;
  return Scenarios::Joint(std::move(scenarios));
}

std::optional<RatesByPlace> ReadRatesByPlace(const v1::IndependentLeavers& model,
                                             const GivenRates& applicants, const Roster& ids,
                                             Faults& faults) {
  if (!model.has_by_place()) return std::nullopt;
  const std::string field = "leave_model.independent.by_place";
  const v1::LeavingByPlace& given = model.by_place();
  if (model.default_applicant_probability() != 0) {
    faults.Add(field, "takes the place of default_applicant_probability; give only one of them");
  }
  if (given.choices().empty()) {
    faults.Add(field + ".choices", "needs at least the probability for a first choice");
    return std::nullopt;
  }
  for (int i = 0; i < given.choices_size(); ++i) {
    CheckShare(absl::StrCat(field, ".choices[", i, "]"), "a probability", given.choices(i), faults);
  }
  CheckShare(field + ".unplaced", "a probability", given.unplaced(), faults);
  RatesByPlace rates = {.choices = {given.choices().begin(), given.choices().end()},
                        .applies_to = std::vector(ids.size(), true)};
  rates.unplaced = given.has_unplaced() ? given.unplaced() : rates.choices.back();
  applicants.ForEach([&](std::string_view id, double) {
    if (const std::optional<Agent> applicant = ids.Find(id)) rates.applies_to[*applicant] = false;
  });
  return rates;
}

Scenarios ReadIndependent(const v1::IndependentLeavers& model, const WireRates& outside,
                          const Rosters& ids, Faults& faults) {
  const std::string field = "leave_model.independent";
  CheckShare(field + ".default_applicant_probability", "a probability",
             model.default_applicant_probability(), faults);
  CheckShare(field + ".default_program_probability", "a probability",
             model.default_program_probability(), faults);
  if (model.samples() < 0 || model.samples() > kMaxSamples) {
    faults.Add(field + ".samples",
               absl::StrCat("is ", model.samples(), ", but must be from 0 to ", kMaxSamples));
  }
  CheckShare(field + ".rate_spread", "a spread", model.rate_spread(), faults);
  const GivenRates applicants = {model.applicants(), outside};
  LeaveRates rates = {ReadRates(applicants, model.default_applicant_probability(),
                                field + ".applicants", *ids.applicants, faults),
                      ReadRates({model.programs()}, model.default_program_probability(),
                                field + ".programs", *ids.programs, faults)};
  return Scenarios::Independent(std::move(rates), SampleCountOf(model), model.seed(),
                                model.rate_spread(),
                                ReadRatesByPlace(model, applicants, *ids.applicants, faults));
}

}  // namespace

int32_t SampleCountOf(const v1::IndependentLeavers& model) {
  return model.samples() > 0 ? model.samples() : kDefaultSamples;
}

std::vector<Agent> ReadAgents(const google::protobuf::RepeatedPtrField<std::string>& names,
                              const std::string& field, const Roster& ids, Faults& faults,
                              const IdSet& gone) {
  std::vector<Agent> agents;
  for (int i = 0; i < names.size(); ++i) {
    if (const std::optional<Agent> agent = ids.Find(names[i])) {
      agents.push_back(*agent);
    } else if (!gone.contains(names[i])) {
      faults.Add(absl::StrCat(field, "[", i, "]"), ids.Unknown(names[i]));
    }
  }
  std::ranges::sort(agents);
  agents.erase(std::unique(agents.begin(), agents.end()), agents.end());
  return agents;
}

Scenarios ReadLeaveModel(const v1::LeaveModel& model, const Rosters& ids, Faults& faults,
                         const WireRates& rates) {
  if (model.has_single()) return ReadSingle(model.single(), rates, ids, faults);
  if (model.has_joint()) return ReadJoint(model.joint(), ids, faults);
  if (model.has_independent()) return ReadIndependent(model.independent(), rates, ids, faults);
  return {};
}

SeatsByProgram ReadSeats(const google::protobuf::Map<std::string, int32_t>& seats,
                         const std::string& field, const Roster& ids, Faults& faults,
                         const IdSet& gone) {
  SeatsByProgram result;
  ForEachByKey(seats, [&](std::string_view id, int32_t count) {
    const std::optional<Agent> program = ids.Find(id);
    if (!program && !gone.contains(id)) faults.Add(KeyField(field, id), ids.Unknown(id));
    if (CheckNotNegative(KeyField(field, id), count, faults) && program) result[*program] = count;
  });
  return result;
}

Departures ReadDepartures(const v1::Departures& departures, const std::string& field,
                          const Rosters& ids, Faults& faults, const BySide<IdSet>& gone) {
  const auto read_applicants = [&](const auto& names, const char* subfield) {
    return ReadAgents(names, field + subfield, *ids.applicants, faults, gone.applicants);
  };
  Departures result = {
      read_applicants(departures.applicants(), ".applicants"),
      ReadAgents(departures.programs(), field + ".programs", *ids.programs, faults, gone.programs),
      ReadSeats(departures.capacities(), field + ".capacities", *ids.programs, faults,
                gone.programs),
      read_applicants(departures.settled(), ".settled")};
  std::erase_if(result.settled, [&](Agent applicant) {
    return result.leavers().Include(Role::kApplicant, applicant);
  });
  return result;
}

}  // namespace steadymatch::server
