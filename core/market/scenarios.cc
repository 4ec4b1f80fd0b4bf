#include "steadymatch/core/market/scenarios.h"

#include <algorithm>
#include <utility>

namespace steadymatch {
namespace {

std::vector<Agent> DrawLeavers(const std::vector<double>& rates, uint64_t key) {
  std::vector<Agent> leavers;
  for (Agent agent = 0; agent < std::ssize(rates); ++agent) {
    if (ToUnitInterval(Scramble(key + agent)) < rates[agent]) leavers.push_back(agent);
  }
  return leavers;
}

}  // namespace

Scenarios Scenarios::Single(const LeaveRates& rates) {
  Scenarios result;
  for (const Role role : kRoles) {
    for (Agent agent = 0; agent < std::ssize(rates[role]); ++agent) {
      if (rates[role][agent] > 0) result.singles_.push_back({{role, agent}, rates[role][agent]});
    }
  }
  return result;
}

Scenarios Scenarios::Joint(std::vector<Scenario> scenarios) {
  Scenarios result;
  result.joint_ = std::move(scenarios);
  std::erase_if(result.joint_, [](const Scenario& scenario) {
    return scenario.probability == 0 || scenario.leavers.empty();
  });
  return result;
}

Scenarios Scenarios::Independent(LeaveRates rates, int32_t samples, uint64_t seed) {
  const auto may_leave = [](double rate) { return rate > 0; };
  Scenarios result;
  if (std::ranges::any_of(rates.applicants, may_leave) ||
      std::ranges::any_of(rates.programs, may_leave)) {
    result.rates_ = std::move(rates);
    result.samples_ = samples;
    result.seed_ = seed;
  }
  return result;
}

double Scenarios::probability(int64_t index) const {
  if (sampled()) return 1.0 / samples_;
  return joint_.empty() ? singles_[index].probability : joint_[index].probability;
}

double Scenarios::nobody_leaves() const {
  if (sampled()) return 0;
  double rest = 1;
  for (int64_t index = 0; index < size(); ++index) rest -= probability(index);
  return std::max(rest, 0.0);
}

Departures Scenarios::Leavers(int64_t index) const {
  if (sampled()) {
    const uint64_t draw = Scramble(seed_) + 2 * (first_draw_ + index);
    return {.applicants = DrawLeavers(rates_.applicants, Scramble(draw)),
            .programs = DrawLeavers(rates_.programs, Scramble(draw + 1))};
  }
  if (!joint_.empty()) return joint_[index].leavers;
  const Leaver leaver = singles_[index].leaver;
  return leaver.role == Role::kApplicant ? Departures{.applicants = {leaver.agent}}
                                         : Departures{.programs = {leaver.agent}};
}

std::optional<Leaver> Scenarios::SoleLeaver(int64_t index) const {
  if (sampled()) return std::nullopt;
  return joint_.empty() ? singles_[index].leaver : joint_[index].leavers.SoleLeaver();
}

Scenarios Scenarios::Fresh() const {
  Scenarios fresh = *this;
  fresh.first_draw_ += samples_;
  return fresh;
}

LeaveRates Scenarios::Rates(Agent applicants, Agent programs) const {
  if (sampled()) return rates_;
  LeaveRates rates{std::vector<double>(applicants), std::vector<double>(programs)};
  for (const auto& [leaver, probability] : singles_) rates[leaver.role][leaver.agent] = probability;
  for (const auto& [probability, leavers] : joint_) {
    for (const Agent applicant : leavers.applicants) rates.applicants[applicant] += probability;
    for (const Agent program : leavers.programs) rates.programs[program] += probability;
  }
  return rates;
}

size_t Scenarios::MemoryBytes() const {
  size_t bytes = BytesOf(singles_, joint_, rates_.applicants, rates_.programs);
  for (const Scenario& scenario : joint_) {
    bytes += BytesOf(scenario.leavers.applicants, scenario.leavers.programs);
  }
  return bytes;
}

}  // namespace steadymatch
