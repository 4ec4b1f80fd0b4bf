#include <algorithm>
#include <functional>
#include <ranges>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/cli/output/summaries.h"
#include "steadymatch/client/cli/output/summary_parts.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/client/report/enum_words.h"
#include "steadymatch/client/report/phrases.h"

namespace steadymatch::cli {
namespace {

using report::Cost;
using report::Count;
using report::Figure;
using report::Fixed;
using report::Percent;
using report::WordFor;

std::string PricesParagraph(const v1::Frontier& frontier) {
  if (frontier.prices().empty()) return "";
  TextTable table("lrrr");
  table.AddRow({"nu", "stable", "relaxed", "price"});
  for (const v1::PriceOfStability& price : frontier.prices()) {
    table.AddRow({Figure(price.nu()), Cost(price.stable_objective()),
                  Cost(price.relaxed_objective()),
                  price.has_ratio() ? Fixed(price.ratio(), 3) : "unbounded"});
  }
  return absl::StrCat("The price of stability, the stable objective over the relaxed:\n",
                      table.Text(), "At every nu, the matchings above are within ",
                      Percent(frontier.gap()), " of the best.\n");
}

std::string PolicyPhrase(const v1::Risk& risk, v1::RematchPolicy policy) {
  if (risk.waiting_order() != v1::WAITING_ORDER_UNSPECIFIED) {
    return absl::StrCat("the waiting-list policy, in ", WordFor(risk.waiting_order()), " order");
  }
  if (policy == v1::REMATCH_POLICY_UNSPECIFIED) policy = v1::REMATCH_POLICY_FEWEST_MOVES;
  return absl::StrCat("the ", WordFor(policy), " policy");
}

std::string ExpectedExtraSeatsParagraph(const v1::Risk& risk) {
  std::vector<const v1::ProgramRisk*> overfull;
  double total = 0;
  for (const v1::ProgramRisk& program : risk.programs()) {
    if (program.expected_extra_seats() > 0) overfull.push_back(&program);
    total += program.expected_extra_seats();
  }
  std::ranges::stable_sort(overfull, std::greater(), &v1::ProgramRisk::expected_extra_seats);
  const int shown = std::min<int>(std::ssize(overfull), 10);
  TextTable table("lrrr");
  table.AddRow({"program", "seats", "over now", "expected over"});
  for (const v1::ProgramRisk* program : overfull | std::views::take(shown)) {
    table.AddRow({program->program(), Count(program->capacity()),
                  Count(program->extra_seat_count()), Fixed(program->expected_extra_seats(), 2)});
  }
  return Listing("Programs that may stay over capacity, by " + Fixed(total, 2) + " seats in all",
                 table, shown, std::ssize(overfull));
}

}  // namespace

std::string Summarize(const v1::Frontier& frontier) {
  TextTable table("llrrrrrl");
  table.AddRow({"nu from", "to", "expected cost", "expected regret", "placed", "1st choice",
                "blocking pairs", "stable"});
  for (const v1::FrontierSegment& segment : frontier.segments()) {
    const v1::Statistics& statistics = segment.statistics();
    table.AddRow({Figure(segment.nu_min()), Figure(segment.nu_max()), Cost(segment.expected_cost()),
                  Cost(segment.expected_regret()), Count(statistics.placed_count()),
                  Count(report::FirstChoiceCount(statistics)),
                  Count(statistics.blocking_pair_count()), report::StableOrNot(statistics)});
  }
  const std::string title =
      frontier.segments_size() == 1
          ? "One matching is best for every nu"
          : Count(frontier.segments_size()) + " matchings are best, each for a range of nu";
  return Paragraphs(
      {absl::StrCat(title, ":\n", table.Text(), "Cost is ", kMeaningOfCost, ".\nRegret is ",
                    kMeaningOfRegret, ".\nNu is the weight of cost against regret.\n"),
       PricesParagraph(frontier), SingleMatchingParagraph(frontier.warnings())});
}

std::string Summarize(const v1::Evaluation& evaluation) {
  TextTable vacancies("lr");
  const int shown = std::min(evaluation.vacancies_size(), kMaxListed);
  for (int i = 0; i < shown; ++i) {
    const v1::Vacancy& vacancy = evaluation.vacancies(i);
    vacancies.AddRow({vacancy.program(), Count(vacancy.empty_seat_count())});
  }
  std::vector<std::pair<std::string, int32_t>> extra_seats;
  for (const v1::Excess& excess : evaluation.excesses()) {
    extra_seats.emplace_back(excess.program(), excess.extra_seat_count());
  }
  return Paragraphs(
      {StatisticsParagraph(evaluation.statistics()), RuleParagraphs(evaluation.rule_report()),
       PairListing("Blocking pairs", evaluation.blocking_pairs(), evaluation.blocking_pairs_size(),
                   evaluation.statistics().blocking_pair_count()),
       PairListing("Unacceptable pairs", evaluation.unacceptable_pairs(),
                   evaluation.unacceptable_pairs_size(),
                   evaluation.statistics().unacceptable_pair_count()),
       IdsLine("Unplaced", evaluation.unplaced()), OverfullParagraph(std::move(extra_seats)),
       Listing("Programs with empty seats", vacancies, shown, evaluation.vacancies_size()),
       ScoreParagraph(evaluation.score()), SingleMatchingParagraph(evaluation.warnings())});
}

std::string Summarize(const v1::Risk& risk, v1::RematchPolicy policy) {
  TextTable leavers("llrr");
  leavers.AddRow({"", "", "chance of leaving", "moves"});
  for (const v1::LeaverRisk& leaver : risk.leavers()) {
    leavers.AddRow({leaver.has_program() ? "program" : "applicant",
                    leaver.has_program() ? leaver.program() : leaver.applicant(),
                    Percent(leaver.leave_probability()), Count(leaver.move_count())});
  }
  TextTable applicants("llr");
  applicants.AddRow({"applicant", "placed at", "chance of a move"});
  for (const v1::ApplicantRisk& applicant : risk.applicants()) {
    applicants.AddRow(
        {applicant.applicant(), applicant.program(), Percent(applicant.move_probability())});
  }
  TextTable programs("lrrr");
  programs.AddRow({"program", "seats", "empty now", "expected empty"});
  int shown = 0;
  for (const v1::ProgramRisk& program : risk.programs()) {
    if (shown == kMaxListed || program.expected_empty_seats() == 0) break;
    programs.AddRow({program.program(), Count(program.capacity()),
                     Count(program.empty_seat_count()), Fixed(program.expected_empty_seats(), 2)});
    ++shown;
  }
  return Paragraphs(
      {absl::StrCat("Expected moves under ", PolicyPhrase(risk, policy), ": ",
                    Figure(risk.expected_moves()), "\n", kMeaningOfMoves),
       Listing("Whose leaving sets off the most moves", leavers, risk.leavers_size(), 0),
       Listing("Who is most likely to be moved", applicants, risk.applicants_size(), 0),
       Listing("Programs with the most expected empty seats", programs, shown,
               risk.programs_size()),
       ExpectedExtraSeatsParagraph(risk), SingleMatchingParagraph(risk.warnings())});
}

}  // namespace steadymatch::cli
