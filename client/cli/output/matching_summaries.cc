#include <algorithm>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "google/protobuf/util/time_util.h"
#include "steadymatch/client/cli/output/summaries.h"
#include "steadymatch/client/cli/output/summary_parts.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/client/report/enum_words.h"
#include "steadymatch/client/report/phrases.h"

namespace steadymatch::cli {
namespace {

using report::Count;
using report::WordFor;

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

// The parent's id; after an amendment, which is in another market, its whole name.
std::string ParentLabel(const v1::Matching& matching) {
  const std::string collection = matching.name().substr(0, matching.name().rfind('/') + 1);
  return std::string(absl::StripPrefix(matching.parent_matching(), collection));
}

std::string DeparturesParagraph(const v1::Departures& departures) {
  if (departures.ByteSizeLong() == 0) return "";
  return absl::StrCat(
      "Left so far: ", Count(departures.applicants_size(), "applicant"), " and ",
      Count(departures.programs_size(), "program"),
      departures.capacities().empty()
          ? ""
          : "; " + Count(departures.capacities_size(), "capacity change"),
      departures.settled().empty() ? "" : "; " + Count(departures.settled_size()) + " settled",
      ".\n");
}

std::string AssignmentsParagraph(const v1::Matching& matching) {
  if (matching.assignments_size() > kMaxListed) return IdsLine("Unplaced", matching.unplaced());
  TextTable table("llll");
  for (const v1::Assignment& pair : matching.assignments()) {
    table.AddRow({pair.applicant(), "->", pair.program(),
                  pair.has_reserve() ? "reserved for " + pair.reserve() : ""});
  }
  return Paragraphs({Listing("Assignments", table, matching.assignments_size(), 0),
                     IdsLine("Unplaced", matching.unplaced())});
}

std::string CouplesParagraphs(const v1::Matching& matching) {
  return Paragraphs({CoupleSearchParagraph(matching.couple_search()),
                     PairListing("Blocking pairs", matching.blocking_pairs(), kMaxListed,
                                 matching.statistics().blocking_pair_count())});
}

std::string GoalParagraph(const v1::Matching& matching) {
  if (matching.market_summary().rotation_count() == 0 || matching.has_overbooking()) return "";
  return "Several matchings are stable. The default balances both sides; --goal "
         "applicant-optimal\ngives the one that every applicant likes best.\n";
}

std::string UnnamedPairsLine(const v1::Matching& matching) {
  if (matching.statistics().blocking_pair_count() == 0 || !matching.blocking_pairs().empty())
    return "";
  return "`steadymatch evaluate` names them.\n";
}

std::string ExtraSeatsParagraph(const v1::Matching& matching) {
  return OverfullParagraph({matching.extra_seats().begin(), matching.extra_seats().end()});
}

std::string OverbookingParagraph(const v1::Matching& matching) {
  if (!matching.has_overbooking()) return "";
  if (!matching.extra_seats().empty()) return Summarize(matching.overbooking());
  return "Nothing is overbooked: no extra offer saves enough moves within this risk.\n";
}

std::string AmendmentParagraph(const v1::Matching& matching) {
  if (!matching.has_amendment()) return "";
  const v1::Amendment& amendment = matching.amendment();
  Ids released;
  for (const v1::Assignment& pair : amendment.released_pairs()) {
    *released.Add() = absl::StrCat(pair.applicant(), " at ", pair.program());
  }
  const std::string lines = IdsLine("  New applicants", amendment.added_applicants()) +
                            IdsLine("  Applicants who are gone", amendment.removed_applicants()) +
                            IdsLine("  Programs that are gone", amendment.removed_programs()) +
                            IdsLine("  Released, as no longer listed", released);
  if (lines.empty()) return "The amended market adds nobody, and keeps every published pair.\n";
  const bool may_be_renamed =
      !amendment.added_applicants().empty() && !amendment.removed_applicants().empty();
  return "In the amended market:\n" + lines +
         (may_be_renamed ? "If that is only a corrected name, correct it in the matching too, and "
                           "run this again.\n"
                         : "");
}

std::string TiedMovesLine(const v1::Matching& matching) {
  const int32_t tied = matching.tied_move_count();
  if (tied == 0) return "";
  return absl::StrCat(Count(tied), " of the moves ", tied == 1 ? "is" : "are",
                      " to a program that the applicant likes just as well; --policy waiting-list "
                      "makes no such move.\n");
}

std::string ChangeListing(const v1::Matching& matching) {
  // Moves are listed first: they are what the organiser has to announce.
  std::vector<const v1::Change*> changes;
  for (int kind = v1::ChangeKind_MIN; kind <= v1::ChangeKind_MAX; ++kind) {
    for (const v1::Change& change : matching.changes()) {
      if (change.kind() == kind && changes.size() < kMaxListed) changes.push_back(&change);
    }
  }

  TextTable table("lllll");
  for (const v1::Change* change : changes) {
    const bool left = change->kind() == v1::CHANGE_KIND_LEFT;
    const auto place = [](const std::string& program) {
      return program.empty() ? "(unplaced)" : program;
    };
    table.AddRow({change->applicant(), WordFor(change->kind()), place(change->from_program()),
                  left ? "" : "->", left ? "" : place(change->to_program())});
  }
  return Listing("Changes", table, std::ssize(changes), matching.changes_size());
}

std::string ChangeCountsLine(const v1::Matching& matching) {
  if (matching.changes().empty()) return "Nobody's place changes.\n";
  const auto count = [&](v1::ChangeKind kind) {
    return Count(std::ranges::count(matching.changes(), kind, &v1::Change::kind));
  };
  return absl::StrCat(Count(matching.move_count(), "move"), "; ", count(v1::CHANGE_KIND_PLACED),
                      " newly placed, ", count(v1::CHANGE_KIND_DISPLACED),
                      " displaced by a program's leaving, ", count(v1::CHANGE_KIND_LEFT),
                      " gave up a place",
                      matching.amendment().released_pairs().empty()
                          ? ""
                          : ", " + count(v1::CHANGE_KIND_RELEASED) + " released",
                      ".\n", TiedMovesLine(matching));
}

std::string RepairCostLine(const v1::Matching& matching) {
  if (!matching.has_score()) return "";
  const double cost = matching.statistics().social_cost();
  const double objective = matching.score().objective();
  return absl::StrCat("Social cost: ", Cost(cost),
                      objective > cost ? "; with the move penalty " + Cost(objective) : "",
                      ". That is ", kMeaningOfCost, "; lower is better.\n");
}

std::string SummarizeMatching(const v1::Matching& matching, const std::string& goal_paragraph) {
  return Paragraphs(
      {StatisticsParagraph(matching.statistics()) + UnnamedPairsLine(matching), goal_paragraph,
       CouplesParagraphs(matching), MostPlacedParagraph(matching.market_summary()),
       ExtraSeatsParagraph(matching), OverbookingParagraph(matching),
       RuleParagraphs(matching.rule_report()), TieImprovementParagraph(matching.market_summary()),
       AssignmentsParagraph(matching), AmendmentParagraph(matching),
       matching.changes().empty() ? "" : ChangeCountsLine(matching), ChangeListing(matching),
       matching.score().has_nu() ? ScoreParagraph(matching.score()) : RepairCostLine(matching),
       SingleMatchingParagraph(matching.warnings()),
       DeparturesParagraph(matching.departures()) + NameParagraph(matching)});
}

}  // namespace

std::string Summarize(const v1::Market& market) {
  const v1::MarketSummary& summary = market.summary();
  const int32_t ready = summary.prepared_leaver_count();
  const int32_t rotations = summary.rotation_count();  // Not counted under every rule.
  return Paragraphs(
      {absl::StrCat(
           Harmless(market.name()), ", created ", ToTheSecond(market.create_time()), "\n",
           report::MarketSize(summary), ", ", Count(summary.listed_pair_count(), "listed pair"),
           rotations > 0 ? ", " + Count(rotations, "rotation") : "", ".\n",
           ready > 0 ? "The optimum is ready for " + Count(ready, "single departure") + ".\n" : ""),
       CoupleSearchParagraph(summary.couple_search()), MostPlacedParagraph(summary),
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
    table.AddRow({matching.name(), Count(matching.statistics().placed_count()),
                  Count(matching.statistics().unplaced_count()), Count(matching.move_count()),
                  ToTheSecond(matching.create_time()), ParentLabel(matching)});
  }
  return table.Text();
}

std::string Summarize(const v1::Matching& matching) { return SummarizeMatching(matching, ""); }

std::string SummarizeDefaultGoal(const v1::Matching& matching) {
  return SummarizeMatching(matching, GoalParagraph(matching));
}

std::string SummarizeRematch(const v1::Matching& matching) {
  return Paragraphs({AmendmentParagraph(matching), ChangeCountsLine(matching),
                     matching.has_statistics()
                         ? StatisticsParagraph(matching.statistics()) + UnnamedPairsLine(matching)
                         : "",
                     CouplesParagraphs(matching), ExtraSeatsParagraph(matching),
                     ChangeListing(matching), RuleParagraphs(matching.rule_report()),
                     RepairCostLine(matching) + DeparturesParagraph(matching.departures()) +
                         NameParagraph(matching)});
}

}  // namespace steadymatch::cli
