#include "steadymatch/client/cli/output/summary_parts.h"

#include <algorithm>
#include <functional>
#include <ranges>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/client/report/phrases.h"
#include "steadymatch/client/report/rule_tables.h"

namespace steadymatch::cli {

using report::Cost;
using report::Count;
using report::Figure;
using report::Percent;

namespace {

std::string StabilityLine(const v1::Statistics& statistics) {
  if (statistics.stable()) return "Stable: no blocking pairs.\n";
  if (!statistics.has_stable() && statistics.blocking_pair_count() == 0) {
    return "No blocking pairs.\n";  // A server that does not look for unacceptable ones.
  }
  if (statistics.blocking_pair_count() + statistics.unacceptable_pair_count() == 0) {
    return "Not stable: it breaks a rule, though no pair blocks.\n";
  }
  return absl::StrCat(
      "Not stable: ", report::Instabilities(statistics),
      statistics.unacceptable_pair_count() > 0 ? ", where one would rather stay unmatched" : "",
      ".\n");
}

}  // namespace

std::string Paragraphs(std::initializer_list<std::string> paragraphs) {
  std::string text;
  for (const std::string& paragraph : paragraphs) {
    if (!paragraph.empty()) absl::StrAppend(&text, text.empty() ? "" : "\n", paragraph);
  }
  return text;
}

std::string Listing(const std::string& title, const TextTable& table, int64_t shown,
                    int64_t total) {
  if (shown == 0) return "";
  return absl::StrCat(
      title, shown < total ? absl::StrCat(" (", Count(shown), " of ", Count(total), ")") : "",
      ":\n", table.Text());
}

std::string PairListing(const std::string& title,
                        const google::protobuf::RepeatedPtrField<v1::Assignment>& pairs,
                        int64_t shown, int64_t total) {
  TextTable table("lll");
  for (const v1::Assignment& pair : pairs | std::views::take(shown)) {
    const std::string his =
        pair.has_partner_program() ? "at " + pair.partner_program() : "unplaced";
    table.AddRow({pair.applicant(), pair.program(),
                  pair.has_partner() ? absl::StrCat("with ", pair.partner(), " ", his) : ""});
  }
  return Listing(title, table, std::min<int64_t>(pairs.size(), shown), total);
}

std::string StatisticsParagraph(const v1::Statistics& statistics) {
  const int64_t applicants = statistics.placed_count() + statistics.unplaced_count();
  TextTable choices("lrr");
  for (const report::ChoiceRow& row : report::ChoiceRows(statistics, /*max_choices=*/4)) {
    choices.AddRow({row.label, Count(row.count), Percent(row.count, applicants)});
  }
  return absl::StrCat(
      "Placed ", Count(statistics.placed_count()), " of ", Count(applicants, "applicant"), "; ",
      Count(statistics.empty_seat_count(), "empty seat"),
      statistics.extra_seat_count() == 0
          ? ""
          : ", and " + Count(statistics.extra_seat_count()) + " over capacity",
      ".\n", choices.Text(), StabilityLine(statistics),
      "A blocking pair is an applicant and a program who would both rather have each other.\n");
}

std::string ScoreParagraph(const v1::Score& score) {
  if (!score.has_expected_regret()) {
    return absl::StrCat("Expected cost (lower is better): ", Cost(score.expected_cost()), "\n",
                        "That is ", kMeaningOfCost, ", after any withdrawals.\n");
  }
  TextTable table("lrl");
  table.AddRow({"expected cost", Cost(score.expected_cost()), kMeaningOfCost});
  table.AddRow({"expected regret", Cost(score.expected_regret()), kMeaningOfRegret});
  table.AddRow({"objective", Cost(score.objective()),
                absl::StrCat("nu * cost + (1 - nu) * regret",
                             score.has_applicant_share() && score.objective() > 0
                                 ? "; the applicants carry " + Percent(score.applicant_share())
                                 : "")});
  if (score.has_estimate()) {
    const v1::Estimate& estimate = score.estimate();
    table.AddRow({"objective on " + Count(estimate.samples(), "fresh sample"),
                  Cost(estimate.objective()),
                  "a check on other withdrawals, give or take " +
                      report::Roughly(estimate.standard_error())});
  }
  return absl::StrCat("Score at nu = ", Figure(score.nu()),
                      ", for comparing matchings with the same seats (lower is better):\n",
                      table.Text());
}

std::string RuleParagraphs(const v1::RuleReport& rules) {
  constexpr int kRuleRows = 12;
  std::string text;
  for (const std::string& sentence :
       {report::CouplesSentence(rules), report::GuaranteesSentence(rules)}) {
    if (!sentence.empty()) text += sentence + "\n";
  }
  for (const report::RuleTable& rule : report::RuleTables(rules, kRuleRows)) {
    TextTable table(rule.alignment);
    if (!rule.headings.empty()) table.AddRow(rule.headings);
    for (const std::vector<std::string>& row : rule.rows) table.AddRow(row);
    text = Paragraphs({text, rule.title + ":\n" + table.Text()});
  }
  return text;
}

std::string IdsLine(const std::string& title, const Ids& ids) {
  if (ids.empty()) return "";
  const int shown = std::min(ids.size(), 10);
  return absl::StrCat(title, ": ", Harmless(absl::StrJoin(ids.begin(), ids.begin() + shown, ", ")),
                      shown < ids.size() ? " and " + Count(ids.size() - shown) + " more" : "",
                      "\n");
}

std::string OverfullParagraph(std::vector<std::pair<std::string, int32_t>> extra_seats) {
  std::ranges::sort(extra_seats, {}, [](const auto& program) {
    return std::pair<int32_t, const std::string&>(-program.second, program.first);
  });
  const int shown = std::min<int>(std::ssize(extra_seats), 10);
  TextTable table("lr");
  for (const auto& [program, seats] : extra_seats | std::views::take(shown)) {
    table.AddRow({program, "+" + Count(seats)});
  }
  return Listing("Programs over capacity", table, shown, std::ssize(extra_seats));
}

std::string TieImprovementParagraph(const v1::MarketSummary& summary) {
  if (!summary.has_tie_improvement()) return "";
  TextTable table("lrrr");
  table.AddRow({"", "plain", "improved", "change"});
  const auto add = [&](const char* label, auto figure_of) {
    const double before = std::invoke(figure_of, summary.tie_improvement().before());
    const double after = std::invoke(figure_of, summary.tie_improvement().after());
    table.AddRow({label, Figure(before), Figure(after),
                  (after > before ? "+" : "") + Figure(after - before)});
  };
  add("placed", &v1::Statistics::placed_count);
  add("1st choice", report::FirstChoiceCount);
  add("applicants' cost", &v1::Statistics::applicant_cost);
  add("programs' cost", &v1::Statistics::program_cost);
  return absl::StrCat("Improved ties against ",
                      summary.has_most_placed() ? "the most placed" : "the plain tie-break",
                      ", in the applicant-optimal matching:\n", table.Text(),
                      "A side's cost says how far down its lists it is; lower is better.\n");
}

std::string MostPlacedParagraph(const v1::MarketSummary& summary) {
  if (!summary.has_most_placed()) return "";
  const v1::MostPlaced& most = summary.most_placed();
  const char* method =
      most.method() == v1::SEARCH_METHOD_EXACT ? "the exact search" : "the heuristic";
  return absl::StrCat(
      "Most placed: ", Count(most.placed_count()), ", against ", Count(most.lottery_placed_count()),
      " by the tie-break alone. ",
      most.proven()
          ? absl::StrCat("That is proven the most, by ", method, ".\n")
          : absl::StrCat("Found by ", method,
                         ", and not proven the most:\nno stable matching places more than ",
                         Count(most.upper_bound()),
                         ". A higher --search-effort may narrow that.\n"));
}

std::string CoupleSearchParagraph(const v1::CoupleSearch& search) {
  if (search.verdict() == v1::COUPLE_VERDICT_UNSPECIFIED) return "";
  if (search.verdict() == v1::COUPLE_VERDICT_STABLE &&
      search.method() == v1::SEARCH_METHOD_HEURISTIC) {
    return "Roth and Peranson's algorithm found a stable matching.\n";
  }
  const char* outcome = "ran out of effort; try a higher --search-effort";
  if (search.verdict() == v1::COUPLE_VERDICT_STABLE) outcome = "found a stable matching";
  if (search.verdict() == v1::COUPLE_VERDICT_NONE_EXISTS)
    outcome = "proved that no matching is stable";
  return absl::StrCat("Roth and Peranson's algorithm cycled. The exact search ", outcome, ".\n");
}

std::string SingleMatchingParagraph(
    const google::protobuf::RepeatedPtrField<v1::Warning>& warnings) {
  const auto single =
      std::ranges::find(warnings, v1::WARNING_KIND_SINGLE_STABLE_MATCHING, &v1::Warning::kind);
  return single == warnings.end() ? "" : Harmless(single->message()) + "\n";
}

}  // namespace steadymatch::cli
