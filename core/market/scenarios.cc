#include "steadymatch/core/market/scenarios.h"

#include <algorithm>
#include <utility>

#include "absl/base/macros.h"

namespace steadymatch {
namespace {

// Far more draws than a model has samples, so that streams do not overlap.
constexpr int64_t kDrawsPerStream = int64_t{1} << 32;

std::vector<Agent> DrawLeavers(const std::vector<double>& rates, double factor, uint64_t key) {
  std::vector<Agent> leavers;
  for (Agent agent = 0; agent < std::ssize(rates); ++agent) {
    if (ToUnitInterval(Scramble(key + agent)) < factor * rates[agent]) leavers.push_back(agent);
  }
  return leavers;
}

// The mean of a probability that is scaled by a uniform factor, and cannot pass 1.
double MeanRate(double rate, double spread) {
  const double excess = rate * (1 + spread) - 1;
  return excess <= 0 ? rate : rate - excess * excess / (4 * rate * spread);
}

}  // namespace

Scenarios Scenarios::Single(const LeaveRates& rates) {
  std::vector<SingleScenario> singles;
  const auto may_leave = [](double rate) { return rate > 0; };
  singles.reserve(std::ranges::count_if(rates.applicants, may_leave) +
                  std::ranges::count_if(rates.programs, may_leave));
  for (const Role role : kRoles) {
    for (Agent agent = 0; agent < std::ssize(rates[role]); ++agent) {
      if (may_leave(rates[role][agent])) singles.push_back({{role, agent}, rates[role][agent]});
    }
  }
  Scenarios result;
  result.SetSingles(std::move(singles));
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

Scenarios Scenarios::Independent(LeaveRates rates, int32_t samples, uint64_t seed, double spread,
                                 std::optional<RatesByPlace> by_place) {
  const auto may_leave = [](double rate) { return rate > 0; };
  Scenarios result;
  if (by_place || std::ranges::any_of(rates.applicants, may_leave) ||
      std::ranges::any_of(rates.programs, may_leave)) {
    result.rates_ = std::move(rates);
    result.samples_ = samples;
    result.seed_ = seed;
    result.spread_ = spread;
    result.by_place_ = std::move(by_place);
  }
  return result;
}

Scenarios Scenarios::Given(const Market& market, const Matching& matching) const {
  Scenarios result = *this;
  if (!by_place_) return result;
  for (Agent applicant = 0; applicant < std::ssize(matching); ++applicant) {
    if (!by_place_->applies_to[applicant]) continue;
    const Entry place = matching[applicant];
    const int32_t rank = place == kUnplaced ? 0 : market.applicants().rank[place];
    const bool is_unlisted = rank > 0 && market.ChoiceAt(applicant, rank) == kUnlistedChoice;
    result.rates_.applicants[applicant] =
        is_unlisted ? by_place_->choices.back() : by_place_->At(rank);
  }
  result.by_place_.reset();
  return result;
}

Scenarios Scenarios::Seasons(int32_t count, int32_t stream) const {
  const int64_t first_draw = (stream + 1) * kDrawsPerStream;
  if (sampled()) {
    Scenarios result = *this;
    result.samples_ = count;
    result.first_draw_ = first_draw;
    return result;
  }
  std::vector<double> so_far;
  so_far.reserve(size());
  for (int64_t index = 0; index < size(); ++index) {
    so_far.push_back(probability(index) + (index == 0 ? 0 : so_far.back()));
  }
  Scenarios result;
  for (int64_t draw = first_draw; draw < first_draw + count; ++draw) {
    const int64_t index =
        std::ranges::upper_bound(so_far, ToUnitInterval(Scramble(draw))) - so_far.begin();
    result.joint_.push_back({1.0 / count, index < size() ? Leavers(index) : Departures()});
  }
  return result;
}

Scenarios Scenarios::Halved() const {
  Scenarios result = *this;
  std::vector singles(singles_.all().begin(), singles_.all().end());
  for (SingleScenario& scenario : singles) scenario.probability /= 2;
  result.SetSingles(std::move(singles));
  for (Scenario& scenario : result.joint_) scenario.probability /= 2;
  for (const Role role : kRoles) {
    for (double& rate : result.rates_[role]) rate /= 2;
  }
  if (result.by_place_) {
    for (double& rate : result.by_place_->choices) rate /= 2;
    result.by_place_->unplaced /= 2;
  }
  return result;
}

double Scenarios::probability(int64_t index) const {
  if (sampled()) return 1.0 / samples_;
  return joint_.empty() ? singles_.all()[index].probability : joint_[index].probability;
}

double Scenarios::nobody_leaves() const {
  if (sampled()) return 0;
  double rest = 1;
  for (int64_t index = 0; index < size(); ++index) rest -= probability(index);
  return std::max(rest, 0.0);
}

Departures Scenarios::Leavers(int64_t index) const {
  if (sampled()) {
    ABSL_ASSERT(!follows_places());
    const uint64_t draw = Scramble(seed_) + 2 * (first_draw_ + index);
    // The number before the first applicant's.
    const double factor = 1 + spread_ * (2 * ToUnitInterval(Scramble(Scramble(draw) - 1)) - 1);
    return {.applicants = DrawLeavers(rates_.applicants, factor, Scramble(draw)),
            .programs = DrawLeavers(rates_.programs, factor, Scramble(draw + 1))};
  }
  if (!joint_.empty()) return joint_[index].leavers;
  const Leaver leaver = singles_.all()[index].leaver;
  return leaver.role == Role::kApplicant ? Departures{.applicants = {leaver.agent}}
                                         : Departures{.programs = {leaver.agent}};
}

std::optional<Leaver> Scenarios::SoleLeaver(int64_t index) const {
  if (sampled()) return std::nullopt;
  return joint_.empty() ? singles_.all()[index].leaver : joint_[index].leavers.SoleLeaver();
}

bool Scenarios::MayLeave(Role role) const {
  return (role == Role::kApplicant && follows_places()) ||
         std::ranges::any_of(rates_[role], [](double rate) { return rate > 0; }) ||
         std::ranges::any_of(singles_.all(),
                             [&](const SingleScenario& one) { return one.leaver.role == role; }) ||
         std::ranges::any_of(
             joint_, [&](const Scenario& one) { return !one.leavers.leavers()[role].empty(); });
}

Scenarios Scenarios::Fresh() const {
  Scenarios fresh = *this;
  fresh.first_draw_ += samples_;
  return fresh;
}

LeaveRates Scenarios::Rates(Agent applicants, Agent programs) const {
  if (sampled()) {
    ABSL_ASSERT(!follows_places());
    LeaveRates means = rates_;
    for (const Role role : kRoles) {
      for (double& rate : means[role]) rate = MeanRate(rate, spread_);
    }
    return means;
  }
  LeaveRates rates{std::vector<double>(applicants), std::vector<double>(programs)};
  for (const auto& [leaver, probability] : singles_.all())
    rates[leaver.role][leaver.agent] = probability;
  for (const auto& [probability, leavers] : joint_) {
    for (const Agent applicant : leavers.applicants) rates.applicants[applicant] += probability;
    for (const Agent program : leavers.programs) rates.programs[program] += probability;
  }
  return rates;
}

size_t Scenarios::MemoryBytes() const {
  size_t bytes = singles_.all().size_bytes() + BytesOf(joint_, rates_.applicants, rates_.programs);
  for (const Scenario& scenario : joint_) {
    bytes += BytesOf(scenario.leavers.applicants, scenario.leavers.programs);
  }
  return bytes;
}

}  // namespace steadymatch
