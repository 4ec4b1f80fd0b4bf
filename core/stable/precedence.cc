#include "steadymatch/core/stable/precedence.h"

#include <algorithm>
#include <utility>

namespace steadymatch {

std::vector<Requirement> PrecedenceFinder::Find(const Rotations& rotations) {
  history_.resize(market_.programs().size());
  const std::vector<Link>& links = market_.applicants().links;
  std::vector<Requirement> requirements;
  std::vector<Rotation> last_required_by(rotations.size(), -1);
  for (Rotation rotation = 0; rotation < rotations.size(); ++rotation) {
    const auto require = [&](Rotation earlier) {
      if (std::exchange(last_required_by[earlier], rotation) != rotation) {
        requirements.push_back({rotation, earlier});
      }
    };
    for (const Step& step : rotations[rotation]) {
      for (Entry skipped = step.from + 1; skipped < step.to; ++skipped) {
        const auto [program, mirror] = links[skipped];
        const std::vector<Turn>& turns = history_[program];
        if (turns.empty() || turns.front().cutoff_before < mirror) continue;
        require(std::ranges::partition_point(turns, [mirror = mirror](const Turn& turn) {
                  return turn.cutoff_after > mirror;
                })->rotation);
      }
    }
    for (const Step& step : rotations[rotation]) {
      const auto [program, mirror] = links[step.from];
      std::vector<Turn>& turns = history_[program];
      if (!turns.empty()) require(turns.back().rotation);
      turns.push_back({.rotation = rotation, .cutoff_before = mirror});
    }
    for (const Step& step : rotations[rotation]) {
      history_[links[step.to].partner].back().cutoff_after = step.cutoff;
    }
  }
  for (const Step& step : rotations.all_steps()) history_[links[step.from].partner].clear();
  return requirements;
}

}  // namespace steadymatch
