#include "steadymatch/client/report/report.h"

#include <algorithm>
#include <cmath>
#include <kainjow/mustache.hpp>
#include <ranges>
#include <type_traits>
#include <vector>

#include "steadymatch/client/report/charts.h"
#include "steadymatch/client/report/findings.h"
#include "steadymatch/client/report/frontier_charts.h"
#include "steadymatch/client/report/phrases.h"
#include "steadymatch/client/report/plan_chart.h"
#include "steadymatch/client/report/plan_phrases.h"
#include "steadymatch/client/report/rule_tables.h"

namespace steadymatch::report {
namespace {

using kainjow::mustache::data;
using kainjow::mustache::list;
using kainjow::mustache::object;

// The page's template escapes every value but the charts.
constexpr char kPage[] =
#include "report_page.inc"
    ;

list FindingRows(const std::vector<Finding>& findings) {
  list rows;
  for (const Finding& finding : findings) {
    rows.emplace_back(object{{"headline", finding.headline}, {"detail", finding.detail}});
  }
  return rows;
}

list Tiles(const Results& results) {
  const v1::Statistics& statistics = results.robust.statistics();
  const int64_t applicants = statistics.placed_count() + statistics.unplaced_count();
  return list{
      object{{"figure", Percent(statistics.placed_count(), applicants)}, {"label", "placed"}},
      object{{"figure", Percent(FirstChoiceCount(statistics), applicants)},
             {"label", "get their first choice"}},
      object{{"figure", Count(statistics.blocking_pair_count())},
             {"label", statistics.blocking_pair_count() == 1 ? "blocking pair" : "blocking pairs"}},
      object{{"figure", Roughly(results.risk.expected_moves())},
             {"label", "moves expected after withdrawals"}}};
}

list SegmentRows(const Results& results) {
  list rows;
  const int chosen = ChosenSegment(results);
  for (const auto& [index, name] : NamedSegments(results)) {
    const v1::FrontierSegment& segment = results.frontier.segments(index);
    rows.emplace_back(object{{"name", name},
                             {"chosen", index == chosen},
                             {"from", Figure(segment.nu_min())},
                             {"to", Figure(segment.nu_max())},
                             {"cost", Cost(segment.expected_cost())},
                             {"regret", Cost(segment.expected_regret())},
                             {"first", Count(FirstChoiceCount(segment.statistics()))}});
  }
  return rows;
}

void AddComparison(const Results& results, data& page) {
  std::vector matchings = {&results.robust};
  list names = {results.has_regret() ? "Robust" : "Applicant-optimal"};
  const auto add_column = [&](const char* name, const v1::Matching& matching) {
    if (!matching.has_statistics()) return;
    names.emplace_back(name);
    matchings.push_back(&matching);
  };
  add_column("Applicant-optimal", results.applicant_optimal);
  add_column("Program-optimal", results.program_optimal);
  add_column("Least-cost", results.least_cost);
  if (results.relaxed) add_column("Relaxed", *results.relaxed);
  page.set("compared", names);
  page.set("has_others", matchings.size() > 1);
  list rows;
  const auto add = [&](const char* label, auto figure_of) {
    list cells;
    for (const v1::Matching* matching : matchings) {
      const auto figure = figure_of(*matching);
      if constexpr (std::is_arithmetic_v<decltype(figure)>) {
        cells.emplace_back(std::is_integral_v<decltype(figure)> ? Count(figure) : Cost(figure));
      } else {
        cells.emplace_back(figure);
      }
    }
    rows.emplace_back(object{{"label", label}, {"cells", cells}});
  };
  add("Placed", [](auto& matching) { return matching.statistics().placed_count(); });
  add("First choices", [](auto& matching) { return FirstChoiceCount(matching.statistics()); });
  add("Empty seats", [](auto& matching) { return matching.statistics().empty_seat_count(); });
  add("Stable", [](auto& matching) { return StableOrNot(matching.statistics()); });
  add("Blocking pairs", [](auto& matching) { return matching.statistics().blocking_pair_count(); });
  add(results.has_regret() ? "Placed differently from robust" : "Placed differently",
      [&](auto& matching) { return CountDifferences(results.robust, matching); });
  add("Applicants' cost, if all stay",
      [](auto& matching) { return matching.statistics().applicant_cost(); });
  add("Programs' cost, if all stay",
      [](auto& matching) { return matching.statistics().program_cost(); });
  add("Expected cost", [](auto& matching) { return matching.score().expected_cost(); });
  if (results.has_regret()) {
    add("Expected regret", [](auto& matching) { return matching.score().expected_regret(); });
    add("Objective", [](auto& matching) { return matching.score().objective(); });
  }
  page.set("comparison", rows);
}

void AddRisk(const v1::Risk& risk, data& page) {
  list leavers, applicants, programs;
  for (const v1::LeaverRisk& leaver : risk.leavers() | std::views::take(kRiskRows)) {
    leavers.emplace_back(
        object{{"id", leaver.has_program() ? leaver.program() : leaver.applicant()},
               {"is_program", leaver.has_program()},
               {"chance", Percent(leaver.leave_probability())},
               {"moves", Count(leaver.move_count())}});
  }
  for (const v1::ApplicantRisk& applicant : risk.applicants() | std::views::take(kRiskRows)) {
    applicants.emplace_back(object{{"id", applicant.applicant()},
                                   {"program", applicant.program()},
                                   {"chance", Percent(applicant.move_probability())}});
  }
  for (const v1::ProgramRisk& program : risk.programs() | std::views::take(kRiskRows)) {
    if (program.expected_empty_seats() == 0) break;
    programs.emplace_back(object{{"id", program.program()},
                                 {"seats", Count(program.capacity())},
                                 {"empty", Count(program.empty_seat_count())},
                                 {"expected", Fixed(program.expected_empty_seats(), 2)}});
  }
  page.set("leavers", leavers);
  page.set("moved", applicants);
  page.set("programs", programs);
}

object PlanSection(const v1::Plan& plan) {
  const std::vector<std::vector<std::string>> cells = PlanCells(plan);
  list rows;
  for (int i = 0; i < plan.rows_size(); ++i) {
    const std::vector<std::string>& row = cells[i + 1];
    rows.emplace_back(object{{"publish", row[0]},
                             {"repair", row[1]},
                             {"chosen", i == plan.recommended_row()},
                             {"cells", list(row.begin() + 2, row.end())}});
  }
  const v1::PlanRow& chosen = plan.rows(plan.recommended_row());
  const bool has_second_order = std::ranges::count(plan.rows(), v1::WAITING_ORDER_FEWEST_MOVES,
                                                   &v1::PlanRow::waiting_order) > 0;
  return {{"advice", PlanAdvice(plan)},
          {"gain", PlanGain(plan)},
          {"seasons", Count(plan.season_count(), "season")},
          {"chart", PlanChart(plan)},
          {"has_second_order", has_second_order},
          {"rows", rows},
          {"solve_flags", SolveFlagsOf(chosen)},
          {"has_policy", plan.recommended_row() > 0},
          {"rematch_flags", RematchFlagsOf(chosen)}};
}

object RulesSection(const v1::RuleReport& report) {
  constexpr int kRuleRows = 40;
  list tables;
  for (const RuleTable& table : RuleTables(report, kRuleRows)) {
    const auto cells_of = [&](const std::vector<std::string>& texts) {
      list cells;
      for (size_t i = 0; i < texts.size(); ++i) {
        cells.emplace_back(object{{"text", texts[i]}, {"is_text", table.alignment[i] == 'l'}});
      }
      return cells;
    };
    list rows;
    for (const std::vector<std::string>& row : table.rows)
      rows.emplace_back(object{{"cells", cells_of(row)}});
    tables.emplace_back(
        object{{"caption", table.title}, {"headings", cells_of(table.headings)}, {"rows", rows}});
  }
  return {{"couples", CouplesSentence(report)},
          {"guarantees", GuaranteesSentence(report)},
          {"tables", tables}};
}

void AddFrontier(const Results& results, data& page) {
  const list segments = SegmentRows(results);
  page.set("trade_off_chart", TradeOffChart(results));
  page.set("objective_chart", ObjectiveChart(results));
  page.set("segments", segments);
  page.set("segments_left_out", std::ssize(segments) < results.frontier.segments_size());
  page.set("segment_count", Count(results.frontier.segments_size()));
}

list WarningRows(const v1::Matching& matching) {
  list rows;
  for (const v1::Warning& warning : matching.warnings()) {
    // These two are among the findings.
    if (warning.kind() != v1::WARNING_KIND_SINGLE_STABLE_MATCHING &&
        warning.kind() != v1::WARNING_KIND_NO_DEPARTURES) {
      rows.emplace_back(warning.message());
    }
  }
  return rows;
}

}  // namespace

bool HasTies(const v1::Market& market) {
  const auto has_tie = [](const auto& agent) {
    // Costs are rounded to six decimals.
    const auto millionths = [](double cost) { return std::llround(cost * 1e6); };
    return std::ranges::adjacent_find(agent.costs(), {}, millionths) != agent.costs().end();
  };
  return std::ranges::any_of(market.applicants(), has_tie) ||
         std::ranges::any_of(market.programs(), has_tie) ||
         std::ranges::any_of(market.shared_caps(), has_tie);
}

std::string RenderReport(const Results& results) {
  data page(object{
      {"title", results.title.empty() ? "Matching report" : results.title},
      {"source", results.source.empty() ? "" : results.source + " · "},
      {"size", MarketSize(results.market.summary())},
      {"nu", Figure(results.robust.score().nu())},
      {"tiles", Tiles(results)},
      {"findings", FindingRows(MainFindings(results))},
      {"assumptions", FindingRows(Assumptions(results))},
      {"warnings", WarningRows(results.robust)},
      {"has_ties", results.has_ties},
      {"has_relaxed", results.relaxed.has_value()},
      {"has_regret", results.has_regret()},
      {"choice_chart", BarChart(ChoiceRows(results.robust.statistics(), /*max_choices=*/10),
                                "How many applicants get each choice")},
  });
  if (results.plan) page.set("plan", PlanSection(*results.plan));
  if (results.has_regret()) AddFrontier(results, page);
  if (results.robust.rule_report().ByteSizeLong() > 0)
    page.set("rules", RulesSection(results.robust.rule_report()));
  AddComparison(results, page);
  AddRisk(results.risk, page);
  return kainjow::mustache::mustache(kPage).render(page);
}

}  // namespace steadymatch::report
