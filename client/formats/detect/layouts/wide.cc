// A wide table's choice columns are found by their headings ("First choice"), by headings that only
// count ("Camp 1", "Camp 2"), or by cells that name the other side under any headings or none.

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/detect/layouts/grid_title.h"
#include "steadymatch/client/formats/detect/proposals.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

using Columns = std::vector<int>;

void SortByOrdinal(const Sheet& sheet, Columns& columns) {
  std::ranges::stable_sort(columns, {}, [&](int column) { return sheet.heading(column).ordinal; });
}

bool HaveDistinctOrdinals(const Sheet& sheet, const Columns& columns) {
  std::set<int> ordinals;
  for (const int column : columns) ordinals.insert(sheet.heading(column).ordinal);
  return ordinals.size() == columns.size() && !ordinals.contains(-1);
}

// Where a whole heading comes again, a new group starts.
std::vector<Columns> GroupByStem(const Sheet& sheet, const Columns& columns) {
  std::map<std::pair<std::string, int>, int> repeats;
  std::map<std::pair<std::string, int>, size_t> indices;
  std::vector<Columns> groups;
  for (const int column : columns) {
    const Heading& heading = sheet.heading(column);
    const int repeat = repeats[{heading.stem, heading.ordinal}]++;
    const auto [entry, is_new] = indices.try_emplace({heading.stem, repeat}, groups.size());
    if (is_new) groups.emplace_back();
    groups[entry->second].push_back(column);
  }
  for (Columns& group : groups) SortByOrdinal(sheet, group);
  return groups;
}

// A form that asks several questions has several groups. One question's wording may vary: "Your
// first choice", "Second choice (optional)".
std::vector<Columns> GroupByQuestion(const Sheet& sheet, Columns columns) {
  if (columns.empty()) return {};
  if (!HaveDistinctOrdinals(sheet, columns)) return GroupByStem(sheet, columns);
  SortByOrdinal(sheet, columns);
  return {columns};
}

// "Favourite" or "Top choice" may stand before "Second choice".
void AddFirstChoice(const Survey& survey, Columns& group) {
  const Sheet& sheet = survey.sheet();
  if (sheet.heading(group[0]).ordinal != 2) return;
  const auto says_first = [&](int column) {
    return sheet.heading(column).Has(kChoiceWord) ||
           sheet.heading(column).Says("favourite favorite top");
  };
  Columns before = sheet.Unused([&](int column) {
    const Heading& heading = sheet.heading(column);
    const bool has_names = survey.reading().other_names.empty()
                               ? says_first(column)
                               : survey.look(column).naming_share >= 0.5;
    return column < group[0] && has_names && !heading.IsChoice() && !HeadsFacts(heading) &&
           !heading.Has(kRemarkWord | kLabelWords);
  });
  if (before.size() > 1) std::erase_if(before, std::not_fn(says_first));
  if (before.size() == 1) group.insert(group.begin(), before[0]);
}

// Whether each row has whole numbers above 0, each once and without gaps, as a list of ids has.
bool RowsLookLikeLists(const Sheet& sheet, const Columns& columns) {
  return std::ranges::all_of(sheet.rows(), [&](int row) {
    std::set<std::string> seen;
    bool has_ended = false;
    for (const int column : columns) {
      const std::string name = CleanName(sheet.cell(row, column));
      if (IsPlaceholder(name)) {
        has_ended = true;
      } else if (has_ended || !IsDigits(name) || name == "0" || !seen.insert(name).second) {
        return false;
      }
    }
    return true;
  });
}

// "Rank the projects [1]" above numbers may be about the first place, or about project 1.
bool MayBeGridOfNumbers(const Survey& survey, int column) {
  const Heading& heading = survey.sheet().heading(column);
  const std::string_view title = survey.sheet().title(column);
  const bool has_label = title.ends_with(']') || title.find(" - ") != std::string_view::npos ||
                         title.find(": ") != std::string_view::npos;
  return survey.look(column).is_numeric && has_label && !heading.ordinal_is_spelt &&
         (heading.has_unknown_word || heading.role) && !title.ends_with(')') &&
         survey.layout() == Layout::kDetect;
}

Proposals ProposeByChoiceHeadings(const Survey& survey) {
  const Sheet& sheet = survey.sheet();
  Columns columns = sheet.Unused([&](int column) {
    const bool is_in_grid = survey.look(column).holds_values && !survey.look(column).NumbersFit() &&
                            IsGridOfNames(sheet.title(column));
    return sheet.heading(column).IsChoice() && !is_in_grid;
  });
  // "Choice 1" may have "Teacher of choice 1" beside it.
  Columns naming = columns;
  std::erase_if(naming, [&](int column) { return survey.look(column).naming_share == 0; });
  if (!HaveDistinctOrdinals(sheet, columns) && naming.size() > 1 &&
      HaveDistinctOrdinals(sheet, naming) && survey.reading().side().choice_group == 0 &&
      GroupByStem(sheet, naming).size() > 1) {
    columns = naming;
  }
  Proposals proposals;
  int number = 0;
  for (Columns& group : GroupByQuestion(sheet, columns)) {
    ++number;
    AddFirstChoice(survey, group);
    const int first = sheet.heading(group[0]).ordinal;
    // "Preferences (top 3)" and "Rank them (1 = best)" head lists.
    const bool is_single = group.size() == 1;
    if (is_single && (first != 1 || survey.look(group[0]).has_lists)) continue;
    const bool may_be_grid =
        std::ranges::any_of(group, [&](int column) { return MayBeGridOfNumbers(survey, column); });
    if (may_be_grid && !RowsLookLikeLists(sheet, group)) continue;
    std::optional<Proposal> proposal =
        Propose(survey, Layout::kWide, group,
                is_single || may_be_grid ? Support::kCells : Support::kHeadings);
    if (!proposal) continue;
    proposal->group = number;
    if (first == 2 && sheet.heading(group[0]).IsChoice()) {
      proposal->doubt = "the choices start with " + sheet.Label(group[0]) + "; where is the first?";
    }
    proposals.push_back(*std::move(proposal));
  }
  SelectGroup(survey, proposals);
  return proposals;
}

std::vector<Columns> CountingGroups(const Sheet& sheet) {
  return GroupByStem(sheet, sheet.Unused([&](int column) {
    const Heading& heading = sheet.heading(column);
    return heading.ordinal >= 0 && !heading.Has(kEmailWord | kRemarkWord | kTimeWord);
  }));
}

// "Camp 1" and "Camp 2", or only "0" and "1". Above numbers these may be a matrix's names.
std::optional<Proposal> ProposeByCountingHeadings(const Survey& survey, const Columns& columns) {
  const Sheet& sheet = survey.sheet();
  const int first = sheet.heading(columns.front()).ordinal;
  const int last = sheet.heading(columns.back()).ordinal;
  if (columns.size() < 2 || first > 1 || last - first + 1 != std::ssize(columns))
    return std::nullopt;
  const auto holds_values = [&](int column) { return survey.look(column).holds_values; };
  if (survey.layout() == Layout::kWide || std::ranges::none_of(columns, holds_values)) {
    const bool is_named = survey.look(columns[0]).naming_share >= 0.5;
    return Propose(survey, Layout::kWide, columns, is_named ? Support::kCells : Support::kShape);
  }
  if (survey.reading().side().values != Values::kDetect) return std::nullopt;
  if (!IsNumber(sheet.title(columns[0]))) {
    if (!survey.look(columns[0]).NumbersFit() || !RowsLookLikeLists(sheet, columns))
      return std::nullopt;
    return Propose(survey, Layout::kWide, columns, Support::kCells);
  }
  const Heading& corner = sheet.heading(sheet.Unused().front());
  const bool names_both_sides = corner.Has(kApplicantWord) && corner.Has(kProgramWord);
  if (names_both_sides || !RowsLookLikeLists(sheet, columns)) return std::nullopt;
  return Propose(survey, Layout::kWide, columns, Support::kShape);
}

// Whether two columns have enough answers to expect a name in common, and have none.
bool ShareNoName(const Sheet& sheet, int left, int right) {
  const std::vector<std::string_view> cells = sheet.Sample(left);
  const std::vector<std::string_view> others = sheet.Sample(right);
  const std::set<std::string_view> names(cells.begin(), cells.end());
  return cells.size() >= 2 * names.size() + 2 && others.size() >= 6 &&
         std::ranges::none_of(others, [&](std::string_view text) { return names.contains(text); });
}

// "Morning workshop" and "Afternoon workshop" are two questions.
bool NamesAnOccasion(const Heading& heading) {
  return heading.Says(
      "morning afternoon evening monday tuesday wednesday thursday friday spring "
      "summer autumn fall winter vormittag nachmittag matin");
}

// "Second favourite" and "Alternative".
bool HeadsLaterChoice(const Heading& heading) {
  return (heading.ordinal > 1 && heading.ordinal_is_spelt) ||
         heading.Says("alternative alternate backup fallback reserve other next otherwise");
}

// Why columns of names, in this order, may be something other than one list; empty if nothing says
// so.
std::string DoubtOfOrder(const Survey& survey, const Columns& columns) {
  const Sheet& sheet = survey.sheet();
  for (size_t i = 0; i + 1 < columns.size(); ++i) {
    const bool is_worst = ToneOf(sheet.title(columns[i])) < 0;
    const bool precedes_best =
        ToneOf(sheet.title(columns[i + 1])) == 2 && ToneOf(sheet.title(columns[0])) < 2;
    const bool is_uneven = i > 0 && columns[i + 1] - columns[i] != columns[i] - columns[i - 1];
    // People leave out their last choices, not their first.
    const bool is_sparser = sheet.BlankCount(columns[i]) > sheet.BlankCount(columns[i + 1]);
    const bool ends_in_veto =
        ToneOf(sheet.title(columns[i + 1])) < 0 && !sheet.heading(columns[i + 1]).Says("last");
    const bool starts_late = HeadsLaterChoice(sheet.heading(columns[0]));
    if (is_worst || starts_late || ends_in_veto || NamesAnOccasion(sheet.heading(columns[i])) ||
        precedes_best || is_uneven || is_sparser ||
        ShareNoName(sheet, columns[i], columns[i + 1])) {
      return "are " + sheet.Labels(columns) + " the choices of one list, best first?";
    }
  }
  return "";
}

Proposals ProposeByCells(const Survey& survey) {
  const Sheet& sheet = survey.sheet();
  const Role role = survey.reading().role;
  const Columns columns = survey.ColumnsOfNames();
  if (columns.empty() || (role == Role::kProgram && !NamesEnoughApplicants(survey, columns)))
    return {};
  const bool are_numbered =
      std::ranges::all_of(columns, [&](int column) { return sheet.heading(column).ordinal >= 0; });
  Proposals proposals;
  for (const Columns& group :
       are_numbered ? GroupByQuestion(sheet, columns) : std::vector<Columns>{columns}) {
    if (group.size() < 2) continue;  // That is a list's column, or a long table's.
    std::optional<Proposal> proposal = Propose(survey, Layout::kWide, group, Support::kCells);
    if (!proposal) continue;
    if (!are_numbered && proposal->doubt.empty()) proposal->doubt = DoubtOfOrder(survey, group);
    if (!are_numbered && survey.look(group[0]).has_lists) {
      proposal->doubt = "do " + sheet.Labels(group) + " hold the ties of one list, or a list each?";
    }
    if (!proposal->doubt.empty() &&
        (ToneOf(sheet.title(group.back())) > ToneOf(sheet.title(group[0])) ||
         HeadsLaterChoice(sheet.heading(group[0])))) {
      const Columns reversed(group.rbegin(), group.rend());
      proposal->alternatives.push_back(Remedy::OfColumns(role, sheet.FlagValues(reversed)));
    }
    for (size_t i = 0; !proposal->doubt.empty() && i < std::min<size_t>(group.size(), 3); ++i) {
      proposal->alternatives.push_back(Remedy::OfIgnoredColumns(role, {sheet.FlagValue(group[i])}));
    }
    proposals.push_back(*std::move(proposal));
  }
  return proposals;
}

// Numbers that are all ids are too weak to be taken unasked.
std::optional<Proposal> ProposeByNumbers(const Survey& survey) {
  const Sheet& sheet = survey.sheet();
  const Columns unused = sheet.Unused();
  const Columns columns = sheet.Unused([&](int column) {
    return survey.look(column).NumbersFit() && (survey.given_id() || column != unused[0]) &&
           !sheet.heading(column).IsFamiliar() && !IsNumber(sheet.title(column));
  });
  if (columns.size() < 2 || !RowsLookLikeLists(sheet, columns)) return std::nullopt;
  std::optional<Proposal> proposal = Propose(survey, Layout::kWide, columns, Support::kShape);
  if (proposal)
    proposal->doubt = "are the numbers under " + sheet.Labels(columns) + " ids, best first?";
  return proposal;
}

// An id, then the choices. Columns of other text between them are left out.
std::optional<Proposal> ProposeUnheaded(const Survey& survey) {
  const Sheet& sheet = survey.sheet();
  const Reading& reading = survey.reading();
  Columns columns = sheet.Unused();
  if (columns.empty()) return std::nullopt;
  if (!survey.given_id()) columns.erase(columns.begin());
  const auto is_named = [&](int column) { return survey.look(column).naming_share > 0; };
  if (std::ranges::any_of(columns, is_named)) {
    std::erase_if(columns, [&](int column) {
      const auto cell_count = static_cast<size_t>(survey.look(column).cell_count);
      return !is_named(column) && cell_count > 1 &&
             2 * cell_count >= std::min<size_t>(sheet.rows().size(), 50);
    });
  }
  const bool is_named_side = !columns.empty() && survey.look(columns[0]).naming_share >= 0.5;
  const bool is_given = reading.side().layout != Layout::kDetect;
  if (columns.empty() || (reading.role == Role::kProgram && !is_given && !is_named_side &&
                          !reading.other_names.empty() && survey.base().capacity)) {
    return std::nullopt;
  }
  std::optional<Proposal> proposal = Propose(survey, Layout::kHeaderless, columns,
                                             is_named_side ? Support::kCells : Support::kShape);
  if (proposal && reading.role == Role::kProgram && !is_given && !survey.base().capacity &&
      reading.options.capacities_path.empty() && survey.look(columns[0]).is_numeric) {
    proposal->doubt = "does " + sheet.Label(columns[0]) + " hold capacities, or first choices?";
    proposal->alternatives = {Remedy::OfCapacityColumn(sheet.FlagValue(columns[0]))};
  }
  // Without another file, only their form tells that some cells are not names.
  Columns numbers = columns;
  std::erase_if(numbers, [&](int column) { return !survey.look(column).is_numeric; });
  if (proposal && reading.other_names.empty() && reading.role == Role::kApplicant &&
      !numbers.empty() && numbers.size() < columns.size() && !is_given) {
    proposal->doubt =
        "are the numbers in " + sheet.Labels(numbers) + " choices, as the names beside them are?";
    proposal->alternatives = {Remedy::OfIgnoredColumns(reading.role, sheet.FlagValues(numbers))};
  }
  return proposal;
}

std::optional<Proposal> ProposeGivenChoices(const Survey& survey) {
  const Columns& given = survey.given_columns();
  const bool is_wide = survey.layout() == Layout::kWide;
  const Layout layout = survey.sheet().has_header() ? Layout::kWide : Layout::kHeaderless;
  if (given.size() < 2 && !is_wide) return std::nullopt;
  const bool may_be_values = survey.look(given[0]).holds_values && !is_wide &&
                             !survey.sheet().heading(given[0]).IsChoice();
  if (may_be_values && survey.reading().side().values != Values::kDetect) return std::nullopt;
  if (!survey.reading().side().scale.empty()) return std::nullopt;
  return Propose(survey, layout, given, Support::kFlags);
}

// With the layout given and no other sign, all columns but the ids are choices.
std::optional<Proposal> ProposeAllButIds(const Survey& survey) {
  const std::optional<IdColumn> id = survey.IdBesides({});
  if (!id) return std::nullopt;
  const Columns columns =
      survey.sheet().Unused([&](int column) { return std::ranges::count(id->parts, column) == 0; });
  return columns.empty() ? std::nullopt : Propose(survey, Layout::kWide, columns, Support::kShape);
}

}  // namespace

Proposals ProposeWide(const Survey& survey) {
  Proposals proposals;
  const auto add = [&](std::optional<Proposal> proposal) {
    if (proposal) proposals.push_back(*std::move(proposal));
  };
  if (!survey.Allows(Layout::kWide)) return proposals;
  if (!survey.given_columns().empty()) {
    add(ProposeGivenChoices(survey));
  } else if (!survey.sheet().has_header()) {
    add(ProposeUnheaded(survey));
  } else {
    proposals = ProposeByChoiceHeadings(survey);
    if (proposals.empty()) {
      for (const Columns& group : CountingGroups(survey.sheet()))
        add(ProposeByCountingHeadings(survey, group));
    }
    for (Proposal& proposal : ProposeByCells(survey)) add(std::move(proposal));
    if (proposals.empty() && survey.layout() == Layout::kWide) add(ProposeAllButIds(survey));
    if (proposals.empty()) add(ProposeByNumbers(survey));
  }
  return proposals;
}

}  // namespace steadymatch::formats
