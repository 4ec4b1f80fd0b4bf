#include "steadymatch/client/formats/market/quantity_file.h"

#include <functional>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/decode/unparted_lines.h"
#include "steadymatch/client/formats/detect/capacity_columns.h"
#include "steadymatch/client/formats/detect/rule_columns.h"
#include "steadymatch/client/formats/sheet/agent_columns.h"
#include "steadymatch/client/formats/sheet/id_column.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

std::string PluralOf(Quantity quantity) {
  return quantity == Quantity::kCapacity ? "capacities" : "leave probabilities";
}

QuantityFile ReadQuantityDictionary(const Dictionary& dictionary, Quantity quantity,
                                    Findings& findings) {
  QuantityFile file{dictionary.source};
  const auto add = [&](std::optional<Role> role, const TreeNode& node) {
    file.rows.push_back(
        {role, CleanName(node.key), node.place, dictionary.ReadQuantity(quantity, node, findings)});
  };
  const TreeNode* section =
      dictionary.FindSection(quantity == Quantity::kCapacity ? kCapacityWord : kProbabilityWord);
  for (const TreeNode& node : (section != nullptr ? *section : dictionary.root).children) {
    const std::optional<Role> role =
        node.kind == TreeNode::Kind::kMap ? Heading::Of(node.key).role : std::nullopt;
    if (!role) add(std::nullopt, node);
    for (size_t i = 0; role && i < node.children.size(); ++i) add(role, node.children[i]);
  }
  findings.Note(absl::StrCat(file.source.name, ": ", Counted(std::ssize(file.rows), "name"), " (",
                             dictionary.form, "); ", PluralOf(quantity)));
  return file;
}

std::optional<int> TakeValueColumn(Sheet& sheet, Quantity quantity, const ImportOptions& options) {
  const bool is_capacity = quantity == Quantity::kCapacity;
  if (is_capacity && !options.capacity_column.empty())
    return sheet.TakeNamed(options.capacity_column, "--capacity-column");
  const std::optional<int> headed =
      is_capacity ? sheet.Take(std::mem_fn(&Heading::IsCapacity), Remedy::OfCapacityColumn)
                  : sheet.Take(std::mem_fn(&Heading::IsProbability));
  if (headed) return headed;
  const int first = sheet.Unused().front();
  std::vector<int> numeric =
      sheet.Unused([&](int column) { return column != first && sheet.IsNumeric(column); });
  if (is_capacity && numeric.size() > 1) {
    std::erase_if(numeric, [&](int column) { return CountsSomethingElse(sheet.heading(column)); });
  }
  if (numeric.size() != 1) {
    std::vector<Remedy> cures;
    for (const int column : numeric) {
      if (is_capacity) cures.push_back(Remedy::OfCapacityColumn(sheet.FlagValue(column)));
    }
    sheet.AddHeaderFault(
        absl::StrCat("which of ", sheet.Labels(sheet.Unused()), " holds the ", PluralOf(quantity),
                     "? Head it \"", is_capacity ? "capacity" : "probability", "\""),
        cures);
    // The ids are still worth reading, as evidence for the applicants' file.
    if (numeric.empty()) return std::nullopt;
  }
  sheet.Use(numeric[0]);
  return numeric[0];
}

QuantityFile ReadQuantityTable(const Table& table, Quantity quantity, const ImportOptions& options,
                               const NameSet& names, Findings& findings) {
  QuantityFile file{table.source};
  Sheet sheet(table, options.decimal_mark, findings);
  // A year may head a column.
  const int first = sheet.Unused().front();
  if (IsNumber(sheet.title(sheet.width() - 1)) &&
      (!sheet.heading(first).IsFamiliar() || names.contains(sheet.title(first))))
    sheet.DropHeader(false);
  sheet.DropTotals();
  std::optional<int> extra_seats;
  std::vector<RuleColumn> rules;
  if (quantity == Quantity::kCapacity) {
    for (const std::string& name : options.programs.path.empty() ? options.programs.ignored_columns
                                                                 : std::vector<std::string>()) {
      if (const auto column = sheet.TakeNamed(name, "--program-ignore-columns"))
        sheet.SetAside(*column);
    }
    rules = TakeRuleColumns(sheet, {Role::kProgram, options});
    for (const RuleColumn& rule : rules) file.rule_fields.push_back(rule.field);
    extra_seats = sheet.Take(std::mem_fn(&Heading::IsExtraSeats));
  }
  if (sheet.Unused().empty()) {
    sheet.AddHeaderFault("no column is left for the ids");
    return file;
  }
  const std::optional<int> values = TakeValueColumn(sheet, quantity, options);
  if (!values) return file;

  std::optional<AgentColumns> sides;
  if (quantity == Quantity::kProbability) sides.emplace(sheet);
  std::optional<IdColumn> ids;
  if (!sides || (!sides->Has(Role::kApplicant) && !sides->Has(Role::kProgram))) {
    ids = FindIdColumn(sheet, {Role::kProgram, names});
    if (!ids) {
      sheet.AddHeaderFault("no column is left for the ids");
      return file;
    }
    for (const int column : ids->parts) sheet.Use(column);
  }
  if (quantity == Quantity::kCapacity) CheckCapacityColumns(sheet, values, options);
  for (const int row : sheet.rows()) {
    QuantityRow next{.place = sheet.place(row, ids ? ids->first() : -1),
                     .value = ReadQuantity(quantity, sheet, row, *values)};
    if (extra_seats) next.max_extra_seats = ReadMaxExtraSeats(sheet, row, *extra_seats);
    ReadRuleCells(rules, row, sheet, next.rule_cells);
    int named = 0;
    if (ids) next.name = CleanName(ids->Read(sheet, row));
    for (const Role role : {Role::kApplicant, Role::kProgram}) {
      if (ids || sides->Id(row, role).empty()) continue;
      next = {role, CleanName(sides->Id(row, role)), sheet.place(row, *sides->column(role)),
              next.value};
      ++named;
    }
    if (next.name.empty() || named > 1) {
      findings.faults.Add(file.source.At(next.place), "the row must name one agent");
    } else {
      file.rows.push_back(next);
    }
  }
  sheet.Finish(PluralOf(quantity) + " in " + sheet.Label(*values) +
               (extra_seats ? "; most extra seats in " + sheet.Label(*extra_seats) : "") +
               DescribeRuleColumns(rules, sheet));
  return file;
}

}  // namespace

QuantityFile ReadQuantityFile(const Input& input, Quantity quantity, const ImportOptions& options,
                              const NameSet& names, Findings& findings) {
  if (const auto* table = std::get_if<Table>(&input)) {
    const std::optional<Table> parted = PartAtSpaces(*table);
    return ReadQuantityTable(parted ? *parted : *table, quantity, options, names, findings);
  }
  return ReadQuantityDictionary(std::get<Dictionary>(input), quantity, findings);
}

}  // namespace steadymatch::formats
