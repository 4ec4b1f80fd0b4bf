#include "steadymatch/client/formats/detect/table_plan.h"

#include <algorithm>
#include <functional>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/detect/choice_columns.h"
#include "steadymatch/client/formats/detect/matrix_shape.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// Each Try method returns whether the table is of its layout. It may then still have failed.
class Planner {
 public:
  Planner(Sheet& sheet, const Reading& reading)
      : sheet_(sheet),
        reading_(reading),
        options_(reading.side()),
        other_(Opposite(reading.role)) {}

  std::optional<TablePlan> Plan() {
    if (options_.layout == Layout::kHeaderless ||
        (options_.layout == Layout::kDetect && LacksHeader(sheet_))) {
      return PlanHeaderless();
    }
    sheet_.DropTotals();
    TakeGivenColumns();
    if (failed_) return std::nullopt;
    TakeQuantityColumns();
    const bool found = TryWide(2) || TryLong() || TryWide(1) || TryList() || TryNumbered() ||
                       TryMatrix() || TryIds();
    if (!found) {
      Fail(absl::StrCat("found no preferences under the headings ", sheet_.Labels(sheet_.Unused()),
                        "; name their columns with ", reading_.Flag("columns"), ", or pass ",
                        reading_.Flag("layout"), " headerless if this row is data"));
    }
    if (!failed_) TakeId();
    return failed_ ? std::nullopt : std::optional(plan_);
  }

 private:
  bool Allows(Layout layout) const {
    return options_.layout == Layout::kDetect || options_.layout == layout;
  }

  bool Fail(std::string description) {
    sheet_.AddHeaderFault(std::move(description));
    failed_ = true;
    return true;
  }

  bool Settle(Layout layout, std::vector<int> columns) {
    plan_.layout = layout;
    plan_.columns = std::move(columns);
    for (const int column : plan_.columns) sheet_.Use(column);
    return true;
  }

  TablePlan PlanHeaderless() {
    sheet_.DropHeader(true);
    plan_.id.column = sheet_.Unused().front();
    sheet_.Use(plan_.id.column);
    Settle(Layout::kHeaderless, sheet_.Unused());
    return plan_;
  }

  std::optional<int> TakeNamed(const std::string& name, const std::string& flag) {
    if (name.empty()) return std::nullopt;
    const std::optional<int> column = sheet_.TakeNamed(name, flag);
    failed_ |= !column;
    return column;
  }

  void TakeGivenColumns() {
    if (const auto column = TakeNamed(options_.id_column, reading_.Flag("id-column"))) {
      plan_.id.column = *column;
      has_id_ = true;
    }
    for (const std::string& name : options_.preference_columns) {
      if (const auto column = TakeNamed(name, reading_.Flag("columns"))) given_.push_back(*column);
    }
    if (reading_.wants_merit)
      plan_.merit = TakeNamed(reading_.options.merit_column, "--merit-column");
    if (reading_.role == Role::kProgram && reading_.options.capacities_path.empty()) {
      plan_.capacity = TakeNamed(reading_.options.capacity_column, "--capacity-column");
    }
  }

  void TakeQuantityColumns() {
    // In a matrix, "Max" and "Chance" may be people.
    std::vector<const Heading*> people;
    for (const int column : sheet_.Unused()) {
      if (reading_.other_names.contains(sheet_.title(column)))
        people.push_back(&sheet_.heading(column));
    }
    const auto take = [&](auto test, const std::string& remedy) {
      return sheet_.Take(
          [&](const Heading& heading) {
            return test(heading) && std::ranges::count(people, &heading) == 0;
          },
          remedy);
    };
    if (reading_.role == Role::kProgram && reading_.options.capacity_column.empty()) {
      plan_.capacity =
          take(std::mem_fn(&Heading::IsCapacity), "name the capacities with --capacity-column");
    }
    if (reading_.role == Role::kProgram) {
      plan_.max_extra_seats = take(std::mem_fn(&Heading::IsExtraSeats), "keep one");
    }
    plan_.probability = take(std::mem_fn(&Heading::IsProbability), "keep one");
    if (reading_.wants_merit && !plan_.merit) {
      plan_.merit = take(
          [](const Heading& heading) {
            return heading.Has(kMeritWord) && !heading.has_unknown_word;
          },
          "name one with --merit-column");
    }
  }

  void TakeId() {
    if (!has_id_) {
      const std::optional<IdColumn> id = TakeIdColumn(sheet_, reading_.role, reading_.own_names);
      if (id) plan_.id = *id;
      if (!id) Fail("no column is left for the " + NameOf(reading_.role) + "s' ids");
    }
    has_id_ = true;
  }

  bool TryWide(size_t least_columns) {
    if (!Allows(Layout::kWide)) return false;
    if (given_.size() > 1 && options_.layout != Layout::kWide && sheet_.IsNumeric(given_[0]) &&
        !sheet_.heading(given_[0]).IsChoice()) {
      return options_.values == Values::kDetect &&
             Fail("are these numbers ids, or values? Pass " + reading_.Flag("layout") +
                  " wide or matrix");
    }
    if (!given_.empty()) {
      return (given_.size() > 1 || options_.layout == Layout::kWide) &&
             Settle(Layout::kWide, given_);
    }
    const std::vector<std::vector<int>> groups = FindChoiceGroups(sheet_);
    const size_t chosen = options_.choice_group;
    if (groups.empty() ||
        std::ranges::max(groups, {}, &std::vector<int>::size).size() < least_columns)
      return false;
    // "Preferences (top 3)" heads a list.
    const Heading& first = sheet_.heading(groups[0][0]);
    if (groups.size() == 1 && groups[0].size() == 1 && first.ordinal != 1) return false;
    if (chosen <= groups.size() && (chosen > 0 || groups.size() == 1)) {
      return Settle(Layout::kWide, groups[std::max<size_t>(chosen, 1) - 1]);
    }
    std::vector<std::string> starts;
    starts.reserve(groups.size());
    for (const std::vector<int>& group : groups)
      starts.push_back(absl::StrCat(starts.size() + 1, " starts at ", sheet_.Label(group[0])));
    return Fail(absl::StrCat(
        "the choice columns form ", Counted(std::ssize(groups), "group"), "; select one with ",
        reading_.role == Role::kApplicant ? "--choice-group" : reading_.Flag("columns"), ": ",
        Abridged(starts)));
  }

  std::vector<int> Naming(Role role) const {
    return sheet_.Unused([&](int column) { return sheet_.heading(column).Names(role, true); });
  }

  // The two columns of names in a long table, the owner's first; none if there are not two.
  std::vector<int> FindPairColumns(const std::vector<int>& values) const {
    const std::vector<int> own = has_id_ ? std::vector{plan_.id.column} : Naming(reading_.role);
    const std::vector<int> other = Naming(other_);
    if (!own.empty() && !other.empty()) return {own[0], other[0]};
    std::vector<int> pair = sheet_.Unused([&](int column) {
      return std::ranges::count(values, column) == 0 &&
             !sheet_.heading(column).Has(kTimeWord | kRemarkWord);
    });
    if (has_id_) pair.insert(pair.begin(), plan_.id.column);
    if (pair.size() != 2 ||
        (options_.layout != Layout::kLong && (values.empty() || !sheet_.HasRepeats(pair[0]))))
      return {};
    const auto fit = [&](int owner, int partner) {
      return reading_.own_names.Share(sheet_.Sample(owner)) +
             reading_.other_names.Share(sheet_.Sample(partner));
    };
    const bool swapped = !own.empty()     ? own[0] == pair[1]
                         : !other.empty() ? other[0] == pair[0]
                                          : fit(pair[1], pair[0]) > fit(pair[0], pair[1]);
    if (swapped) std::swap(pair[0], pair[1]);
    return pair;
  }

  bool TryLong() {
    if (!Allows(Layout::kLong)) return false;
    const std::vector<int> values = !given_.empty() ? given_ : sheet_.Unused([&](int column) {
      const Heading& heading = sheet_.heading(column);
      if (heading.IsOnly(kCostWord | kScoreWord)) return true;
      return heading.Has(kPreferenceWords) &&
             (sheet_.IsNumeric(column) ||
              (heading.Has(kRankWord) && sheet_.Sample(column).empty()));
    });
    const std::vector<int> pair = FindPairColumns(values);
    if (pair.empty()) return false;
    if (options_.layout != Layout::kLong) {
      if (!given_.empty() && !sheet_.IsNumeric(given_[0])) return false;
      const bool has_lists = std::ranges::any_of(
          ListColumns(), [&](int column) { return std::ranges::count(values, column) == 0; });
      if (values.empty() ? has_lists || !sheet_.HasRepeats(pair[0])
                         : has_lists && !sheet_.HasRepeats(pair[0]))
        return false;
    }
    // Of "Student name" and "Student ID", take the same kind on both sides as other layouts would.
    if (!Naming(reading_.role).empty() && !Naming(other_).empty()) {
      for (const int column : values) sheet_.Use(column);
      TakeId();
      plan_.partner = TakePartner().value_or(pair[1]);
    } else {
      plan_.id.column = pair[0];
      plan_.partner = pair[1];
      has_id_ = true;
    }
    sheet_.Use(plan_.id.column);
    sheet_.Use(plan_.partner);
    const std::vector<int> doubtful =
        !values.empty() ? values
                        : sheet_.Unused([&](int column) { return sheet_.IsNumeric(column); });
    if (doubtful.size() > 1 ||
        (values.empty() && !doubtful.empty() && options_.layout != Layout::kLong)) {
      return Fail(absl::StrCat("which of ", sheet_.Labels(doubtful), " gives the ",
                               NameOf(reading_.role), "s' preferences? Name it with ",
                               reading_.Flag("columns")));
    }
    return Settle(Layout::kLong, values);
  }

  // Of "Project name" and "Project ID", the one that the other file uses, or else the id.
  std::optional<int> TakePartner() const {
    const std::vector<int> columns = Naming(other_);
    if (columns.empty()) return std::nullopt;
    return std::ranges::max(columns, {}, [&](int column) {
      return std::pair(reading_.other_names.Share(sheet_.Sample(column)),
                       sheet_.heading(column).Has(kIdWord));
    });
  }

  std::vector<int> ListColumns() const {
    return sheet_.Unused([&](int column) {
      const Heading& heading = sheet_.heading(column);
      const std::string_view title = sheet_.title(column);
      if (reading_.other_names.contains(title) || heading.Has(kRemarkWord | kTimeWord))
        return false;
      // "Wish Hospital" above numbers is a matrix's column, and "Rank" may be anything.
      if (sheet_.IsNumeric(column)) return heading.Has(kChoiceWord) && !heading.has_unknown_word;
      return heading.Has(kChoiceWord | kRankWord | kValueWord) && !heading.Has(kNameWord);
    });
  }

  bool TryList() {
    if (!Allows(Layout::kList) || given_.size() > 1) return false;
    std::vector<int> columns = given_.empty() ? ListColumns() : given_;
    if (columns.size() > 1) {
      // "Preferences" outweighs "Dietary preferences".
      std::vector<int> plain = columns;
      std::erase_if(plain, [&](int column) { return sheet_.heading(column).has_unknown_word; });
      if (plain.size() == 1) columns = plain;
    }
    if (!columns.empty() && given_.empty() && sheet_.heading(columns[0]).has_unknown_word &&
        (!FindNumberedColumns(sheet_).empty() || FindMatrixColumns(sheet_, reading_).size() > 2)) {
      return false;
    }
    if (columns.empty() && (has_id_ || !Naming(other_).empty()) &&
        FindNumberedColumns(sheet_).empty()) {
      // "Project, Students" may be followed by counts, and in a matrix "Student" heads the rows.
      const std::vector<int> unused = sheet_.Unused();
      columns = Naming(other_);
      std::erase_if(columns, [&](int column) {
        return (column == unused[0] && !has_id_) || sheet_.IsNumeric(column);
      });
      if (FindMatrixColumns(sheet_, reading_).size() > 1) columns.clear();
    }
    if (columns.empty() && options_.layout == Layout::kList) {
      TakeId();
      columns = sheet_.Unused();
    }
    if (columns.size() < 2) return !columns.empty() && Settle(Layout::kList, columns);
    return Fail(absl::StrCat("which of ", sheet_.Labels(columns),
                             " holds the lists? Name it, or the choice columns in order, with ",
                             reading_.Flag("columns")));
  }

  bool TryNumbered() {
    if (!Allows(Layout::kWide)) return false;
    std::vector<int> columns = FindNumberedColumns(sheet_);
    if (options_.layout == Layout::kWide && columns.empty()) {
      TakeId();
      columns = sheet_.Unused();
    }
    if (columns.empty()) return false;
    const bool may_be_matrix =
        std::ranges::any_of(columns, [&](int column) { return sheet_.IsNumeric(column); });
    return (options_.layout == Layout::kWide || !may_be_matrix) && Settle(Layout::kWide, columns);
  }

  bool TryMatrix() {
    const bool given = options_.layout == Layout::kMatrix || options_.layout == Layout::kTransposed;
    if (!given && options_.layout != Layout::kDetect) return false;
    std::vector<int> columns = given_.empty() ? FindMatrixColumns(sheet_, reading_) : given_;
    // Numbered rows have their ids first, unless a heading says that they are elsewhere.
    const bool ids_are_headed =
        !sheet_
             .Unused([&](int column) {
               return sheet_.heading(column).IsOnly(kRoleWords | kLabelWords);
             })
             .empty();
    if (!has_id_ && !ids_are_headed && !columns.empty() && given_.empty() &&
        columns[0] == sheet_.Unused()[0])
      columns.erase(columns.begin());
    const bool names_fit = std::ranges::any_of(columns, [&](int column) {
      const std::string_view name = MatrixName(sheet_, column);
      return reading_.other_names.contains(name) || reading_.own_names.contains(name);
    });
    const bool needs_fit =
        columns.size() < 2 || (reading_.role == Role::kProgram && !reading_.other_names.empty());
    if (columns.empty() || (!given && needs_fit && !names_fit)) return false;
    Settle(options_.layout, columns);
    // Whichever side the rows are, their ids come first.
    if (!has_id_ && sheet_.Unused().size() > 1 && Naming(reading_.role).empty() &&
        !Naming(other_).empty()) {
      plan_.id.column = Naming(other_)[0];
      sheet_.Use(plan_.id.column);
      has_id_ = true;
    }
    TakeId();
    if (given || failed_) return true;

    const std::string flag = reading_.Flag("layout");
    const Heading& corner = sheet_.heading(plan_.id.column);
    const bool corner_has_both = corner.Has(kApplicantWord) && corner.Has(kProgramWord);
    const bool numbered =
        std::ranges::all_of(columns, [&](int column) { return IsNumber(sheet_.title(column)); });
    if (numbered && !sheet_.title(plan_.id.column).empty() &&
        (corner.meanings & ~kFillerWord) == 0) {
      return Fail("is this row a header, or the first list? Pass " + flag + " matrix or " + flag +
                  " headerless");
    }
    if (!corner_has_both && options_.values == Values::kDetect && CouldBeChoices(sheet_, columns)) {
      return Fail("are the headings places in a list, or ids? Pass " + flag + " wide or " + flag +
                  " matrix");
    }
    const std::optional<Layout> layout = OrientMatrix(sheet_, plan_.id.column, columns, reading_);
    if (layout) return Settle(*layout, columns);
    return Fail(absl::StrCat("the ids fit both ways round; pass ", flag,
                             " matrix if each row is one ", NameOf(reading_.role), "'s, or ", flag,
                             " transposed if each column is"));
  }

  bool TryIds() {
    if (reading_.role != Role::kProgram || !Allows(Layout::kIds)) return false;
    TakeId();
    Settle(Layout::kIds, {});
    if (failed_) return true;
    const std::vector<int> numbers =
        sheet_.Unused([&](int column) { return IsNumber(sheet_.title(column)); });
    if (!numbers.empty() || reading_.own_names.contains(sheet_.title(plan_.id.column))) {
      return Fail(
          R"(this row is data; put a header such as "program, capacity" above it, or pass --program-layout headerless for lists)");
    }
    if (options_.layout == Layout::kIds) return true;
    // To take lists for remarks would tie all applicants without a word.
    const std::vector<int> suspects = sheet_.Unused([&](int column) {
      std::vector<std::string_view> starts = sheet_.Sample(column);
      for (std::string_view& text : starts) {
        text.remove_prefix(std::min(text.find_first_not_of("[({'\""), text.size()));
        if (!reading_.other_names.contains(text))
          text = text.substr(0, text.find_first_of(",;|'\"]"));
      }
      return reading_.other_names.Share(starts) > 0.5;
    });
    if (suspects.empty()) return true;
    return Fail(absl::StrCat("there are applicants' ids under ", sheet_.Labels(suspects),
                             "; name the columns of the lists with --program-columns, or pass "
                             "--program-layout ids if there are none"));
  }

  Sheet& sheet_;
  const Reading& reading_;
  const SideOptions& options_;
  Role other_;
  std::vector<int> given_;  // The preference columns that the options name.
  TablePlan plan_;
  bool has_id_ = false;
  bool failed_ = false;
};

}  // namespace

std::optional<TablePlan> PlanTable(Sheet& sheet, const Reading& reading) {
  return Planner(sheet, reading).Plan();
}

}  // namespace steadymatch::formats
