#include "steadymatch/client/formats/sheet/id_column.h"

#include <algorithm>
#include <functional>
#include <numeric>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

constexpr char kForeignFirstNames[] = "vorname pr\u00E9nom prenom voornaam";
constexpr char kForeignSurnames[] =
    "nachname familienname apellido apellidos achternaam sobrenome cognome";
constexpr char kForeignNames[] = "nom nombre nome naam";
constexpr char kClassWords[] = "class grade year klasse classe klas jahrgang turma";
constexpr char kOtherPeople[] =
    "parent guardian teacher tutor supervisor advisor adviser partner friend teammate";

// Why a column may hold the ids, from the weakest reason to the strongest.
enum class IdReason {
  kNoIds,
  kSomethingElse,
  kUnknown,
  kResponseNumber,
  kAddresses,
  kForeignName,
  kComesFirst,
  kMentionsName,
  kEmailOrSurname,
  kFirstName,
  kName,
  kId,
  kRole,
  kRoleAndId,
};

bool IsAddress(std::string_view text) {
  return text.find('@') != std::string_view::npos && text.find(' ') == std::string_view::npos;
}

bool HoldsAddresses(const Sheet& sheet, int column) {
  return ShareOf(sheet.Sample(column), IsAddress) > 0.5;
}

// Anonymous forms keep their columns for a name and an address, blank or with a stock word.
bool NamesNobody(const Sheet& sheet, int column) {
  const auto rows = std::span(sheet.rows()).first(std::min<size_t>(sheet.rows().size(), 200));
  return ShareOf(rows, [&](int row) {
           const std::string_view text = sheet.cell(row, column);
           return text.empty() || FoldCase(text.substr(0, 6)) == "anonym" ||
                  text == "an\u00F3nimo" || text == "anoniem";
         }) > 0.5;
}

IdReason ReasonOfHeading(const Heading& heading, Role role) {
  if (heading.Has(kTimeWord | kRemarkWord) || heading.Says("ip")) return IdReason::kSomethingElse;
  if (heading.IsFirstName()) return IdReason::kFirstName;
  if (heading.Names(role, true) || heading.IsOnly(kLabelWords)) {
    if (heading.Has(kEmailWord | kSurnameWord)) return IdReason::kEmailOrSurname;
    if (heading.Has(kNameWord)) return IdReason::kName;
    if (!heading.role) return heading.Has(kIdWord) ? IdReason::kId : IdReason::kMentionsName;
    return heading.Has(kIdWord | kNumberWord) ? IdReason::kRoleAndId : IdReason::kRole;
  }
  if (heading.Has(kIdWord | kNameWord | kEmailWord) && heading.role != Opposite(role)) {
    return IdReason::kMentionsName;
  }
  if (heading.Says(kForeignFirstNames) || heading.Says(kForeignSurnames) ||
      heading.Says(kForeignNames)) {
    return IdReason::kForeignName;
  }
  const bool is_class = heading.Says(kClassWords);
  return is_class && role == Role::kApplicant ? IdReason::kSomethingElse : IdReason::kUnknown;
}

// `is_first` says that only times and classes stand before the column.
IdReason ReasonOfColumn(const Sheet& sheet, int column, const IdQuest& quest, bool is_first) {
  if (NamesNobody(sheet, column)) return IdReason::kNoIds;
  if (IsResponseNumber(sheet, column)) return IdReason::kResponseNumber;
  const IdReason reason = ReasonOfHeading(sheet.heading(column), quest.role);
  if (reason > IdReason::kMentionsName || reason == IdReason::kSomethingElse) return reason;
  if (sheet.IsTime(column)) return IdReason::kSomethingElse;
  const int rows = static_cast<int>(sheet.rows().size());
  const int distinct = quest.may_repeat ? rows : sheet.DistinctCount(column);
  if (rows >= 10 && 2 * distinct <= rows) return IdReason::kSomethingElse;
  const bool is_half_after_class =
      reason == IdReason::kForeignName && column > 0 && sheet.heading(column - 1).Says(kClassWords);
  if (is_first && distinct == rows && !is_half_after_class)
    return std::max(reason, IdReason::kComesFirst);
  // Further on, numbers may be anything.
  if (!is_first && sheet.IsNumeric(column)) return IdReason::kNoIds;
  return HoldsAddresses(sheet, column) ? std::max(reason, IdReason::kAddresses) : reason;
}

size_t CountFitting(const Sheet& sheet, const IdColumn& id, const NameSet& names) {
  if (names.empty()) return 0;
  absl::flat_hash_set<std::string> fitting;
  for (const int row : std::span(sheet.rows()).first(std::min<size_t>(sheet.rows().size(), 2000))) {
    std::string text = id.Read(sheet, row);
    if (names.contains(text)) fitting.insert(std::move(text));
  }
  return fitting.size();
}

size_t CountDistinct(const Sheet& sheet, const IdColumn& id) {
  absl::flat_hash_set<std::string> ids;
  for (const int row : sheet.rows()) ids.insert(id.Read(sheet, row));
  return ids.size();
}

// A first name and a surname among `columns`. Beside either, "Name" or "Nom" is the other.
std::optional<IdColumn> FindFullName(const Sheet& sheet, const std::vector<int>& columns) {
  std::optional<int> first;
  std::optional<int> last;
  std::optional<int> either;
  for (const int column : columns) {
    const Heading& heading = sheet.heading(column);
    if (heading.Says(kOtherPeople) || NamesNobody(sheet, column)) continue;
    if (heading.IsFirstName() || heading.Says(kForeignFirstNames)) {
      first = first.value_or(column);
    } else if (heading.IsSurname() || heading.Says(kForeignSurnames)) {
      last = last.value_or(column);
    } else if (heading.stem == "name" || heading.Says(kForeignNames)) {
      either = either.value_or(column);
    }
  }
  if (!first && last) first = either;
  if (first && !last) last = either;
  return first && last ? std::optional(IdColumn{{*first, *last}}) : std::nullopt;
}

// Adds the other half of a person's name where the column has only one.
IdColumn WithFullName(const Sheet& sheet, const IdColumn& id, IdReason reason,
                      const std::optional<IdColumn>& full, const NameSet& names) {
  if (!full || std::ranges::count(full->parts, id.first()) == 0) return id;
  const size_t fitting = CountFitting(sheet, id, names);
  if (CountFitting(sheet, *full, names) > fitting) return *full;
  if (fitting > 0) return id;
  const bool is_half =
      reason == IdReason::kForeignName ||
      (reason == IdReason::kFirstName && sheet.heading(full->parts[1]).IsSurname());
  return is_half || CountDistinct(sheet, *full) > CountDistinct(sheet, id) ? *full : id;
}

std::vector<int> AllColumns(const Sheet& sheet) {
  std::vector<int> columns(sheet.width());
  std::iota(columns.begin(), columns.end(), 0);
  return columns;
}

}  // namespace

std::string IdColumn::Read(const Sheet& sheet, int row) const {
  if (parts.empty()) return absl::StrCat(row - sheet.header_row() + (sheet.has_header() ? 0 : 1));
  std::string id(sheet.cell(row, parts[0]));
  for (size_t i = 1; i < parts.size(); ++i) id.append(" ").append(sheet.cell(row, parts[i]));
  return parts.size() > 1 ? CleanName(id) : id;
}

std::string IdColumn::Label(const Sheet& sheet) const {
  if (parts.empty()) return "the order of the rows";
  return absl::StrJoin(parts, " and ",
                       [&](std::string* out, int column) { *out += sheet.Label(column); });
}

std::string IdColumn::FlagValue(const Sheet& sheet) const {
  return parts.empty() ? "none" : absl::StrJoin(sheet.FlagValues(parts), "+");
}

std::optional<IdColumn> FindIdColumn(const Sheet& sheet, const IdQuest& quest) {
  const absl::flat_hash_set<int> taken(quest.taken.begin(), quest.taken.end());
  std::vector<int> columns = sheet.Unused([&](int column) { return !taken.contains(column); });
  if (columns.empty()) return std::nullopt;
  std::vector<IdReason> reasons(sheet.width());
  bool is_first = true;
  for (const int column : columns) {
    reasons[column] = ReasonOfColumn(sheet, column, quest, is_first);
    if (reasons[column] > IdReason::kSomethingElse) is_first = false;
  }
  const std::optional<IdColumn> full = FindFullName(sheet, columns);
  std::ranges::stable_sort(columns, std::greater(), [&](int column) { return reasons[column]; });

  IdColumn id = WithFullName(sheet, {{columns[0]}}, reasons[columns[0]], full, quest.names);
  const size_t fitting = CountFitting(sheet, id, quest.names);
  size_t to_beat = 2 * fitting;
  for (const int column : std::span(columns).subspan(1)) {
    if (reasons[column] == IdReason::kNoIds && !quest.may_repeat && sheet.HasRepeats(column))
      continue;
    const IdColumn other = WithFullName(sheet, {{column}}, reasons[column], full, quest.names);
    const size_t count = CountFitting(sheet, other, quest.names);
    if (count <= to_beat) continue;
    id = other;
    to_beat = count;
  }

  // Where a form knows who answered, namesakes are told apart by their addresses.
  const bool has_counter = std::ranges::count(reasons, IdReason::kResponseNumber) > 0;
  const std::optional<int> email = has_counter ? FindEmailColumn(sheet) : std::nullopt;
  if (email && to_beat == 0 && std::ranges::count(columns, *email) > 0 &&
      CountDistinct(sheet, {{*email}}) > CountDistinct(sheet, id)) {
    return IdColumn{{*email}};
  }
  return id;
}

std::optional<IdColumn> FindPersonName(const Sheet& sheet) {
  const std::vector<int> columns = AllColumns(sheet);
  if (std::optional<IdColumn> full = FindFullName(sheet, columns)) return full;
  for (const int column : columns) {
    const Heading& heading = sheet.heading(column);
    if ((heading.Says("name") || heading.Says(kForeignNames)) && !heading.Says(kOtherPeople) &&
        !heading.Has(kProgramWord | kPreferenceWords) && !NamesNobody(sheet, column)) {
      return IdColumn{{column}};
    }
  }
  return std::nullopt;
}

std::optional<int> FindEmailColumn(const Sheet& sheet) {
  for (const int column : AllColumns(sheet)) {
    if (!sheet.heading(column).Says(kOtherPeople) && HoldsAddresses(sheet, column) &&
        !NamesNobody(sheet, column)) {
      return column;
    }
  }
  return std::nullopt;
}

bool IsResponseNumber(const Sheet& sheet, int column) {
  const Heading& heading = sheet.heading(column);
  if (heading.Says("response responseid submission entry antwort") &&
      (heading.Has(kIdWord | kNumberWord) || heading.stem == "responseid")) {
    return true;
  }
  // Microsoft Forms, in any language: the number, then when the response was begun and ended.
  const auto is_time = [&](int other) {
    return other < sheet.width() && (sheet.heading(other).Has(kTimeWord) || sheet.IsTime(other));
  };
  return heading.stem == "id" && is_time(column + 1) && is_time(column + 2) &&
         sheet.IsNumeric(column);
}

}  // namespace steadymatch::formats
