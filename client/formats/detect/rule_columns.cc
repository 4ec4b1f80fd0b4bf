#include "steadymatch/client/formats/detect/rule_columns.h"

#include <algorithm>
#include <optional>
#include <string>

#include "absl/functional/function_ref.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

constexpr char kSupervisorWords[] =
    "supervisor supervisors advisor adviser lecturer tutor teacher professor staff faculty "
    "betreuer shared";
constexpr char kReserveWords[] = "reserve reserves reserved reservation exclusive";

class RuleColumnFinder {
 public:
  RuleColumnFinder(Sheet& sheet, const Reading& reading)
      : sheet_(sheet), reading_(reading), options_(reading.options) {}

  std::vector<RuleColumn> Find() && {
    if (reading_.is_of_caps) {
      FindForCaps();
    } else if (reading_.role == Role::kApplicant) {
      FindForApplicants();
      FindPartners();
    } else {
      FindReserves();
      FindReversions();
      FindMinimum();
      FindSharedCaps();
    }
    return std::move(found_);
  }

 private:
  // In a matrix, a heading may be somebody's name.
  std::vector<int> Candidates(absl::FunctionRef<bool(int)> test) const {
    return sheet_.Unused([&](int column) {
      return !reading_.other_names.contains(sheet_.title(column)) && test(column);
    });
  }

  void Take(RuleField field, int column) {
    sheet_.Use(column);
    found_.push_back({field, column});
  }

  bool TakeOne(RuleField field, absl::FunctionRef<bool(int)> test) {
    const std::vector<int> columns = Candidates(test);
    if (columns.empty()) return false;
    if (columns.size() > 1) {
      sheet_.AddHeaderFault(
          sheet_.Labels(columns) + " seem to mean the same; keep one",
          {Remedy::OfIgnoredColumns(reading_.role, {sheet_.FlagValue(columns[0])}),
           Remedy::OfIgnoredColumns(reading_.role, {sheet_.FlagValue(columns[1])})});
    }
    Take(field, columns[0]);
    return true;
  }

  // Returns whether the flag was given. One of the programs' may mean a column of the capacities'
  // file, so a column that no file has is reported when all are read.
  bool TakeNamed(RuleField field, const std::string& name, const char* flag) {
    if (name.empty()) return false;
    if (!options_.capacities_path.empty() && reading_.role == Role::kProgram &&
        sheet_.FindNamed(name).empty()) {
      return true;
    }
    if (const std::optional<int> column = sheet_.TakeNamed(name, flag)) Take(field, *column);
    return true;
  }

  bool HoldsAmounts(int column) const {
    const std::vector<std::string_view> cells = sheet_.Sample(column);
    return cells.empty() || ShareOf(cells, IsNumber) >= 0.5;
  }

  // "2 seats" is meant as an amount, and gets a fault when it is read.
  bool HoldsFigures(int column) const {
    return HoldsAmounts(column) || ShareOf(sheet_.Sample(column), HasDigit) >= 0.5;
  }

  void FindForCaps() {
    const auto warn = [&](const std::string& text) {
      sheet_.findings().Warn(absl::StrCat(sheet_.source().name, ": ", text));
    };
    for (const int column : Candidates([&](int other) { return HoldsAmounts(other); })) {
      const Heading& heading = sheet_.heading(column);
      if (heading.Has(kMinimumWord)) {
        sheet_.Use(column);
        warn("a shared cap has no minimum, so " + sheet_.Label(column) + " is not read");
      } else if (heading.IsCapacity() && heading.role == Role::kProgram) {
        warn("a shared cap counts applicants, not programs, even under " + sheet_.Label(column));
      }
    }
    TakeOne(RuleField::kProgramsOfCap, [&](int column) {
      return sheet_.heading(column).Names(Role::kProgram, /*exactly=*/false);
    });
  }

  void FindForApplicants() {
    for (const std::string& name : options_.group_columns) {
      const std::optional<int> column = sheet_.TakeNamed(name, "--group-columns");
      if (!column) continue;
      const auto is_mark = [](std::string_view text) { return ParseMembership(text).has_value(); };
      const bool is_one_group =
          !HeadsGroups(sheet_.heading(*column)) && ShareOf(sheet_.Sample(*column), is_mark) >= 0.5;
      Take(is_one_group ? RuleField::kMembership : RuleField::kGroups, *column);
    }
    if (TakeNamed(RuleField::kGuarantee, options_.guarantee_column, "--guarantee-column")) return;
    // A form's question may say that no place is guaranteed.
    TakeOne(RuleField::kGuarantee, [&](int column) {
      const Heading& heading = sheet_.heading(column);
      return heading.Says("guarantee guaranteed guarantees guarenteed garanteed") &&
             heading.words.size() <= 4 && !heading.Has(kPreferenceWords) && !heading.Says("not no");
    });
  }

  // "Partner" and "Couple ID", but not "Preferred partner", or "Couple?" above yes and no.
  void FindPartners() {
    if (TakeNamed(RuleField::kPartner, options_.partner_column, "--partner-column")) return;
    const auto is_harmless = [&](const std::string& word) {
      const Heading alone = Heading::Of(word);
      return alone.IsOnly(kLabelWords | kApplicantWord | kFillerWord) || SpeaksOfCouples(alone) ||
             alone.Says("with match s nrmp aamc if any applicable optional or your");
    };
    const auto is_mark = [](std::string_view text) { return !IsDigits(text) && ParseMark(text); };
    TakeOne(RuleField::kPartner, [&](int column) {
      const Heading& heading = sheet_.heading(column);
      const std::vector<std::string_view> cells = sheet_.Sample(column);
      const auto names_program = [&](std::string_view text) {
        return !IsNumber(text) && reading_.other_names.contains(text);
      };
      return SpeaksOfCouples(heading) && heading.ordinal < 0 &&
             std::ranges::all_of(heading.words, is_harmless) && ShareOf(cells, is_mark) < 1 &&
             ShareOf(cells, names_program) < 1;
    });
  }

  void FindReserves() {
    const auto is_of_reserves = [&](int column) {
      const Heading& heading = sheet_.heading(column);
      return heading.Says(kReserveWords) || (heading.Says("set") && heading.Says("aside"));
    };
    const auto names_group = [&](int column) {
      const Heading& heading = sheet_.heading(column);
      return is_of_reserves(column) &&
             (heading.words.back() == "for" ||
              (heading.words.size() == 2 && HeadsGroups(heading) && !HoldsAmounts(column)));
    };
    const auto tells_kind = [&](int column) {
      const Heading& heading = sheet_.heading(column);
      return heading.stem == "exclusive" ||
             (!HoldsFigures(column) && !names_group(column) &&
              (heading.Says("exclusive") || (is_of_reserves(column) && heading.Says("type kind"))));
    };
    const std::vector<int> amounts = Candidates([&](int column) {
      const bool is_plainly_headed = sheet_.title(column).starts_with("Reserved: ");
      return is_of_reserves(column) && (is_plainly_headed || HoldsFigures(column)) &&
             !names_group(column) && !tells_kind(column);
    });
    for (const int column : amounts) Take(RuleField::kReserve, column);
    if (amounts.empty()) return;
    for (const int column : Candidates(tells_kind)) Take(RuleField::kExclusive, column);
    TakeOne(RuleField::kReserveGroup, is_of_reserves);
    TakeOne(RuleField::kOpenSeatsFirst, [&](int column) {
      return sheet_.heading(column).Says("open") && sheet_.heading(column).Says("first");
    });
  }

  void FindReversions() {
    const auto is_of_reversions = [&](int column) {
      const Heading& heading = sheet_.heading(column);
      return heading.Says("revert reverts reverting reverted reversion") ||
             (heading.Says("unfilled") && heading.words.back() == "to");
    };
    TakeOne(RuleField::kRevertingSeats, [&](int column) {
      const Heading& heading = sheet_.heading(column);
      return is_of_reversions(column) && heading.Has(kCapacityWord) && heading.words.back() != "to";
    });
    TakeOne(RuleField::kRevertsTo, is_of_reversions);
  }

  // "Min" and "Minimum group size", but not "Minimum grade".
  void FindMinimum() {
    if (TakeNamed(RuleField::kMinSize, options_.min_size_column, "--min-size-column")) return;
    TakeOne(RuleField::kMinSize, [&](int column) {
      const Heading& heading = sheet_.heading(column);
      constexpr uint32_t kAllowed =
          kMinimumWord | kCapacityWord | kRoleWords | kNumberWord | kFillerWord;
      const auto is_harmless = [](const std::string& word) {
        const Heading alone = Heading::Of(word);
        return alone.IsOnly(kAllowed) ||
               alone.Says("group team class enrolment enrollment bound run");
      };
      return heading.Has(kMinimumWord) && std::ranges::all_of(heading.words, is_harmless) &&
             (HoldsFigures(column) || heading.Has(kCapacityWord));
    });
  }

  // A supervisor's name alone is no rule: it takes a limit, here or in a file of its own.
  void FindSharedCaps() {
    const auto is_load = [&](int column) { return sheet_.heading(column).Says("load workload"); };
    const bool has_other_capacity =
        !Candidates([&](int column) {
           return sheet_.heading(column).IsCapacity() && !is_load(column);
         }).empty();
    const auto is_limit = [&](int column) {
      const Heading& heading = sheet_.heading(column);
      return HoldsFigures(column) &&
             (heading.Says(kSupervisorWords) ? heading.IsCapacity() || is_load(column)
                                             : has_other_capacity && is_load(column));
    };
    const auto is_name = [&](int column) {
      const Heading& heading = sheet_.heading(column);
      return (heading.Says(kSupervisorWords) || (heading.stem == "cap" && !HoldsAmounts(column))) &&
             !is_limit(column) && !heading.Has(kEmailWord | kPreferenceWords | kRemarkWord);
    };
    const bool may_have_names = !options_.cap_column.empty() || !Candidates(is_name).empty();
    const bool has_limits = may_have_names && TakeOne(RuleField::kCapCapacity, is_limit);
    if (TakeNamed(RuleField::kCap, options_.cap_column, "--cap-column")) return;
    if (has_limits || !options_.shared_caps_path.empty()) TakeOne(RuleField::kCap, is_name);
  }

  Sheet& sheet_;
  const Reading& reading_;
  const ImportOptions& options_;
  std::vector<RuleColumn> found_;
};

}  // namespace

bool HeadsGroups(const Heading& heading) {
  return heading.words.size() <= 2 && heading.Says("group groups category categories");
}

bool SpeaksOfCouples(const Heading& heading) {
  return heading.Says(
      "partner partners spouse spouses couple couples coupled husband wife partnerin ehepartner "
      "conjoint conjointe pareja coniuge parceiro");
}

std::vector<RuleColumn> TakeRuleColumns(Sheet& sheet, const Reading& reading) {
  return RuleColumnFinder(sheet, reading).Find();
}

}  // namespace steadymatch::formats
