// FitLeaveModel.

#include "steadymatch/core/season/fit.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/misfit.h"
#include "steadymatch/server/engine/write/write_results.h"

namespace steadymatch::server {
namespace {

double ToFourDecimals(double value) { return std::round(value * 1e4) / 1e4; }

v1::LeaveRate WriteRate(const FittedRate& rate) {
  v1::LeaveRate written;
  written.set_agent_count(rate.count.agents);
  written.set_leaver_count(rate.count.leavers);
  written.set_probability(rate.count.rate());
  written.set_low(rate.low);
  written.set_high(rate.high);
  return written;
}

void WriteClasses(const std::vector<LeaveClass>& classes, v1::LeaveModelFit& response) {
  for (size_t i = 0; i < classes.size(); ++i) {
    v1::LeaveClass& written = *response.add_classes();
    written.set_first_choice(classes[i].first_choice);
    if (i + 1 < classes.size())
      written.set_last_choice(std::max(classes[i + 1].first_choice - 1, 0));
    written.set_unplaced(classes[i].has_unplaced);
    *written.mutable_rate() = WriteRate(classes[i].rate);
  }
}

v1::IndependentLeavers WriteModel(const LeaveFit& fit) {
  v1::IndependentLeavers model;
  model.set_default_program_probability(ToFourDecimals(fit.programs.count.rate()));
  model.set_rate_spread(ToFourDecimals(fit.spread));
  if (fit.classes.size() == 1) {
    model.set_default_applicant_probability(ToFourDecimals(fit.classes[0].rate.count.rate()));
    return model;
  }
  v1::LeavingByPlace& by_place = *model.mutable_by_place();
  for (const LeaveClass& pooled : fit.classes) {
    const double rate = ToFourDecimals(pooled.rate.count.rate());
    if (pooled.has_unplaced) by_place.set_unplaced(rate);
    if (pooled.first_choice == 0) continue;
    while (by_place.choices_size() + 1 < pooled.first_choice) {
      by_place.add_choices(*by_place.choices().rbegin());
    }
    by_place.add_choices(rate);
  }
  return model;
}

}  // namespace

absl::StatusOr<CountedSeason> CountSeason(const LoadedMarket& loaded,
                                          const LoadedMatching& published,
                                          const v1::Departures& departures) {
  const Market& market = loaded.market();
  Faults faults;
  const Departures later = ReadDepartures(departures, "departures", RostersOf(market), faults);
  RETURN_IF_ERROR(faults.ToStatus());
  const Round round(market, published.departures);
  CountedSeason season = {CountLeavers(round, published.matching, later.leavers()),
                          std::ssize(published.departures.applicants)};
  WarnOfMisfit(published, Reliance::kSameOptions, season.warnings);
  return season;
}

absl::StatusOr<v1::LeaveModelFit> FitLeaveModel(const std::vector<CountedSeason>& seasons) {
  std::vector<SeasonCounts> counts;
  int64_t left_already = 0;
  for (const CountedSeason& season : seasons) {
    counts.push_back(season.counts);
    left_already += season.left_already;
  }
  const LeaveFit fit = steadymatch::FitLeaveModel(counts);
  if (fit.classes[0].rate.count.agents == 0) {
    return InvalidField("seasons", "give at least one season that has applicants");
  }
  const auto has_leavers = [](const LeaveClass& pooled) { return pooled.rate.count.leavers > 0; };
  if (left_already > 0 && std::ranges::none_of(fit.classes, has_leavers)) {
    return InvalidField("seasons",
                        "all the leavers are gone from the matching already; give the matching as "
                        "it was first published");
  }

  v1::LeaveModelFit response;
  response.set_season_count(static_cast<int32_t>(seasons.size()));
  *response.mutable_leave_model()->mutable_independent() = WriteModel(fit);
  WriteClasses(fit.classes, response);
  *response.mutable_programs() = WriteRate(fit.programs);
  Warnings& warnings = *response.mutable_warnings();
  for (size_t i = 0; i < seasons.size(); ++i) {
    for (const v1::Warning& warning : seasons[i].warnings) {
      const std::string lead = seasons.size() > 1 ? absl::StrCat("Season ", i + 1, ": ") : "";
      AddWarning(warning.kind(), lead + warning.message(), warnings);
    }
  }
  if (left_already > 0) {
    AddWarning(v1::WARNING_KIND_LEFT_ALREADY,
               absl::StrCat("The matching already has ", left_already,
                            " of the leavers as gone, so their places are not known and they are "
                            "not counted. Give the matching as it was first published."),
               warnings);
  }
  if (seasons.size() == 1) {
    AddWarning(
        v1::WARNING_KIND_SINGLE_SEASON,
        "One season cannot show how seasons differ, so rate_spread covers only the chance in "
        "this one. Add more seasons, or widen it.",
        warnings);
  }
  return response;
}

}  // namespace steadymatch::server
