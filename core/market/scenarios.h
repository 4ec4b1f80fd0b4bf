// A leave model as a numbered list of scenarios, each a set of leavers with a probability. What
// remains to 1 belongs to the scenario in which nobody leaves, which is not in the list.

#ifndef STEADYMATCH_CORE_MARKET_SCENARIOS_H_
#define STEADYMATCH_CORE_MARKET_SCENARIOS_H_

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "steadymatch/core/market/departures.h"
#include "steadymatch/core/market/market.h"

namespace steadymatch {

// For an independent model that does not say.
inline constexpr int32_t kDefaultSamples = 200;

// A probability for each agent.
using LeaveRates = BySide<std::vector<double>>;

struct Scenario {
  double probability = 0;
  Departures leavers;  // Without capacity changes.

  bool operator==(const Scenario&) const = default;
};

// Leave probabilities that follow an applicant's published place.
struct RatesByPlace {
  // `choice` is from 1, or 0 for no place.
  double At(int32_t choice) const {
    return choice == 0 ? unplaced : choices[std::min<size_t>(choice, choices.size()) - 1];
  }
  bool operator==(const RatesByPlace&) const = default;

  std::vector<double> choices;  // Not empty. The last holds for all later choices.
  double unplaced = 0;
  std::vector<bool> applies_to;  // By applicant. The others have probabilities of their own.
};

class Scenarios {
 public:
  // Nobody leaves.
  Scenarios() = default;

  // For both, the probabilities must add up to at most 1, but for rounding.
  static Scenarios Single(const LeaveRates& rates);
  static Scenarios Joint(std::vector<Scenario> scenarios);

  // Equally likely draws, in which each agent leaves with its own probability. Each draw first
  // scales all probabilities by one factor, uniform from 1 - `spread` to 1 + `spread`.
  static Scenarios Independent(LeaveRates rates, int32_t samples, uint64_t seed, double spread = 0,
                               std::optional<RatesByPlace> by_place = std::nullopt);

  // The model once `matching` is published. Leavers() and Rates() REQUIRE that no rate still
  // follows a place. Every matching gets the same random numbers, so matchings can be compared
  // closely.
  Scenarios Given(const Market& market, const Matching& matching) const;
  bool follows_places() const { return by_place_.has_value(); }

  // `count` equally likely draws from a model of any form. Those of different streams are
  // independent of each other, and of a sampled model's own draws.
  Scenarios Seasons(int32_t count, int32_t stream) const;
  // The same model with every probability halved.
  Scenarios Halved() const;

  int64_t size() const { return std::ssize(singles_.all()) + std::ssize(joint_) + samples_; }
  double probability(int64_t index) const;
  double nobody_leaves() const;
  Departures Leavers(int64_t index) const;
  // Set if the scenario is known to have one leaver without drawing it.
  std::optional<Leaver> SoleLeaver(int64_t index) const;

  // Whether anyone of that side may.
  bool MayLeave(Role role) const;

  bool sampled() const { return samples_ > 0; }
  double spread() const { return spread_; }
  // For a sampled model: as many draws again, independent of these.
  Scenarios Fresh() const;

  // Each agent's probability of leaving; for a sampled model the true one.
  LeaveRates Rates(Agent applicants, Agent programs) const;

  size_t MemoryBytes() const;
  bool operator==(const Scenarios&) const = default;

 private:
  struct SingleScenario {
    Leaver leaver;
    double probability;

    bool operator==(const SingleScenario&) const = default;
  };

  // As many as there are agents, so copies of a model share them.
  struct Singles {
    std::span<const SingleScenario> all() const {
      return list ? std::span(*list) : std::span<const SingleScenario>();
    }
    bool operator==(const Singles& other) const {
      return list == other.list || std::ranges::equal(all(), other.all());
    }

    std::shared_ptr<const std::vector<SingleScenario>> list;
  };

  void SetSingles(std::vector<SingleScenario> singles) {
    singles_.list = std::make_shared<const std::vector<SingleScenario>>(std::move(singles));
  }

  // At most one of the three forms is in use.
  Singles singles_;
  std::vector<Scenario> joint_;
  LeaveRates rates_;
  int32_t samples_ = 0;
  int64_t first_draw_ = 0;
  uint64_t seed_ = 0;
  double spread_ = 0;
  std::optional<RatesByPlace> by_place_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MARKET_SCENARIOS_H_
