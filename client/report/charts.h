// Charts as inline SVG, styled by the page.

#ifndef STEADYMATCH_CLIENT_REPORT_CHARTS_H_
#define STEADYMATCH_CLIENT_REPORT_CHARTS_H_

#include <string>
#include <vector>

#include "steadymatch/client/report/phrases.h"

namespace steadymatch::report {

struct Point {
  double x = 0;
  double y = 0;
  std::string label;
  bool highlighted = false;
};

struct Series {
  // A CSS class.
  std::string style;
  std::vector<Point> points;
};

struct Plot {
  // For readers who cannot see it. Not escaped.
  std::string description;
  std::string x_label;
  std::string y_label;
  bool y_from_zero = false;
  std::vector<Series> series;
};

// Joins each series' points by a line. Those with a label or a highlight get a dot, and all do in a
// short series. Of labels that would overlap, one is drawn.
std::string LineChart(const Plot& plot);

// The last row is set apart, as the unplaced.
std::string BarChart(const std::vector<ChoiceRow>& rows, const std::string& description);

}  // namespace steadymatch::report

#endif  // STEADYMATCH_CLIENT_REPORT_CHARTS_H_
