#include "steadymatch/client/report/frontier_charts.h"

#include <algorithm>
#include <set>

#include "steadymatch/client/report/charts.h"
#include "steadymatch/client/report/findings.h"

namespace steadymatch::report {
namespace {

constexpr int kMaxNamed = 8;
constexpr int kMaxDrawn = 200;

// Up to `limit` of the indices below `count`, evenly spread from the first to the last.
std::set<int> Spread(int count, int limit) {
  std::set<int> indices;
  for (int64_t i = 0; i < limit && count > 0; ++i) indices.insert(i * (count - 1) / (limit - 1));
  return indices;
}

double ObjectiveAt(const v1::FrontierSegment& segment, double nu) {
  return nu * segment.expected_cost() + (1 - nu) * segment.expected_regret();
}

// Adds the point of the report's own `nu` to points in rising `nu`.
void InsertChosen(const v1::Score& score, bool highlighted, std::vector<Point>& points) {
  points.insert(std::ranges::upper_bound(points, score.nu(), {}, &Point::x),
                {.x = score.nu(), .y = score.objective(), .highlighted = highlighted});
}

}  // namespace

std::map<int, std::string> NamedSegments(const Results& results) {
  std::set<int> indices = Spread(results.frontier.segments_size(), kMaxNamed);
  if (!indices.empty()) indices.insert(ChosenSegment(results));
  std::map<int, std::string> names;
  char letter = 'A';
  for (const int index : indices) names[index] = letter++;
  return names;
}

std::string TradeOffChart(const Results& results) {
  Plot plot{.description = "Expected regret against expected cost for the best matchings",
            .x_label = "Expected cost",
            .y_label = "Expected regret"};
  const auto& segments = results.frontier.segments();
  // Beside the relaxed matchings, several stable ones would shrink to one dot.
  if (segments.size() == 1) {
    Series& relaxed = plot.series.emplace_back(Series{.style = "relaxed"});
    for (const v1::FrontierSegment& segment : results.relaxed_frontier.segments()) {
      relaxed.points.push_back({segment.expected_cost(), segment.expected_regret()});
    }
    if (results.relaxed) {
      const v1::Score& score = results.relaxed->score();
      relaxed.points.push_back({score.expected_cost(), score.expected_regret()});
    }
    std::ranges::sort(relaxed.points, {}, &Point::x);
  }
  std::map<int, std::string> drawn = NamedSegments(results);
  for (const int index : Spread(segments.size(), kMaxDrawn)) drawn.try_emplace(index);
  const int chosen = ChosenSegment(results);
  Series& stable = plot.series.emplace_back(Series{.style = "stable"});
  for (const auto& [index, name] : drawn) {
    stable.points.push_back({segments[index].expected_cost(), segments[index].expected_regret(),
                             name, index == chosen});
  }
  return LineChart(plot);
}

std::string ObjectiveChart(const Results& results) {
  Series relaxed{.style = "relaxed"};
  for (const v1::PriceOfStability& price : results.relaxed_frontier.prices()) {
    relaxed.points.push_back({price.nu(), price.relaxed_objective()});
  }
  if (results.relaxed) InsertChosen(results.relaxed->score(), false, relaxed.points);

  Series stable{.style = "stable"};
  const auto& segments = results.frontier.segments();
  for (const int index : Spread(segments.size(), kMaxDrawn)) {
    const v1::FrontierSegment& segment = segments[index];
    if (index == 0) stable.points.push_back({0, ObjectiveAt(segment, 0)});
    stable.points.push_back({segment.nu_max(), ObjectiveAt(segment, segment.nu_max())});
  }
  InsertChosen(results.robust.score(), true, stable.points);
  return LineChart({.description = "The least objective for each weight",
                    .x_label = "Weight ν",
                    .y_label = "Objective",
                    .y_from_zero = true,
                    .series = {relaxed, stable}});
}

}  // namespace steadymatch::report
