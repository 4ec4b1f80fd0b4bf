#include "steadymatch/core/mechanism/recent_forecasts.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "steadymatch/core/base/status_macros.h"

namespace steadymatch {

absl::StatusOr<std::shared_ptr<const Forecast>> RecentForecasts::FindOrCreate(
    const Scenarios& model, RegretReference reference, Work& work) {
  // Most models are their own key, and finding one should not copy it.
  std::optional<Scenarios> resolved;
  if (model.follows_places()) resolved = ScenariosOfObjective(prepared_, model);
  const Scenarios& scenarios = resolved ? *resolved : model;
  if (std::shared_ptr<const Forecast> known = Find(scenarios, reference)) return known;
  ASSIGN_OR_RETURN(Forecast made, Forecast::Create(prepared_, scenarios, reference, work));
  auto forecast = std::make_shared<const Forecast>(std::move(made));
  const std::lock_guard lock(mutex_);
  kept_.push_front({forecast, forecast->MemoryBytes()});
  if (kept_.size() > kMostKept) kept_.pop_back();
  return forecast;
}

std::shared_ptr<const Forecast> RecentForecasts::Find(const Scenarios& scenarios,
                                                      RegretReference reference) {
  const std::lock_guard lock(mutex_);
  const auto found = std::ranges::find_if(kept_, [&](const Kept& known) {
    return known.forecast->reference() == reference && known.forecast->scenarios() == scenarios;
  });
  if (found == kept_.end()) return nullptr;
  kept_.splice(kept_.begin(), kept_, found);
  return found->forecast;
}

size_t RecentForecasts::MemoryBytes() const {
  size_t bytes = 0;
  const std::lock_guard lock(mutex_);
  for (const Kept& known : kept_) bytes += known.bytes;
  return bytes;
}

}  // namespace steadymatch
