#include "steadymatch/client/report/charts.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"

namespace steadymatch::report {
namespace {

// A range of values with round ends, and round ticks between them.
class Axis {
 public:
  Axis(std::vector<double> values, int wanted_ticks) {
    if (values.empty()) values.push_back(0);
    auto [low, high] = std::ranges::minmax(values);
    if (high - low <= 1e-12 * std::abs(high)) high = low + std::max(1.0, std::abs(low) / 10);
    const double rough_step = (high - low) / wanted_ticks;
    const double power = std::pow(10, std::floor(std::log10(rough_step)));
    for (const double factor : {10, 5, 2, 1}) {
      if (factor * power >= rough_step * (1 - 1e-9)) step_ = factor * power;
    }
    first_ = std::floor(low / step_ + 1e-9);
    steps_ = std::max(1, static_cast<int>(std::ceil(high / step_ - 1e-9) - first_));
  }

  int steps() const { return steps_; }
  std::string Label(int tick) const {
    return Fixed((first_ + tick) * step_, std::max(0.0, std::ceil(-std::log10(step_))));
  }
  // From 0 at the first tick to 1 at the last.
  double Share(double value) const { return (value / step_ - first_) / steps_; }

 private:
  double step_ = 1;
  double first_ = 0;  // In steps.
  int steps_ = 1;
};

std::string OpenSvg(double width, double height, const std::string& description) {
  return absl::StrFormat(R"(<svg viewBox="0 0 %g %g" role="img" aria-label="%s">)", width, height,
                         description);
}

std::string SvgText(double x, double y, const char* style, const std::string& text) {
  return absl::StrFormat(R"(<text x="%.1f" y="%.1f" class="%s">%s</text>)", x, y, style,
                         absl::StrReplaceAll(text, {{"&", "&amp;"}, {"<", "&lt;"}}));
}

std::string GridLine(double x1, double y1, double x2, double y2) {
  return absl::StrFormat(R"(<path class="grid" d="M%.1f %.1fL%.1f %.1f"/>)", x1, y1, x2, y2);
}

// The points are in the picture's coordinates.
std::string DrawSeries(Series series) {
  std::string svg = absl::StrCat("<g class=\"", series.style, "\"><polyline points=\"");
  for (const Point& point : series.points) {
    absl::StrAppendFormat(&svg, "%.1f,%.1f ", point.x, point.y);
  }
  svg += "\"/>";
  // A highlighted point is drawn on top, and keeps its label where two would overlap.
  std::ranges::partition(series.points, std::not_fn(&Point::highlighted));
  for (auto point = series.points.begin(); point != series.points.end(); ++point) {
    if (point->highlighted || !point->label.empty() || series.points.size() <= 12) {
      absl::StrAppendFormat(&svg, R"(<circle cx="%.1f" cy="%.1f" %s/>)", point->x, point->y,
                            point->highlighted ? R"(r="6" class="chosen")" : R"(r="3.2")");
    }
    const bool crowded = std::any_of(point + 1, series.points.end(), [&](const Point& other) {
      return !other.label.empty() && std::hypot(other.x - point->x, other.y - point->y) < 13;
    });
    if (!point->label.empty() && !crowded) {
      svg += SvgText(point->x + 7, point->y - 7, "name", point->label);
    }
  }
  return svg + "</g>";
}

}  // namespace

std::string LineChart(const Plot& plot) {
  constexpr double kWidth = 420, kHeight = 270, kTop = 34, kBottom = 226, kRight = 388;
  std::vector<double> xs, ys;
  if (plot.y_from_zero) ys.push_back(0);
  for (const Series& series : plot.series) {
    for (const Point& point : series.points) {
      xs.push_back(point.x);
      ys.push_back(point.y);
    }
  }
  const bool long_x_labels = std::ranges::any_of(xs, [](double x) { return x >= 1e5; });
  const Axis x_axis(xs, long_x_labels ? 3 : 5);
  const Axis y_axis(ys, 5);
  size_t widest_label = x_axis.Label(0).size() / 2;
  for (int tick = 0; tick <= y_axis.steps(); ++tick) {
    widest_label = std::max(widest_label, y_axis.Label(tick).size());
  }
  const double left = 12 + 6.6 * widest_label;
  const auto x_at = [&](double share) { return left + share * (kRight - left); };
  const auto y_at = [&](double share) { return kBottom - share * (kBottom - kTop); };

  std::string svg = OpenSvg(kWidth, kHeight, plot.description);
  for (int tick = 0; tick <= y_axis.steps(); ++tick) {
    const double y = y_at(1.0 * tick / y_axis.steps());
    svg += GridLine(left, y, kRight, y) + SvgText(left - 8, y + 4, "end", y_axis.Label(tick));
  }
  for (int tick = 0; tick <= x_axis.steps(); ++tick) {
    const double x = x_at(1.0 * tick / x_axis.steps());
    svg += GridLine(x, kTop, x, kBottom) + SvgText(x, kBottom + 18, "middle", x_axis.Label(tick));
  }
  svg += SvgText(0, 12, "axis", plot.y_label);
  svg += SvgText(x_at(0.5), kHeight - 5, "axis middle", plot.x_label);

  for (Series series : plot.series) {
    for (Point& point : series.points) {
      point.x = x_at(x_axis.Share(point.x));
      point.y = y_at(y_axis.Share(point.y));
    }
    svg += DrawSeries(std::move(series));
  }
  return svg + "</svg>";
}

std::string BarChart(const std::vector<ChoiceRow>& rows, const std::string& description) {
  constexpr double kWidth = 860, kRowHeight = 25, kLeft = 100, kLongestBar = 630;
  int64_t total = 0;
  int64_t largest = 1;
  for (const ChoiceRow& row : rows) {
    total += row.count;
    largest = std::max(largest, row.count);
  }
  std::string svg = OpenSvg(kWidth, kRowHeight * rows.size(), description);
  double y = 0;
  for (const ChoiceRow& row : rows) {
    const double length = kLongestBar * row.count / largest;
    absl::StrAppendFormat(&svg,
                          R"(<rect x="%g" y="%g" width="%.1f" height="18" rx="2" class="%s"/>)",
                          kLeft, y + 3, length, &row == &rows.back() ? "unplaced" : "placed");
    svg += SvgText(kLeft - 10, y + 16.5, "axis end", row.label);
    svg += SvgText(kLeft + length + 8, y + 16.5, "axis",
                   absl::StrCat(Count(row.count), " (", Percent(row.count, total), ")"));
    y += kRowHeight;
  }
  return svg + "</svg>";
}

}  // namespace steadymatch::report
