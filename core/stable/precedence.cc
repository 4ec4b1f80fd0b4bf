#include "steadymatch/core/stable/precedence.h"

#include <algorithm>

#include "absl/base/macros.h"

namespace steadymatch {

std::vector<Requirement> PrecedenceFinder::Find(const Rotations& rotations) {
  history_.resize(market_.programs().size());
  const std::vector<Link>& links = market_.applicants().links;
  std::vector<Requirement> requirements;
  std::vector<Rotation> last_required_by(rotations.size(), -1);
  for (Rotation rotation = 0; rotation < rotations.size(); ++rotation) {
    const auto require = [&](Rotation earlier) {
      ABSL_ASSERT(earlier < rotation);
      if (last_required_by[earlier] == rotation) return;  // One arc is enough.
      last_required_by[earlier] = rotation;
      requirements.push_back({rotation, earlier});
    };

    // Reason 1: the programs that its applicants skip.
    for (const Step& step : rotations[rotation]) {
      for (Entry skipped = step.from + 1; skipped < step.to; ++skipped) {
        const auto [program, mirror] = links[skipped];
        if (const auto earlier = FirstToRefuse(program, mirror)) require(*earlier);
      }
    }

    // Reason 2: the programs that they leave. The one who leaves was the cut-off.
    for (const Step& step : rotations[rotation]) {
      const auto [program, mirror] = links[step.from];
      std::vector<CutoffChange>& changes = history_[program];
      if (!changes.empty()) require(changes.back().rotation);
      changes.push_back({.rotation = rotation, .before = mirror});
    }

    // They go to those same programs, and each step knows its new program's cut-off.
    for (const Step& step : rotations[rotation]) {
      CutoffChange& change = history_[links[step.to].partner].back();
      change.after = step.cutoff_entry;
      ABSL_ASSERT(change.rotation == rotation && change.after < change.before);
    }
  }
  for (const Step& step : rotations.all_steps()) history_[links[step.from].partner].clear();
  return requirements;
}

std::optional<Rotation> PrecedenceFinder::FirstToRefuse(Agent program, Entry entry) const {
  const std::vector<CutoffChange>& changes = history_[program];
  if (changes.empty() || changes.front().before < entry) return std::nullopt;
  const auto first = std::ranges::partition_point(
      changes, [&](const CutoffChange& change) { return change.after > entry; });
  ABSL_ASSERT(first != changes.end());  // She would not skip a program that still wants her.
  return first->rotation;
}

}  // namespace steadymatch
