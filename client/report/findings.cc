#include "steadymatch/client/report/findings.h"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <unordered_map>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/report/phrases.h"

namespace steadymatch::report {
namespace {

// "4.2% higher".
std::string Relative(double value, double base) {
  if (value == base) return "no higher";
  if (base == 0) return "higher";
  return Percent(std::abs(value - base), base) + (value > base ? " higher" : " lower");
}

std::string StabilityClause(const v1::Statistics& statistics) {
  if (!statistics.stable()) return "it has " + Instabilities(statistics);
  return "it is stable: no applicant and program would both rather have each other, and nobody "
         "would rather stay unmatched";
}

// The service searches among the matchings that are stable once the ties are broken. With another
// tie-break there are others, just as stable by the page's own definition.
std::string ForThisTieBreak(const Results& results) {
  return results.has_ties ? " for this tie-break" : "";
}

Finding PlacementFinding(const Results& results) {
  const v1::Statistics& statistics = results.robust.statistics();
  const int64_t applicants = statistics.placed_count() + statistics.unplaced_count();
  const int64_t empty = statistics.empty_seat_count();
  const int64_t unlisted = UnlistedCount(statistics);
  int64_t top_three = 0;
  for (int i = 0; i < std::min(3, statistics.choice_counts_size()); ++i) {
    top_three += statistics.choice_counts(i);
  }
  return {
      absl::StrCat("The ", results.has_regret() ? "robust" : "applicant-optimal",
                   " matching places ", Count(statistics.placed_count()), " of ",
                   Count(applicants, "applicant"), "."),
      absl::StrCat(
          "First choices go to ", Count(FirstChoiceCount(statistics)),
          ", and one of the first three to ", Count(top_three), " (",
          Percent(top_three, applicants), "). ",
          unlisted == 0 ? "" : "A place that they did not list goes to " + Count(unlisted) + ". ",
          "It leaves ", empty == 0 ? "no seat" : Count(empty, "seat"), " empty, and ",
          StabilityClause(statistics), ".")};
}

Finding FrontierFinding(const Results& results) {
  const bool single = results.market.summary().rotation_count() == 0;
  if (single && results.has_ties) {
    return {"With this tie-break, the weight ν cannot change the result.",
            "Once the ties are broken, a single matching is stable. Breaking them another way may "
            "give a different one, just as stable."};
  }
  if (single) {
    return {"There is only one stable matching.",
            "Every stable method gives this result, and the weight ν cannot change it. That is "
            "usual in large markets."};
  }
  const auto& segments = results.frontier.segments();
  if (segments.size() <= 1) {
    return {results.has_ties ? "With this tie-break, the weight ν makes no difference."
                             : "The weight ν makes no difference here.",
            "Of the several stable matchings" + ForThisTieBreak(results) +
                ", the same one is best for every ν."};
  }
  const v1::FrontierSegment& chosen = segments[ChosenSegment(results)];
  const v1::FrontierSegment& first = segments[0];
  const v1::FrontierSegment& last = segments[segments.size() - 1];
  return {absl::StrCat("The weight ν chooses among ", Count(segments.size(), "matching"),
                       ForThisTieBreak(results), "."),
          absl::StrCat("This one is best for ν from ", Figure(chosen.nu_min()), " to ",
                       Figure(chosen.nu_max()), ". At ν = 1 the expected cost is ",
                       Relative(last.expected_cost(), first.expected_cost()),
                       " than at ν = 0, and the expected regret ",
                       Relative(last.expected_regret(), first.expected_regret()), ".")};
}

Finding UsualMethodFinding(const Results& results) {
  const v1::Matching& usual = results.applicant_optimal;
  const int64_t differences = CountDifferences(results.robust, usual);
  if (differences == 0) {
    return {"The usual method gives the same matching.",
            "It is the applicant-optimal one, which deferred acceptance finds."};
  }
  return {
      absl::StrCat("The usual method would place ", Count(differences, "applicant"), " elsewhere."),
      absl::StrCat("Deferred acceptance gives the stable matching that is best for applicants",
                   ForThisTieBreak(results), ", and ", Count(FirstChoiceCount(usual.statistics())),
                   " get their first choice. But its objective, which counts both sides and the "
                   "withdrawals, is ",
                   Relative(usual.score().objective(), results.robust.score().objective()), ".")};
}

Finding RiskFinding(const Results& results) {
  if (std::ranges::any_of(results.risk.warnings(), [](const v1::Warning& warning) {
        return warning.kind() == v1::WARNING_KIND_NO_DEPARTURES;
      })) {
    return {"No withdrawals were assumed.",
            "So this report says nothing of risk. Make it again with a leave rate to see that."};
  }
  const v1::Risk& risk = results.risk;
  const std::string moves = Roughly(risk.expected_moves());
  Finding finding{
      absl::StrCat(results.has_ties ? "Withdrawals will set off " : "Withdrawals will force ",
                   moves, moves == "1" ? " move" : " moves", " on average."),
      results.has_ties
          ? "That is the fewest with which the matching can be repaired if the tie-break "
            "goes on deciding. Some of these moves may serve only the tie-break, and "
            "stability alone may need fewer."
          : "That is the fewest with which the matching can be made stable again."};
  if (!results.has_regret()) finding.detail = "That is when free seats go down the waiting lists.";
  if (!risk.leavers().empty() && risk.leavers(0).move_count() > 0) {
    const v1::LeaverRisk& worst = risk.leavers(0);
    absl::StrAppend(
        &finding.detail, " The worst single withdrawal, that of ",
        worst.has_program() ? "program " + worst.program() : "applicant " + worst.applicant(),
        ", would set off ", Count(worst.move_count(), "move"), ".");
  }
  if (results.plan)
    finding.detail += " The plan draws seasons of its own, so its means may differ.";
  return finding;
}

Finding StabilityFinding(const Results& results) {
  const v1::Statistics& relaxed = results.relaxed->statistics();
  const double stable_objective = results.robust.score().objective();
  const double relaxed_objective = results.relaxed->score().objective();
  if (stable_objective <= relaxed_objective * (1 + 1e-9)) {
    return {"Stability costs nothing here.", "No unstable matching has a lower objective."};
  }
  const std::string lower = " would lower the objective by " +
                            Percent(stable_objective - relaxed_objective, stable_objective) + ".";
  std::string detail = "The relaxed matching places " + Count(relaxed.placed_count(), "applicant");
  if (relaxed.stable()) {
    return {"Setting the tie-break aside" + lower, detail + ", and is stable too."};
  }
  absl::StrAppend(&detail, ", but has ", Instabilities(relaxed), ".");
  if (relaxed.blocking_pair_count() > 0) {
    detail += " A blocking pair would both rather have each other.";
  }
  if (relaxed.unacceptable_pair_count() > 0) {
    detail += " In an unacceptable pair, one would rather stay unmatched.";
  }
  if (relaxed_objective > 0) {
    absl::StrAppend(&detail, " The price of stability", ForThisTieBreak(results),
                    ", one objective over the other, is ",
                    Fixed(stable_objective / relaxed_objective, 3), ".");
  }
  return {
      (results.has_ties ? "Giving up stability and the tie-break" : "Giving up stability") + lower,
      detail};
}

Finding TiesFinding(const v1::TieImprovement& ties) {
  const int64_t more_placed = ties.after().placed_count() - ties.before().placed_count();
  return {
      more_placed > 0
          ? "Making the most of ties places " + Count(more_placed, "more applicant") + "."
          : "Making the most of ties places as many applicants.",
      absl::StrCat(
          "Against the plain tie-break, in the applicant-optimal matching, first choices go from ",
          Count(FirstChoiceCount(ties.before())), " to ", Count(FirstChoiceCount(ties.after())),
          ". The applicants' cost is ",
          Relative(ties.after().applicant_cost(), ties.before().applicant_cost()),
          " and the programs' ",
          Relative(ties.after().program_cost(), ties.before().program_cost()), ".")};
}

Finding UnusedTiesFinding(const v1::TieImprovement& ties) {
  const int64_t more_placed = ties.after().placed_count() - ties.before().placed_count();
  return {"Breaking the ties another way would place " + Count(more_placed, "more applicant") + ".",
          absl::StrCat("With --improve-ties the applicant-optimal matching places ",
                       Count(ties.after().placed_count()),
                       " and is still stable, and no applicant is "
                       "worse off in it. Programs may be, and applicants may then gain by "
                       "misreporting.")};
}

}  // namespace

std::vector<Finding> MainFindings(const Results& results) {
  std::vector findings = {PlacementFinding(results)};
  if (results.has_regret()) findings.push_back(FrontierFinding(results));
  const v1::MarketSummary& summary = results.market.summary();
  if (summary.rotation_count() > 0) findings.push_back(UsualMethodFinding(results));
  findings.push_back(RiskFinding(results));
  if (results.relaxed) findings.push_back(StabilityFinding(results));
  if (summary.has_tie_improvement()) findings.push_back(TiesFinding(summary.tie_improvement()));
  if (const auto& ties = results.possible_tie_improvement;
      ties && ties->after().placed_count() > ties->before().placed_count()) {
    findings.insert(findings.begin() + 1, UnusedTiesFinding(*ties));
  }
  return findings;
}

int ChosenSegment(const Results& results) {
  // At a breakpoint two segments hold `nu`, so the score decides.
  const auto& segments = results.frontier.segments();
  const v1::Score& score = results.robust.score();
  const auto distance = [&](const v1::FrontierSegment& segment) {
    return std::abs(segment.expected_cost() - score.expected_cost()) +
           std::abs(segment.expected_regret() - score.expected_regret());
  };
  return std::ranges::min_element(segments, {}, distance) - segments.begin();
}

int64_t CountDifferences(const v1::Matching& left, const v1::Matching& right) {
  std::unordered_map<std::string_view, std::string_view> only_left;
  for (const v1::Assignment& pair : left.assignments())
    only_left[pair.applicant()] = pair.program();
  int64_t differences = 0;
  for (const v1::Assignment& pair : right.assignments()) {
    const auto placed = only_left.extract(pair.applicant());
    differences += placed.empty() || placed.mapped() != pair.program();
  }
  return differences + std::ssize(only_left);
}

}  // namespace steadymatch::report
