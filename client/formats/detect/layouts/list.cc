// A column of whole lists is found by its heading ("Preferences"), or by cells that name the other
// side. A single choice is a list of one.

#include <algorithm>
#include <utility>

#include "steadymatch/client/formats/detect/proposals.h"

namespace steadymatch::formats {
namespace {

// None if nothing speaks for the column.
std::optional<Support> SupportOfList(const Survey& survey, int column,
                                     const std::vector<int>& named) {
  const Sheet& sheet = survey.sheet();
  const Heading& heading = sheet.heading(column);
  const ColumnLook& look = survey.look(column);
  if (survey.reading().other_names.contains(sheet.title(column)) ||
      heading.Has(kRemarkWord | kTimeWord)) {
    return std::nullopt;
  }
  // "Wish Hospital" above numbers is a matrix's column, and "Rank" may be anything.
  const bool heads_list =
      look.holds_values
          ? heading.Has(kChoiceWord) && !heading.has_unknown_word && heading.ordinal < 0
          : heading.Has(kChoiceWord | kRankWord | kValueWord) && !heading.Has(kNameWord);
  // "Preferences" outweighs "Dietary preferences".
  if (heads_list && !heading.has_unknown_word && heading.ordinal < 0) {
    return look.holds_values ? Support::kShape : Support::kHeadings;
  }
  if (heads_list && heading.ordinal >= 0 && !look.has_lists && named.size() > 1)
    return std::nullopt;

  // In a matrix, "Student" heads the rows.
  const bool heads_others = heading.Names(Opposite(survey.reading().role), true) &&
                            !look.holds_values &&
                            (survey.given_id() || column != sheet.Unused()[0]);
  const bool stands_alone = named == std::vector{column} ||
                            (look.has_lists && !named.empty() && survey.look(named[0]).has_lists &&
                             std::ranges::count(named, column) > 0);
  if (stands_alone && (look.has_lists || !heads_others) &&
      (survey.reading().role == Role::kApplicant || heads_list || heads_others ||
       NamesEnoughApplicants(survey, {column}))) {
    return Support::kCells;
  }
  // A doubtful heading above cells that name nobody is about something else. But programs would
  // then pass as having no lists, so for them it has to come to a fault.
  const bool is_other_wish = survey.reading().role == Role::kApplicant && look.naming_share == 0 &&
                             !survey.reading().other_names.empty() && !heading.Has(kRankWord);
  return (heads_list && !is_other_wish) || heads_others ? std::optional(Support::kShape)
                                                        : std::nullopt;
}

}  // namespace

Proposals ProposeList(const Survey& survey, Support least) {
  const Sheet& sheet = survey.sheet();
  Proposals proposals;
  const auto add = [&](int column, Support support) {
    if (support < least) return;
    std::optional<Proposal> proposal = Propose(survey, Layout::kList, {column}, support);
    if (proposal) proposals.push_back(*std::move(proposal));
  };
  const std::vector<int>& given = survey.given_columns();
  const bool is_list = survey.layout() == Layout::kList;
  if (!survey.Allows(Layout::kList) || given.size() > 1) return {};
  if (!given.empty()) {
    // Numbers may be the values of a long table.
    add(given[0],
        survey.look(given[0]).holds_values && !is_list ? Support::kShape : Support::kFlags);
    return proposals;
  }
  if (!sheet.has_header() && !is_list) return {};
  const std::vector<int> named = survey.ColumnsOfNames();
  for (const int column : sheet.Unused()) {
    if (const std::optional<Support> support = SupportOfList(survey, column, named)) {
      add(column, *support);
    }
  }
  if (!proposals.empty() || !is_list) return proposals;
  if (const std::optional<IdColumn> id = survey.IdBesides({})) {
    for (const int column : sheet.Unused()) {
      if (std::ranges::count(id->parts, column) == 0) add(column, Support::kShape);
    }
  }
  return proposals;
}

}  // namespace steadymatch::formats
