#include <algorithm>
#include <vector>

#include "absl/strings/str_cat.h"
#include "google/protobuf/util/time_util.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/output/summaries.h"
#include "steadymatch/client/cli/output/summary_parts.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/client/report/phrases.h"

namespace steadymatch::cli {
namespace {

using report::Count;

std::string ToTheSecond(google::protobuf::Timestamp time) {
  time.clear_nanos();
  return google::protobuf::util::TimeUtil::ToString(time);
}

std::string NameParagraph(const v1::Matching& matching) {
  if (matching.name().empty()) return "";
  const std::string& parent = matching.parent_matching();
  return absl::StrCat("Saved as ", Harmless(matching.name()),
                      parent.empty() ? "" : ", a repair of ", Harmless(parent), ".\n");
}

std::string DeparturesParagraph(const v1::Departures& departures) {
  if (departures.ByteSizeLong() == 0) return "";
  return absl::StrCat("Left so far: ", Count(departures.applicants_size(), "applicant"), " and ",
                      Count(departures.programs_size(), "program"),
                      departures.capacities().empty()
                          ? ""
                          : "; " + Count(departures.capacities_size(), "capacity change"),
                      ".\n");
}

std::string AssignmentsParagraph(const v1::Matching& matching) {
  if (matching.assignments_size() > kMaxListed) return "";
  TextTable table("lll");
  for (const v1::Assignment& pair : matching.assignments()) {
    table.AddRow({pair.applicant(), "->", pair.program()});
  }
  return Paragraphs({Listing("Assignments", table, matching.assignments_size(), 0),
                     UnplacedParagraph(matching.unplaced())});
}

std::string ChangesParagraph(const v1::Matching& matching) {
  if (matching.changes().empty()) return "Nobody's place changes.\n";
  const auto count = [&](v1::ChangeKind kind) {
    return Count(std::ranges::count(matching.changes(), kind, &v1::Change::kind));
  };
  // Moves are listed first: they are what the organiser has to announce.
  std::vector<const v1::Change*> changes;
  for (int kind = v1::ChangeKind_MIN; kind <= v1::ChangeKind_MAX; ++kind) {
    for (const v1::Change& change : matching.changes()) {
      if (change.kind() == kind && changes.size() < kMaxListed) changes.push_back(&change);
    }
  }

  TextTable table("lllll");
  for (const v1::Change* change : changes) {
    const auto& kind = *v1::ChangeKind_descriptor()->FindValueByNumber(change->kind());
    const bool left = change->kind() == v1::CHANGE_KIND_LEFT;
    const auto place = [](const std::string& program) {
      return program.empty() ? "(unplaced)" : program;
    };
    table.AddRow({change->applicant(), WordFor(kind), place(change->from_program()),
                  left ? "" : "->", left ? "" : place(change->to_program())});
  }
  return Paragraphs(
      {absl::StrCat(Count(matching.move_count(), "move"), "; ", count(v1::CHANGE_KIND_PLACED),
                    " newly placed, ", count(v1::CHANGE_KIND_DISPLACED),
                    " displaced by a program's leaving, ", count(v1::CHANGE_KIND_LEFT),
                    " gave up a place.\n"),
       Listing("Changes", table, std::ssize(changes), matching.changes_size())});
}

std::string RepairCostLine(const v1::Matching& matching) {
  if (!matching.has_score()) return "";
  const double cost = matching.statistics().social_cost();
  const double objective = matching.score().objective();
  return absl::StrCat("Social cost: ", Cost(cost),
                      objective > cost ? "; with the move penalty " + Cost(objective) : "", "\n");
}

}  // namespace

std::string Summarize(const v1::Market& market) {
  const v1::MarketSummary& summary = market.summary();
  return Paragraphs(
      {absl::StrCat(Harmless(market.name()), ", created ", ToTheSecond(market.create_time()), "\n",
                    report::MarketSize(summary), ", ",
                    Count(summary.listed_pair_count(), "listed pair"), ", ",
                    Count(summary.rotation_count(), "rotation"), ".\nThe optimum is ready for ",
                    Count(summary.prepared_leaver_count(), "single departure"), ".\n"),
       TieImprovementParagraph(summary), SingleMatchingParagraph(summary.warnings())});
}

std::string Summarize(const v1::ListMarketsResponse& list) {
  if (list.markets().empty()) return "No markets are stored.\n";
  TextTable table("lrrrl");
  table.AddRow({"name", "applicants", "programs", "seats", "created"});
  for (const v1::Market& market : list.markets()) {
    const v1::MarketSummary& summary = market.summary();
    table.AddRow({market.name(), Count(summary.applicant_count()), Count(summary.program_count()),
                  Count(summary.seat_count()), ToTheSecond(market.create_time())});
  }
  return table.Text();
}

std::string Summarize(const v1::ListMatchingsResponse& list) {
  if (list.matchings().empty()) return "No matchings are saved.\n";
  TextTable table("lrrrll");
  table.AddRow({"name", "placed", "unplaced", "moves", "created", "repairs"});
  for (const v1::Matching& matching : list.matchings()) {
    const std::string& parent = matching.parent_matching();
    table.AddRow({matching.name(), Count(matching.statistics().placed_count()),
                  Count(matching.statistics().unplaced_count()), Count(matching.move_count()),
                  ToTheSecond(matching.create_time()), parent.substr(parent.rfind('/') + 1)});
  }
  return table.Text();
}

std::string Summarize(const v1::Matching& matching) {
  return Paragraphs(
      {StatisticsParagraph(matching.statistics()),
       matching.score().has_nu() ? ScoreParagraph(matching.score()) : RepairCostLine(matching),
       TieImprovementParagraph(matching.market_summary()),
       SingleMatchingParagraph(matching.warnings()), AssignmentsParagraph(matching),
       matching.changes().empty() ? "" : ChangesParagraph(matching),
       DeparturesParagraph(matching.departures()) + NameParagraph(matching)});
}

std::string SummarizeRematch(const v1::Matching& matching) {
  return Paragraphs({ChangesParagraph(matching),
                     matching.has_statistics() ? StatisticsParagraph(matching.statistics()) : "",
                     RepairCostLine(matching) + DeparturesParagraph(matching.departures()) +
                         NameParagraph(matching)});
}

}  // namespace steadymatch::cli
