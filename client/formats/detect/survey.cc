#include "steadymatch/client/formats/detect/survey.h"

#include <algorithm>
#include <functional>

#include "absl/strings/str_split.h"
#include "steadymatch/client/formats/detect/exports.h"
#include "steadymatch/client/formats/detect/rule_columns.h"
#include "steadymatch/client/formats/lists/values.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// "FSM quota" is refused as a second capacity, and the flags that cure that would drop a rule.
void SuspectReserves(Sheet& sheet) {
  for (const int column : sheet.Unused()) {
    const Heading& heading = sheet.heading(column);
    if (!heading.IsCapacity() || !heading.has_unknown_word) continue;
    sheet.findings().causes.push_back(
        sheet.Label(column) + R"( holds reserved seats, which are headed "Reserved: GROUP")");
    return;
  }
}

ColumnLook LookAt(const Sheet& sheet, int column, const Reading& reading) {
  // The start of a long list is enough, and in a sparse column a misspelt name has to count.
  constexpr size_t kLongestLooked = 400;
  constexpr size_t kSparse = 3;
  const NameSet& names = reading.other_names;
  const Unacceptable unacceptable(reading.side().unacceptable);
  std::vector<std::string_view> cells = sheet.Sample(column);
  std::erase_if(cells, [&](std::string_view text) { return unacceptable.Is(text); });

  ColumnLook look{.cell_count = static_cast<int>(cells.size())};
  look.is_numeric = ShareOf(cells, IsNumber) >= 0.5;
  look.naming_share = ShareOf(cells, [&](std::string_view text) {
    if (names.contains(text)) {
      ++look.name_count;
      return true;
    }
    if (names.empty()) look.has_lists |= text.find(';') != std::string_view::npos;
    if (names.empty() || IsNumber(text)) return false;
    const std::string_view start = text.substr(0, kLongestLooked);
    const NameSet::Pieces pieces = names.Split(start);
    if (pieces.known_share < 0.6) return cells.size() <= kSparse && names.HasNear(text);
    look.has_lists |= pieces.names.size() > 1;
    look.name_count += static_cast<int>(pieces.names.size() * text.size() / start.size());
    return true;
  });
  if (look.has_lists && !names.empty()) look.is_numeric = false;
  look.holds_values = look.is_numeric || (!look.NamesOthers() && ShareOf(cells, IsValue) >= 0.5);
  return look;
}

bool HeadsVetoes(const Heading& heading) {
  return !heading.IsChoice() && !heading.Says("if") &&
         heading.Says(
             "avoid veto vetoes unwanted unacceptable exclude excluded never not nicht hate");
}

}  // namespace

bool HeadsFacts(const Heading& heading) {
  if (heading.IsChoice()) return false;
  return heading.Says(
      "current currently present previous previously former old past assigned allocated allocation "
      "assignment matched placed result outcome sibling siblings home feeder");
}

Survey::Survey(const Sheet& sheet, const Reading& reading, bool is_unsure)
    : sheet_(sheet.CopyFor(findings_)),
      reading_(reading),
      is_unsure_(is_unsure),
      layout_(reading.side().layout) {
  if (layout_ == Layout::kHeaderless || sheet_.table().is_turned()) layout_ = Layout::kWide;
  if (sheet_.has_header()) sheet_.DropTotals();
  TakeGivenId();
  TakeGivenColumns();
  const std::vector<int> matrix_columns = AdaptToExport(sheet_, base_);
  if (!matrix_columns.empty() && given_columns_.empty() && Allows(Layout::kMatrix)) {
    layout_ = Layout::kMatrix;
    given_columns_ = matrix_columns;
  }
  for (const int column : given_columns_) sheet_.Use(column);
  for (int column = 0; column < sheet_.width(); ++column) {
    looks_.push_back(LookAt(sheet_, column, reading_));
  }
  base_.rules = TakeRuleColumns(sheet_, reading_);
  TakeQuantityColumns();
  base_.vetoes = sheet_.Unused([&](int column) {
    return look(column).NamesOthers() && HeadsVetoes(sheet_.heading(column));
  });
  for (const int column : base_.vetoes) sheet_.Use(column);
  for (int row = 0; row < sheet_.header_row(); ++row) {
    base_.clues.legends.emplace_back(sheet_.cell(row, sheet_.table().FirstFilled(row)));
  }
}

std::optional<int> Survey::TakeNamed(const std::string& name, const std::string& flag) {
  return name.empty() ? std::nullopt : sheet_.TakeNamed(name, flag);
}

void Survey::TakeGivenId() {
  const std::string& given = reading_.side().id_column;
  if (given.empty()) return;
  given_id_.emplace();
  std::vector<std::string> names = {given};
  if (sheet_.FindNamed(given).empty()) {
    if (given == "none") return;
    names = absl::StrSplit(given, '+');
  }
  for (const std::string& name : names) {
    if (const auto column = sheet_.TakeNamed(name, reading_.Flag("id-column"))) {
      given_id_->parts.push_back(*column);
    }
  }
}

void Survey::TakeGivenColumns() {
  const ImportOptions& options = reading_.options;
  for (const std::string& name : reading_.side().preference_columns) {
    if (const auto column = TakeNamed(name, reading_.Flag("columns"))) {
      given_columns_.push_back(*column);
    }
  }
  if (reading_.wants_merit) base_.merit = TakeNamed(options.merit_column, "--merit-column");
  if (reading_.role == Role::kProgram && options.capacities_path.empty()) {
    base_.capacity = TakeNamed(options.capacity_column, "--capacity-column");
  }
  for (const std::string& name : reading_.side().ignored_columns) {
    if (const auto column = TakeNamed(name, reading_.Flag("ignore-columns"))) {
      sheet_.SetAside(*column);
    }
  }
}

void Survey::TakeQuantityColumns() {
  const auto column_of = [&](const Heading& heading) {
    return static_cast<int>(&heading - &sheet_.heading(0));
  };
  // In a matrix, "Max" and "Chance" may be people, and "Rank [Max Planck]" a program.
  const auto take = [&](auto test, Remedy (*choose)(const std::string&) = nullptr) {
    return sheet_.Take(
        [&](const Heading& heading) {
          const int column = column_of(heading);
          return test(heading) && !reading_.other_names.contains(sheet_.title(column)) &&
                 !look(column).NamesOthers();
        },
        choose);
  };
  if (reading_.role == Role::kProgram) {
    if (reading_.options.capacity_column.empty()) {
      base_.capacity = take(std::mem_fn(&Heading::IsCapacity), Remedy::OfCapacityColumn);
      if (base_.capacity && !sheet_.findings().faults.empty()) SuspectReserves(sheet_);
    }
    if (!sheet_.has_header()) TakeUnheadedCapacities();
    base_.max_extra_seats = take(std::mem_fn(&Heading::IsExtraSeats));
  }
  base_.probability = take(std::mem_fn(&Heading::IsProbability));
  if (reading_.wants_merit && !base_.merit) {
    const auto heads_merit = [&](const Heading& heading) {
      if (!heading.Has(kMeritWord) || !heading.has_unknown_word) return heading.Has(kMeritWord);
      // A legend may follow: "Merit (1 = best)".
      const int column = column_of(heading);
      const std::string_view title = sheet_.title(column);
      const Heading lead = Heading::Of(title.substr(0, title.find_first_of("([,:")));
      return lead.Has(kMeritWord) && !lead.has_unknown_word && look(column).is_numeric;
    };
    base_.merit = take(heads_merit, Remedy::OfMeritColumn);
  }
}

// "north, 2" and "north, 2, ann, bob": the one column of numbers that are not applicants.
void Survey::TakeUnheadedCapacities() {
  const bool is_given = base_.capacity || !reading_.options.capacities_path.empty();
  if (is_given || reading_.other_names.empty() || layout_ == Layout::kLong) return;
  const std::vector<int> unused = sheet_.Unused();
  const std::vector<int> numbers = sheet_.Unused([&](int column) {
    return column != unused[0] && look(column).is_numeric && look(column).naming_share < 0.5;
  });
  if (numbers.size() != 1 || numbers[0] != unused[1] || sheet_.HasRepeats(unused[0])) return;
  base_.capacity = numbers[0];
  sheet_.Use(numbers[0]);
}

std::vector<int> Survey::ColumnsNaming(Role role) const {
  return sheet_.Unused([&](int column) { return sheet_.heading(column).Names(role, true); });
}

std::vector<int> Survey::ColumnsOfNames() const {
  const std::vector<int> unused = sheet_.Unused();
  return sheet_.Unused([&](int column) {
    const Heading& heading = sheet_.heading(column);
    if (!look(column).NamesOthers() || HeadsFacts(heading) || heading.Has(kRemarkWord))
      return false;
    // Both sides may be called A, B and C.
    const bool is_own = column == unused[0] && !given_id_ &&
                        (heading.Names(reading_.role, true) || heading.IsOnly(kLabelWords) ||
                         reading_.own_names.Share(sheet_.Sample(column)) >= 0.5);
    return !is_own;
  });
}

std::optional<IdColumn> Survey::IdBesides(const std::vector<int>& taken, bool may_repeat) const {
  if (given_id_) return given_id_;
  return FindIdColumn(sheet_, {reading_.role, reading_.own_names, taken, may_repeat});
}

}  // namespace steadymatch::formats
