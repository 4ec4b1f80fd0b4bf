// Where applicants stand: one applicant's explanation, and the programs' waiting lists.

#include <algorithm>
#include <ranges>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "steadymatch/client/cli/output/summaries.h"
#include "steadymatch/client/cli/output/summary_parts.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/client/report/phrases.h"

namespace steadymatch::cli {
namespace {

using report::Count;
using report::Ordinal;
using report::Percent;

std::string ChoiceCell(int32_t choice) { return choice == 0 ? "unlisted" : Ordinal(choice); }

// The market's own classes and scores need no such line.
std::string MeaningOfRanks(const v1::Explanation& explanation) {
  const auto speaks_of_rank = [](const v1::MissedProgram& missed) {
    const std::string rank = absl::StrCat("rank ", missed.rank());
    return absl::StrContains(missed.message(), rank + ".") ||
           absl::StrContains(missed.message(), rank + ",");
  };
  if (std::ranges::none_of(explanation.missed(), speaks_of_rank)) return "";
  return "A rank is a position in the program's list: guarantees come first, and a tie counts "
         "once.\n";
}

std::string PositionsParagraph(const v1::Explanation& explanation) {
  const bool has_chances =
      std::ranges::any_of(explanation.missed(), &v1::MissedProgram::has_offer_probability);
  TextTable table("llrrr");
  table.AddRow({"", "", "position", has_chances ? "chance of ending there" : "",
                has_chances ? "there or higher up" : ""});
  int lists = 0;
  double so_far = 0;
  for (const v1::MissedProgram& program : explanation.missed()) {
    if (program.waiting_position() == 0) continue;
    ++lists;
    so_far = std::min(so_far + program.offer_probability(), 1.0);
    table.AddRow({ChoiceCell(program.choice()), program.program(),
                  Count(program.waiting_position()) + " of " + Count(program.waiting_count()),
                  has_chances ? Percent(program.offer_probability()) : "",
                  has_chances ? Percent(so_far) : ""});
  }
  if (lists == 0) return "";
  return Listing("Waiting lists", table, lists, 0) +
         (has_chances ? "If this applicant stays, and all who remain may still leave as the leave "
                        "model says;\nin a later round, give the --leave-rate that is left.\n"
                      : "For the chance of an offer, add --leave-rate P.\n");
}

std::string PairName(const std::string& own, const std::string& partners) {
  return absl::StrCat(own.empty() ? "(no place)" : own, " + ",
                      partners.empty() ? "(no place)" : partners);
}

std::string PairChancesParagraph(const v1::Explanation& explanation) {
  if (std::ranges::none_of(explanation.missed_pairs(), &v1::MissedPair::has_offer_probability))
    return "";
  TextTable table("llrr");
  table.AddRow({"", "", "chance of ending there", "there or higher up"});
  int rows = 0;
  double so_far = 0;
  for (const v1::MissedPair& pair : explanation.missed_pairs()) {
    if (pair.offer_probability() == 0) continue;
    ++rows;
    so_far = std::min(so_far + pair.offer_probability(), 1.0);
    table.AddRow({Ordinal(pair.choice()), PairName(pair.own().program(), pair.partner().program()),
                  Percent(pair.offer_probability()), Percent(so_far)});
  }
  if (rows == 0)
    return "If both stay, none of the leave model's scenarios gives them a better pair.\n";
  return Listing("Waiting lists", table, rows, 0) +
         "If both stay, over the leave model's scenarios; see --samples.\n";
}

std::string SeatClause(const v1::Explanation& explanation) {
  const bool by_guarantee =
      !explanation.program().empty() && explanation.program() == explanation.guaranteed_program();
  return absl::StrCat(by_guarantee ? ", which was guaranteed" : "",
                      explanation.reserve().empty() ? "" : ", in a seat reserved for ",
                      Harmless(explanation.reserve()));
}

std::string SeatsPhrase(const v1::WaitingList& list) {
  const int32_t room = list.capacity() - list.admitted_count();
  if (room == 0) return "full";
  const v1::SharedCapLoad& cap = list.shared_cap();
  if (room > 0 && list.has_shared_cap() && cap.admitted_count() >= cap.capacity()) {
    return Count(room) + " free, but its cap is full";
  }
  return Count(std::abs(room)) + (room > 0 ? " free" : " over");
}

std::string OneListParagraph(const v1::WaitingList& list) {
  const std::string title = absl::StrCat(
      Harmless(list.program()), " (", Count(list.capacity(), "seat"), ", ", SeatsPhrase(list), ")");
  if (list.applicants().empty()) {
    return absl::StrCat(title, ": ", Count(list.waiting_count()), " waiting.\n");
  }
  const bool has_reserves =
      std::ranges::any_of(list.applicants(), &v1::WaitingApplicant::reserves_size);
  TextTable table("rllll");
  table.AddRow({"position", "applicant", "choice", "now at", has_reserves ? "reserves" : ""});
  for (const v1::WaitingApplicant& row : list.applicants() | std::views::take(kMaxListed)) {
    table.AddRow({Count(row.position()), row.applicant(), ChoiceCell(row.choice()),
                  row.current_program().empty() ? "(unplaced)" : row.current_program(),
                  row.partner().empty() ? absl::StrJoin(row.reserves(), ", ")
                                        : "only together with " + row.partner()});
  }
  return Listing("Waiting at " + title, table, std::min(list.applicants_size(), kMaxListed),
                 list.waiting_count());
}

std::string SummarizeCouple(const v1::Explanation& explanation) {
  TextTable missed("lll");
  for (const v1::MissedPair& pair : explanation.missed_pairs()) {
    missed.AddRow({Ordinal(pair.choice()), PairName(pair.own().program(), pair.partner().program()),
                   pair.message()});
  }
  const bool has_places = !explanation.program().empty() || !explanation.partner_program().empty();
  const std::string choice =
      explanation.choice() == 0 ? "not on their list" : Ordinal(explanation.choice()) + " choice";
  const std::string places = absl::StrCat(
      "have ", Harmless(PairName(explanation.program(), explanation.partner_program())), " (",
      choice, ")");
  return Paragraphs(
      {absl::StrCat(Harmless(explanation.applicant()), " and ", Harmless(explanation.partner()),
                    " are a couple, and ", has_places ? places : "have no places",
                    explanation.settled() ? "; the first is settled" : "", ".\n"),
       Listing("Why not", missed, explanation.missed_pairs_size(), 0),
       PairChancesParagraph(explanation)});
}

std::string NextPhrase(const v1::WaitingList& list) {
  constexpr int kNamed = 3;
  std::string names;
  for (const v1::WaitingApplicant& row : list.applicants() | std::views::take(kNamed)) {
    absl::StrAppend(&names, names.empty() ? "" : ", ", row.applicant());
  }
  return names;
}

}  // namespace

std::string Summarize(const v1::Explanation& explanation) {
  const std::string applicant = Harmless(explanation.applicant());
  if (explanation.left()) return applicant + " has left the market.\n";
  if (!explanation.partner().empty()) return SummarizeCouple(explanation);
  TextTable missed("lll");
  for (const v1::MissedProgram& program : explanation.missed()) {
    missed.AddRow({ChoiceCell(program.choice()), program.program(), program.message()});
  }
  const std::string choice = explanation.choice() == 0 ? "not on this applicant's own list"
                                                       : Ordinal(explanation.choice()) + " choice";
  const std::string place =
      explanation.program().empty()
          ? " has no place"
          : absl::StrCat(" is placed at ", Harmless(explanation.program()), " (", choice, ")");
  return Paragraphs(
      {absl::StrCat(applicant, place, SeatClause(explanation),
                    explanation.settled() ? ", and is settled: on no waiting list" : "", ".\n"),
       Listing("Why not", missed, explanation.missed_size(), 0) + MeaningOfRanks(explanation),
       PositionsParagraph(explanation)});
}

std::string Summarize(const v1::WaitingLists& lists) {
  if (lists.programs().empty()) return "No such program remains.\n";
  if (lists.programs_size() == 1) return OneListParagraph(lists.programs(0));
  TextTable table("lrlrl");
  table.AddRow({"program", "seats", "", "waiting", "next"});
  int awaited = 0;
  for (const v1::WaitingList& list : lists.programs()) {
    if (list.waiting_count() == 0) continue;
    ++awaited;
    if (awaited > kMaxListed) continue;
    table.AddRow({list.program(), Count(list.capacity()), SeatsPhrase(list),
                  Count(list.waiting_count()), NextPhrase(list)});
  }
  if (awaited == 0) return "Nobody is on a waiting list.\n";
  return Listing("Programs with a waiting list", table, std::min(awaited, kMaxListed), awaited) +
         "For whole lists, add --program ID or --output FILE.csv.\n";
}

}  // namespace steadymatch::cli
