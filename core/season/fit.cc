#include "steadymatch/core/season/fit.h"

#include <algorithm>
#include <cmath>

namespace steadymatch {
namespace {

// A class is thin unless, at the overall rate, this many would leave it and as many would stay.
constexpr double kLeastExpected = 10;

SeasonCounts SumOf(std::span<const SeasonCounts> seasons) {
  SeasonCounts sum;
  for (const SeasonCounts& season : seasons) {
    sum.by_choice.resize(std::max(sum.by_choice.size(), season.by_choice.size()));
    for (size_t i = 0; i < season.by_choice.size(); ++i) sum.by_choice[i] += season.by_choice[i];
    sum.unlisted += season.unlisted;
    sum.unplaced += season.unplaced;
    sum.programs += season.programs;
  }
  return sum;
}

LeaveCount AllApplicantsOf(const SeasonCounts& counts) {
  LeaveCount all = counts.unplaced;
  all += counts.unlisted;
  for (const LeaveCount& count : counts.by_choice) all += count;
  return all;
}

// Unlisted places count as the choice after the last, and the unplaced come after those. A class
// takes places until it is not thin, and a thin one at the end joins the one before it.
std::vector<LeaveClass> PooledClasses(const SeasonCounts& counts) {
  const double overall = AllApplicantsOf(counts).rate();
  const auto is_thin = [&](const LeaveCount& count) {
    return count.agents * std::min(overall, 1 - overall) < kLeastExpected;
  };
  std::vector<LeaveClass> classes = {{.first_choice = 1}};
  std::vector<LeaveCount> places = counts.by_choice;
  if (counts.unlisted.agents > 0) places.push_back(counts.unlisted);
  for (int32_t choice = 1; choice <= std::ssize(places); ++choice) {
    if (!is_thin(classes.back().rate.count)) classes.push_back({.first_choice = choice});
    classes.back().rate.count += places[choice - 1];
  }
  if (classes.size() > 1 && is_thin(classes.back().rate.count)) {
    const LeaveCount rest = classes.back().rate.count;
    classes.pop_back();
    classes.back().rate.count += rest;
  }
  if (!is_thin(counts.unplaced) && !is_thin(classes.back().rate.count)) classes.emplace_back();
  classes.back().has_unplaced = true;
  classes.back().rate.count += counts.unplaced;
  for (LeaveClass& pooled : classes) pooled.rate = FittedRate::Of(pooled.rate.count);
  return classes;
}

// How many would have left in this season at the fitted rates.
double ExpectedLeavers(const SeasonCounts& season, const std::vector<LeaveClass>& classes) {
  double expected = season.unplaced.agents * classes.back().rate.count.rate();
  size_t own = 0;
  for (int32_t choice = 1; choice <= std::ssize(season.by_choice); ++choice) {
    if (own + 1 < classes.size() && classes[own + 1].first_choice == choice) ++own;
    expected += season.by_choice[choice - 1].agents * classes[own].rate.count.rate();
  }
  while (own + 1 < classes.size() && classes[own + 1].first_choice > 0) ++own;
  return expected + season.unlisted.agents * classes[own].rate.count.rate();
}

// Each season's factor is its leavers over those expected. What the factors vary by, less what
// chance explains, is the variance between seasons (the method of moments).
double SpreadOf(std::span<const SeasonCounts> seasons, const std::vector<LeaveClass>& classes,
                const LeaveCount& all) {
  if (all.leavers == 0) return 0;
  const double stays = 1 - all.rate();
  double squares = 0;
  double by_chance = 0;
  int counted = 0;
  for (const SeasonCounts& season : seasons) {
    const double expected = ExpectedLeavers(season, classes);
    if (expected == 0) continue;
    const double gap = AllApplicantsOf(season).leavers / expected - 1;
    squares += gap * gap;
    by_chance += stays / expected;
    ++counted;
  }
  const double between =
      counted < 2 ? 0 : std::max(squares / (counted - 1) - by_chance / counted, 0.0);
  const double of_the_mean = between / counted + stays / all.leavers;
  // A uniform factor's variance is a third of its spread squared.
  return std::min(std::sqrt(3 * (between + of_the_mean)), 1.0);
}

}  // namespace

SeasonCounts CountLeavers(const Round& round, const Matching& published, const LeaverSet& leavers) {
  const Market& market = round.market();
  SeasonCounts counts;
  for (Agent applicant = 0; applicant < market.applicants().size(); ++applicant) {
    if (round.HasLeft(Role::kApplicant, applicant)) continue;
    const LeaveCount hers = {1, leavers.Include(Role::kApplicant, applicant) ? 1 : 0};
    if (published[applicant] == kUnplaced) {
      counts.unplaced += hers;
      continue;
    }
    const size_t choice =
        market.ChoiceAt(applicant, market.applicants().rank[published[applicant]]);
    if (choice == kUnlistedChoice) {
      counts.unlisted += hers;
      continue;
    }
    counts.by_choice.resize(std::max(counts.by_choice.size(), choice));
    counts.by_choice[choice - 1] += hers;
  }
  for (Agent program = 0; program < market.programs().size(); ++program) {
    if (round.HasLeft(Role::kProgram, program)) continue;
    counts.programs += {1, leavers.Include(Role::kProgram, program) ? 1 : 0};
  }
  return counts;
}

FittedRate FittedRate::Of(LeaveCount count) {
  if (count.agents == 0) return {};
  constexpr double kZ = 1.96;
  const auto agents = static_cast<double>(count.agents);
  const double centre = count.leavers + kZ * kZ / 2;
  const double reach = kZ * std::sqrt(count.leavers * (1 - count.rate()) + kZ * kZ / 4);
  return {count, std::max((centre - reach) / (agents + kZ * kZ), 0.0),
          std::min((centre + reach) / (agents + kZ * kZ), 1.0)};
}

LeaveFit FitLeaveModel(std::span<const SeasonCounts> seasons) {
  const SeasonCounts sum = SumOf(seasons);
  LeaveFit fit = {PooledClasses(sum), FittedRate::Of(sum.programs)};
  fit.spread = SpreadOf(seasons, fit.classes, AllApplicantsOf(sum));
  return fit;
}

}  // namespace steadymatch
