#include "steadymatch/client/formats/rules/groups.h"

#include <algorithm>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "steadymatch/client/formats/detect/rule_columns.h"
#include "steadymatch/client/formats/market/directory.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/spelling.h"

namespace steadymatch::formats {
namespace {

// The letters of each word.
std::vector<std::string> WordsOfGroup(std::string_view name) {
  std::vector<std::string> words =
      absl::StrSplit(std::string(name), absl::ByAnyChar(" _&+:()"), absl::SkipEmpty());
  for (std::string& word : words) word = LettersOf(word);
  return words;
}

// Whether some words in a row of `text` make up that key, as "FSM" does of "Priority seats FSM".
bool MentionsGroup(std::string_view text, const std::string& key) {
  const std::vector<std::string> words = WordsOfGroup(text);
  for (size_t first = 0; first < words.size(); ++first) {
    std::string run;
    for (size_t last = first; last < words.size() && run.size() < key.size(); ++last)
      run += words[last];
    if (run == key) return true;
  }
  return false;
}

std::vector<std::string> GroupsInCell(const std::string& text) {
  std::vector<std::string> groups;
  for (const absl::string_view piece : absl::StrSplit(text, absl::ByAnyChar(";,|/\n"))) {
    std::string name = CleanName({piece.data(), piece.size()});
    if (!IsPlaceholder(name)) groups.push_back(std::move(name));
  }
  return IsPlaceholder(text) ? std::vector<std::string>() : groups;
}

// "Low income" of "Low income?".
std::string GroupOfHeading(const std::string& title) {
  return CleanName(title.substr(0, title.find_first_of("?(")));
}

// The key of each group that stands in one of the other columns.
std::set<std::string> GroupsUnder(size_t column, const Lists& applicants) {
  std::set<std::string> cells;
  for (const ListOwner& agent : applicants.agents) {
    if (column < agent.particulars.size()) cells.insert(agent.particulars[column]);
  }
  std::set<std::string> groups;
  for (const std::string& text : cells) {
    for (const std::string& name : GroupsInCell(text)) groups.insert(GroupKey(name));
  }
  return groups;
}

bool HoldsMemberships(size_t column, const Lists& applicants) {
  return std::ranges::all_of(applicants.agents, [&](const ListOwner& agent) {
    return column >= agent.particulars.size() || IsPlaceholder(agent.particulars[column]) ||
           ParseMembership(agent.particulars[column]);
  });
}

// Under the heading of a group with a reserve, "Paid" is no group of its own.
bool SaysYesOrNo(const RuleCell& cell, const std::set<std::string>& reserved_titles) {
  if (cell.field == RuleField::kMembership) return true;
  return cell.field == RuleField::kGroups && reserved_titles.contains(cell.title) &&
         !MentionsGroup(cell.text, GroupKey(GroupOfHeading(cell.title)));
}

std::set<std::string> TitlesThatAreGroups(const Lists& applicants,
                                          std::span<const std::string> groups) {
  std::set<std::string> titles;
  for (const OtherColumn& column : applicants.other_columns) {
    for (const std::string& group : groups) {
      if (GroupKey(GroupOfHeading(column.title)) == GroupKey(group)) titles.insert(column.title);
    }
  }
  return titles;
}

std::vector<std::string> GroupsOf(const RuleCell& cell,
                                  const std::set<std::string>& reserved_titles,
                                  Findings& findings) {
  if (!SaysYesOrNo(cell, reserved_titles))
    return cell.field == RuleField::kGroups ? GroupsInCell(cell.text) : std::vector<std::string>();
  if (IsPlaceholder(cell.text)) return {};
  const std::optional<bool> mark = ParseMembership(cell.text);
  if (!mark) {
    findings.faults.Add(cell.place, absl::StrCat(Quoted(cell.text), " under ", Quoted(cell.title),
                                                 " is not yes or no"));
  }
  return mark.value_or(false) ? std::vector{GroupOfHeading(cell.title)}
                              : std::vector<std::string>();
}

// A misspelt group would cost an applicant her claim without a word.
void WarnOfSlips(const std::map<std::string, std::string>& first_places,
                 std::span<const std::string> reserved, Findings& findings) {
  for (const auto& [group, place] : first_places) {
    if (std::ranges::count(reserved, group) > 0) continue;
    for (const std::string& other : reserved) {
      const std::string key = GroupKey(other);
      if (!IsSlipOf(GroupKey(group), key) && !std::ranges::is_permutation(GroupKey(group), key) &&
          !MentionsGroup(group, key)) {
        continue;
      }
      findings.Warn(absl::StrCat(place, ": no seats are reserved for ", Quoted(group),
                                 ", but some are for ", Quoted(other)));
      break;
    }
  }
}

}  // namespace

std::string GroupKey(std::string_view name) {
  std::string key;
  for (const std::string& word : WordsOfGroup(name)) {
    if (!absl::StrContains(" pupil pupils student students applicant applicants eligible status ",
                           " " + word + " ")) {
      key += word;
    }
  }
  if (key.empty()) key = LettersOf(name);
  return key.empty() ? std::string(name) : key;
}

const std::string& GroupNames::Of(std::string_view name) {
  return by_key_.try_emplace(GroupKey(name), name).first->second;
}

std::vector<std::string> FindGroupColumns(const Lists& applicants,
                                          std::span<const std::string> groups) {
  std::vector<std::string> columns;
  for (size_t i = 0; i < applicants.other_columns.size(); ++i) {
    const OtherColumn& column = applicants.other_columns[i];
    const Heading heading = Heading::Of(column.title);
    if (heading.Has(kLabelWords | kRemarkWord) && !HeadsGroups(heading)) continue;
    const std::set<std::string> below = GroupsUnder(i, applicants);
    const auto is_here = [&](const std::string& group) {
      return below.contains(GroupKey(group)) ||
             GroupKey(GroupOfHeading(column.title)) == GroupKey(group);
    };
    if (HeadsGroups(heading) || std::ranges::any_of(groups, is_here))
      columns.push_back(column.flag_value);
  }
  return columns;
}

void RefuseUnreadReserves(const Lists& applicants, const Lists& programs, Findings& findings) {
  std::set<std::string> groups;
  for (size_t i = 0; i < applicants.other_columns.size(); ++i) {
    const std::string& title = applicants.other_columns[i].title;
    if (HeadsGroups(Heading::Of(title))) {
      groups.merge(GroupsUnder(i, applicants));
    } else if (HoldsMemberships(i, applicants)) {
      groups.insert(GroupKey(GroupOfHeading(title)));
    }
  }
  std::erase_if(groups, IsDigits);
  for (size_t i = 0; i < programs.other_columns.size(); ++i) {
    const OtherColumn& column = programs.other_columns[i];
    const bool has_amounts = std::ranges::any_of(
        programs.agents, [&](const ListOwner& program) { return IsNumber(program.particular(i)); });
    const auto is_mentioned = [&](const std::string& key) {
      return MentionsGroup(column.title, key);
    };
    if (!column.is_unused || !has_amounts || std::ranges::none_of(groups, is_mentioned)) continue;
    findings.Ask(
        programs.source.name,
        absl::StrCat(Quoted(column.title),
                     R"( names a group; if these are its reserved seats, head them "Reserved: )",
                     R"(GROUP")"),
        {Remedy::OfIgnoredColumns(Role::kProgram, {column.flag_value})});
  }
}

void ResolveGuarantees(Lists& applicants, const Lists& programs, Findings& findings) {
  if (std::ranges::count(applicants.rule_fields, RuleField::kGuarantee) == 0) return;
  Directory directory(programs, Role::kProgram);
  for (ListOwner& applicant : applicants.agents) {
    const RuleCell* cell = FindCell(applicant.rule_cells, RuleField::kGuarantee);
    if (cell == nullptr) continue;
    applicant.guaranteed = directory.Find(cell->text);
    if (applicant.guaranteed || IsPlaceholder(cell->text) || ParseMark(cell->text) == false)
      continue;
    findings.faults.Add(cell->place, directory.Miss(cell->text));
  }
}

void AddGroupsAndGuarantees(const Lists& applicants, const Lists& programs,
                            std::span<const std::string> reserved, GroupNames& names,
                            v1::Market& market, Findings& findings) {
  const std::set<std::string> reserved_titles = TitlesThatAreGroups(applicants, reserved);
  std::map<std::string, std::string> first_places;
  for (int i = 0; i < market.applicants_size(); ++i) {
    const ListOwner& agent = applicants.agents[i];
    v1::Applicant& applicant = *market.mutable_applicants(i);
    if (agent.guaranteed) applicant.set_guaranteed_program(programs.agents[*agent.guaranteed].id);
    for (const RuleCell& cell : agent.rule_cells) {
      for (const std::string& spelling : GroupsOf(cell, reserved_titles, findings)) {
        const std::string& group = names.Of(spelling);
        first_places.try_emplace(group, cell.place);
        if (std::ranges::count(applicant.groups(), group) == 0) applicant.add_groups(group);
      }
    }
  }
  WarnOfSlips(first_places, reserved, findings);
}

}  // namespace steadymatch::formats
