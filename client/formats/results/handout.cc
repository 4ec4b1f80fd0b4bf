#include "steadymatch/client/formats/results/handout.h"

#include <algorithm>
#include <set>
#include <string>
#include <string_view>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/results/matching_file.h"
#include "steadymatch/client/formats/results/waiting_list_file.h"
#include "steadymatch/client/formats/text/heading.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// Which of her choices a program is to an applicant.
class Choices {
 public:
  Choices(const v1::Market& market, const v1::Matching& matching) {
    for (const v1::Applicant& applicant : market.applicants())
      applicants_[applicant.id()] = &applicant;
    if (!market.couples().empty() && !matching.partial()) AddCouples(market, matching);
  }

  // From 1, with ties sharing one; or "unlisted" or "guaranteed"; or empty without such a pair.
  std::string Of(const std::string& id, const std::string& program) const {
    if (const auto member = of_members_.find(id); member != of_members_.end())
      return member->second;
    const auto found = applicants_.find(id);
    if (found == applicants_.end()) return "";
    const v1::Applicant& applicant = *found->second;
    const int index = static_cast<int>(std::ranges::find(applicant.preferences(), program) -
                                       applicant.preferences().begin());
    if (index >= applicant.preferences_size() - applicant.unlisted_count()) {
      if (!program.empty() && program == applicant.guaranteed_program()) return "guaranteed";
      return index < applicant.preferences_size() ? kUnlistedCell : "";
    }
    if (applicant.costs().empty()) return absl::StrCat(index + 1);
    const std::set<double> costs(applicant.costs().begin(), applicant.costs().begin() + index + 1);
    return absl::StrCat(costs.size());
  }

 private:
  // The choice is the pair's, or once her partner has left, that on her own side of the list.
  void AddCouples(const v1::Market& market, const v1::Matching& matching) {
    absl::flat_hash_map<std::string_view, std::string_view> places;
    for (const v1::Assignment& pair : matching.assignments())
      places[pair.applicant()] = pair.program();
    const absl::flat_hash_set<std::string_view> gone(matching.departures().applicants().begin(),
                                                     matching.departures().applicants().end());
    for (const v1::Couple& couple : market.couples()) {
      const bool has_first = !gone.contains(couple.first());
      const bool has_second = !gone.contains(couple.second());
      using Pair = std::pair<std::string_view, std::string_view>;
      const Pair own = {places[couple.first()], places[couple.second()]};
      if (own == Pair()) continue;
      std::set<Pair> so_far;
      for (const v1::ProgramPair& listed : couple.preferences()) {
        Pair pair;
        if (has_first) pair.first = listed.first();
        if (has_second) pair.second = listed.second();
        if (pair != Pair()) so_far.insert(pair);
        if (pair != own) continue;
        if (has_first) of_members_[couple.first()] = absl::StrCat(so_far.size());
        if (has_second) of_members_[couple.second()] = absl::StrCat(so_far.size());
        break;
      }
    }
  }

  absl::flat_hash_map<std::string_view, std::string> of_members_;
  absl::flat_hash_map<std::string_view, const v1::Applicant*> applicants_;
};

// Whether the reader of matchings would give the heading a meaning.
bool CouldBeMistaken(const std::string& title) {
  const Heading heading = Heading::Of(title);
  return heading.Has(kRoleWords | kStatusWord | kLeaveWord) || heading.IsCapacity() ||
         heading.IsSettled() || heading.IsExtraSeats();
}

// Adds the particulars of the agents who are named under `heading`.
void CarryAlong(const Particulars& particulars, const std::string& heading, ResultTable& table) {
  const size_t id_column = std::ranges::find(table.headings, heading) - table.headings.begin();
  for (const OtherColumn& column : particulars.columns) {
    const bool is_taken =
        std::ranges::count(table.headings, FoldCase(column.title), FoldCase) > 0 ||
        table.numeric_headings.contains(column.title);
    table.headings.push_back(column.title);
    if (is_taken || CouldBeMistaken(column.title)) table.headings.back() += kCarriedSuffix;
  }
  absl::flat_hash_map<std::string_view, const std::vector<std::string>*> cells;
  for (const Particulars::Agent& agent : particulars.agents) cells[agent.id] = &agent.cells;
  for (std::vector<std::string>& row : table.rows) {
    if (const auto found = cells.find(row[id_column]); found != cells.end()) {
      row.insert(row.end(), found->second->begin(), found->second->end());
    }
    row.resize(table.headings.size());
  }
}

ResultTable ByApplicant(const v1::Matching& matching, const Choices& choices) {
  constexpr int kAfterStatus = 3;
  ResultTable table = TableOf(matching);
  table.headings.insert(table.headings.begin() + kAfterStatus, "choice");
  table.numeric_headings.insert("choice");
  for (std::vector<std::string>& row : table.rows) {
    row.insert(row.begin() + kAfterStatus, choices.Of(row[0], row[1]));
  }
  return table;
}

// A program that admits nobody still has a row.
ResultTable ByProgram(const v1::Matching& matching, const v1::Market& market,
                      const Choices& choices) {
  ResultTable table{.name = "By program",
                    .headings = {"program", "capacity", "admitted", "applicant", "choice"},
                    .numeric_headings = {"capacity", "admitted", "choice"}};
  absl::flat_hash_map<std::string_view, std::vector<std::string>> cohorts;
  for (const v1::Assignment& pair : matching.assignments())
    cohorts[pair.program()].push_back(pair.applicant());
  const v1::Departures& departures = matching.departures();
  const absl::flat_hash_set<std::string_view> gone(departures.programs().begin(),
                                                   departures.programs().end());
  absl::flat_hash_map<std::string_view, int> settled_change;
  for (const v1::RevertedSeats& reverted : matching.rule_report().reversions()) {
    settled_change[reverted.from_program()] -= reverted.seats();
    settled_change[reverted.to_program()] += reverted.seats();
  }
  absl::flat_hash_set<std::string_view> closed;
  for (const v1::ClosedProgram& program : matching.rule_report().closed_programs())
    closed.insert(program.program());
  for (const v1::Program& program : market.programs()) {
    if (gone.contains(program.id())) continue;
    int64_t capacity = program.has_capacity() ? program.capacity() : 1;
    capacity += settled_change[program.id()];
    if (const auto resized = departures.capacities().find(program.id());
        resized != departures.capacities().end()) {
      capacity = resized->second;
    }
    std::vector<std::string>& cohort = cohorts[program.id()];
    const std::string admitted = absl::StrCat(cohort.size());
    if (cohort.empty()) cohort.emplace_back();
    for (const std::string& applicant : cohort) {
      table.rows.push_back({program.id(),
                            closed.contains(program.id()) ? "closed" : absl::StrCat(capacity),
                            admitted, applicant, choices.Of(applicant, program.id())});
    }
  }
  return table;
}

}  // namespace

std::vector<ResultTable> HandoutOf(const v1::Matching& matching, const v1::WaitingLists& lists,
                                   const v1::Market& market, const Account& account) {
  const Choices choices(market, matching);
  std::vector<ResultTable> tables = {ByApplicant(matching, choices)};
  CarryAlong(account.applicants, "applicant", tables.back());
  if (matching.partial()) return tables;
  tables.push_back(ByProgram(matching, market, choices));
  CarryAlong(account.applicants, "applicant", tables.back());
  CarryAlong(account.programs, "program", tables.back());
  tables.push_back(HandoutOf(lists, account));
  return tables;
}

ResultTable HandoutOf(const v1::WaitingLists& lists, const Account& account) {
  ResultTable table = TableOf(lists);
  CarryAlong(account.applicants, "applicant", table);
  return table;
}

}  // namespace steadymatch::formats
