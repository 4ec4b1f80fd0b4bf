#include "steadymatch/client/formats/remedy.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "steadymatch/client/formats/text/heading.h"

namespace steadymatch::formats {
namespace {

template <typename Words, typename Value>
std::string WordOf(const Words& words, Value value) {
  return std::ranges::find(words, value, &Words::value_type::second)->first;
}

template <typename Value>
Remedy SetOfSide(Role role, const char* flag, const std::string& text, Value SideOptions::* field,
                 const Value& value) {
  return {SideFlag(role, flag) + " " + ShellWord(text), role,
          [=](ImportOptions& options) { SideOf(options, role).*field = value; }};
}

template <typename Value>
Remedy SetOfImport(std::string flags, Role side, Value ImportOptions::* field, const Value& value) {
  return {std::move(flags), side, [=](ImportOptions& options) { options.*field = value; }};
}

}  // namespace

std::string SideFlag(Role role, const char* name) { return "--" + NameOf(role) + "-" + name; }

std::string ShellWord(const std::string& text) {
  const bool is_plain = std::ranges::all_of(text, [](char byte) {
    return absl::ascii_isalnum(byte) || absl::StrContains("+,-./_", byte);
  });
  return is_plain ? text : "'" + absl::StrReplaceAll(text, {{"'", R"('\'')"}}) + "'";
}

Remedy Remedy::OfLayout(Role role, Layout layout) {
  return SetOfSide(role, "layout", WordOf(kLayoutWords, layout), &SideOptions::layout, layout);
}

Remedy Remedy::OfValues(Role role, Values values) {
  return SetOfSide(role, "values", WordOf(kValuesWords, values), &SideOptions::values, values);
}

Remedy Remedy::OfUnacceptable(Role role, const std::string& value) {
  return SetOfSide(role, "unacceptable", value, &SideOptions::unacceptable, value);
}

Remedy Remedy::OfScale(Role role, const std::vector<std::string>& words) {
  return SetOfSide(role, "scale", absl::StrJoin(words, ","), &SideOptions::scale, words);
}

Remedy Remedy::OfIdColumn(Role role, const std::string& column) {
  return SetOfSide(role, "id-column", column, &SideOptions::id_column, column);
}

Remedy Remedy::OfColumns(Role role, const std::vector<std::string>& columns) {
  return SetOfSide(role, "columns", absl::StrJoin(columns, ","), &SideOptions::preference_columns,
                   columns);
}

Remedy Remedy::OfIgnoredColumns(Role role, const std::vector<std::string>& columns) {
  return {SideFlag(role, "ignore-columns ") + ShellWord(absl::StrJoin(columns, ",")), role,
          [=](ImportOptions& options) {
            std::vector<std::string>& ignored = SideOf(options, role).ignored_columns;
            ignored.insert(ignored.end(), columns.begin(), columns.end());
          }};
}

Remedy Remedy::OfChoiceGroup(int group) {
  return {absl::StrCat("--choice-group ", group), Role::kApplicant,
          [=](ImportOptions& options) { options.applicants.choice_group = group; }};
}

Remedy Remedy::OfCapacityColumn(const std::string& column) {
  return SetOfImport("--capacity-column " + ShellWord(column), Role::kProgram,
                     &ImportOptions::capacity_column, column);
}

Remedy Remedy::OfGuaranteeColumn(const std::string& column) {
  return SetOfImport("--guarantee-column " + ShellWord(column), Role::kApplicant,
                     &ImportOptions::guarantee_column, column);
}

Remedy Remedy::OfDefaultCapacity(int seats) {
  return SetOfImport(absl::StrCat("--default-capacity ", seats), Role::kProgram,
                     &ImportOptions::default_capacity, std::optional(seats));
}

Remedy Remedy::OfMeritColumn(const std::string& column) {
  return SetOfImport("--merit-column " + ShellWord(column), Role::kProgram,
                     &ImportOptions::merit_column, column);
}

Remedy Remedy::OfMeritValues(Values values) {
  return SetOfImport("--merit-values " + WordOf(kValuesWords, values), Role::kProgram,
                     &ImportOptions::merit_values, values);
}

Remedy Remedy::OfDecimalMark(DecimalMark mark) {
  return SetOfImport(mark == DecimalMark::kPoint ? "--decimal-mark point" : "--decimal-mark comma",
                     Role::kProgram, &ImportOptions::decimal_mark, mark);
}

Remedy Remedy::KeepLatest() {
  return SetOfImport("--keep-latest", Role::kApplicant, &ImportOptions::keep_latest, true);
}

Remedy Remedy::AcceptUnlisted() {
  return SetOfImport("--accept-unlisted", Role::kApplicant, &ImportOptions::accept_unlisted, true);
}

Remedy Remedy::SwapFiles(const ImportOptions& options) {
  return {absl::StrCat("--applicants ", ShellWord(options.programs.path), " --programs ",
                       ShellWord(options.applicants.path)),
          Role::kApplicant, [](ImportOptions& swapped) {
            std::swap(swapped.applicants.path, swapped.programs.path);
          }};
}

Remedy Remedy::Then(const Remedy& next) const {
  return {flags + " " + next.flags, side,
          [first = apply, second = next.apply](ImportOptions& options) {
            first(options);
            second(options);
          },
          fault};
}

}  // namespace steadymatch::formats
