#include "steadymatch/client/formats/market/idle_flags.h"

#include <algorithm>
#include <string>

namespace steadymatch::formats {
namespace {

void RefuseIdleSideFlags(const SideOptions& options, Role role, const Lists& lists,
                         Findings& findings) {
  const auto refuse = [&](bool is_idle, const std::string& flag, const std::string& cause) {
    if (is_idle) findings.faults.Add(flag, "this has no effect, as " + cause);
  };
  const bool is_table = lists.source.is_table;
  const std::string no_table = "no table gives the " + NameOf(role) + "s";
  const std::string no_numbers = "the " + NameOf(role) + "s' preferences are not read from numbers";
  refuse(!options.id_column.empty() && !is_table, SideFlag(role, "id-column"), no_table);
  refuse(!options.preference_columns.empty() && !is_table, SideFlag(role, "columns"), no_table);
  refuse(!options.ignored_columns.empty() && !is_table, SideFlag(role, "ignore-columns"), no_table);
  refuse(options.choice_group > 0 && !is_table, "--choice-group", no_table);
  refuse(options.values != Values::kDetect && !lists.has_numbers, SideFlag(role, "values"),
         no_numbers);
  const bool has_pair_cells = lists.layout == Layout::kMatrix ||
                              lists.layout == Layout::kTransposed || lists.layout == Layout::kLong;
  refuse(!options.scale.empty() && !has_pair_cells, SideFlag(role, "scale"),
         "no cell rates a pair");
  refuse(
      options.layout != Layout::kDetect && options.layout != Layout::kIds && options.path.empty(),
      SideFlag(role, "layout"), "--programs is not given");
}

}  // namespace

void RefuseIdleFlags(const ImportOptions& options, const Sides& sides, Findings& findings) {
  const Lists& applicants = sides.applicants;
  const Lists& programs = sides.programs;
  RefuseIdleSideFlags(options.applicants, Role::kApplicant, applicants, findings);
  RefuseIdleSideFlags(options.programs, Role::kProgram, programs, findings);
  if (options.values != Values::kDetect && !applicants.has_numbers && !programs.has_numbers) {
    findings.faults.Add("--values", "this has no effect, as no preferences are read from numbers");
  }
  if (!options.merit_column.empty() && !applicants.has_merits) {
    findings.faults.Add(
        "--merit-column",
        "this needs a table with a row for each applicant, and programs without lists");
  } else if (options.merit_values != Values::kDetect && !applicants.has_merits) {
    findings.faults.Add("--merit-values", "this has no effect, as no column gives a merit");
  }
  if (!options.capacity_column.empty() && !programs.source.is_table &&
      options.capacities_path.empty()) {
    findings.faults.Add("--capacity-column", "this has no effect, as no table gives the programs");
  }
  const auto refuse_unless = [&](bool is_given, const Lists& lists, RuleField field,
                                 const char* flag) {
    if (!is_given || std::ranges::count(lists.rule_fields, field) > 0) return;
    findings.faults.Add(flag, "this has no effect, as no table has such a column");
  };
  refuse_unless(!options.guarantee_column.empty(), applicants, RuleField::kGuarantee,
                "--guarantee-column");
  refuse_unless(!options.partner_column.empty(), applicants, RuleField::kPartner,
                "--partner-column");
  refuse_unless(!options.min_size_column.empty(), programs, RuleField::kMinSize,
                "--min-size-column");
  refuse_unless(!options.cap_column.empty(), programs, RuleField::kCap, "--cap-column");
  if (options.open_seats_first &&
      std::ranges::count(programs.rule_fields, RuleField::kReserve) == 0) {
    findings.faults.Add("--open-seats-first", "this has no effect, as no column reserves seats");
  }
  if (!options.group_columns.empty() && !applicants.source.is_table) {
    findings.faults.Add("--group-columns", "this has no effect, as no table gives the applicants");
  }
  const bool has_row_for_each = applicants.source.is_table && applicants.layout != Layout::kLong &&
                                applicants.layout != Layout::kTransposed;
  if (options.keep_latest && !has_row_for_each) {
    findings.faults.Add("--keep-latest", "this needs a table with a row for each answer");
  }
}

}  // namespace steadymatch::formats
