// A long table has a column of owners, who recur, a column of their partners, and mostly a number
// for each pair.

#include <algorithm>
#include <span>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "steadymatch/client/formats/detect/proposals.h"
#include "steadymatch/client/formats/text/numbers.h"

namespace steadymatch::formats {
namespace {

// With fewer rows for each owner, it may be a table of another kind in which some answered twice.
constexpr double kRowsOfLongTable = 1.5;

struct PairColumns {
  IdColumn owner;
  int partner = 0;
  bool is_headed = false;  // The headings name both sides.
};

std::vector<int> ValueColumnsByHeading(const Survey& survey) {
  const Sheet& sheet = survey.sheet();
  return sheet.Unused([&](int column) {
    const Heading& heading = sheet.heading(column);
    const ColumnLook& look = survey.look(column);
    if (heading.IsOnly(kCostWord | kScoreWord)) return true;
    return heading.Has(kPreferenceWords) &&
           (look.holds_values || (heading.Has(kRankWord) && look.cell_count == 0));
  });
}

// With no other sign, the owner comes first, unless the other file says otherwise.
std::optional<PairColumns> PairByPosition(const Survey& survey, const std::vector<int>& values) {
  const Sheet& sheet = survey.sheet();
  const Reading& reading = survey.reading();
  std::vector<int> pair = sheet.Unused([&](int column) {
    return std::ranges::count(values, column) == 0 &&
           !sheet.heading(column).Has(kTimeWord | kRemarkWord);
  });
  if (survey.given_id()) pair.insert(pair.begin(), survey.given_id()->first());
  if (pair.size() == 3 && values.empty() && survey.look(pair[2]).holds_values) pair.pop_back();
  if (pair.size() != 2) return std::nullopt;
  if (survey.given_id()) return PairColumns{*survey.given_id(), pair[1]};
  const auto fit = [&](int owner, int partner) {
    const bool is_headed = sheet.heading(owner).Names(reading.role, true) ||
                           sheet.heading(partner).Names(Opposite(reading.role), true);
    return std::pair(is_headed, reading.own_names.Share(sheet.Sample(owner)) +
                                    survey.look(partner).naming_share);
  };
  if (fit(pair[1], pair[0]) > fit(pair[0], pair[1])) std::swap(pair[0], pair[1]);
  return PairColumns{{{pair[0]}}, pair[1]};
}

std::span<const int> FirstRows(const Sheet& sheet) {
  return std::span(sheet.rows()).first(std::min<size_t>(sheet.rows().size(), 20'000));
}

// The mean number of rows that an owner has.
double RowsPerOwner(const Sheet& sheet, const IdColumn& owner) {
  absl::flat_hash_map<std::string, int> rows;
  for (const int row : FirstRows(sheet)) ++rows[owner.Read(sheet, row)];
  // A large table may be sorted by rank, so that its first rows all have different owners.
  if (rows.size() == FirstRows(sheet).size() && owner.parts.size() == 1) {
    return static_cast<double>(sheet.rows().size()) /
           std::max(sheet.DistinctCount(owner.first()), 1);
  }
  return static_cast<double>(FirstRows(sheet).size()) /
         static_cast<double>(std::max<size_t>(rows.size(), 1));
}

// Whether the numbers could be preferences: they differ among one owner's rows, and do not merely
// count the rows.
bool VariesByPair(const Sheet& sheet, int column, const IdColumn& owner) {
  absl::flat_hash_map<std::string, std::string_view> first_values;
  bool varies = false;
  bool counts_rows = true;
  double last = -1;
  for (const int row : FirstRows(sheet)) {
    const std::string_view text = sheet.cell(row, column);
    varies |= first_values.try_emplace(owner.Read(sheet, row), text).first->second != text;
    const double number = ParseNumber(text, DecimalMark::kDetect).value_or(-1);
    counts_rows &= number > std::exchange(last, number);
  }
  return varies && (!counts_rows || first_values.size() <= 1);
}

// Whether each owner's numbers stop at the count of her rows, as ranks do.
bool CountsWithinOwner(const Sheet& sheet, int column, const IdColumn& owner) {
  absl::flat_hash_map<std::string, int> row_counts;
  for (const int row : FirstRows(sheet)) ++row_counts[owner.Read(sheet, row)];
  return std::ranges::all_of(FirstRows(sheet), [&](int row) {
    return ParseNumber(sheet.cell(row, column), DecimalMark::kDetect) <=
           row_counts[owner.Read(sheet, row)];
  });
}

// Where the other side has numbers for ids, its column is the one that is not the rank.
std::vector<int> PartnersAmongNumbers(const Survey& survey, const std::vector<int>& values) {
  const Sheet& sheet = survey.sheet();
  const std::optional<IdColumn> owner = survey.IdBesides(values, /*may_repeat=*/true);
  if (!owner || RowsPerOwner(sheet, *owner) < kRowsOfLongTable) return {};
  std::vector<int> columns = sheet.Unused([&](int column) {
    return survey.look(column).NumbersFit() && column != owner->first() &&
           std::ranges::count(values, column) == 0 && VariesByPair(sheet, column, *owner);
  });
  if (columns.size() > 1) {
    std::erase_if(columns, [&](int column) { return CountsWithinOwner(sheet, column, *owner); });
  }
  return columns;
}

std::optional<PairColumns> FindPair(const Survey& survey, std::vector<int> values) {
  const Sheet& sheet = survey.sheet();
  const Role role = survey.reading().role;
  std::vector<int> partners = survey.ColumnsNaming(Opposite(role));
  const bool has_owner_heading =
      !survey.ColumnsNaming(role).empty() ||
      (!values.empty() &&
       !sheet.Unused([&](int column) { return sheet.heading(column).IsOnly(kLabelWords); })
            .empty());
  const bool is_headed = !partners.empty() && (survey.given_id() || has_owner_heading);
  if (!is_headed) {
    std::erase_if(partners, [&](int column) { return survey.look(column).naming_share < 0.5; });
    if (partners.empty()) partners = survey.ColumnsOfNames();
    if (partners.empty()) partners = PartnersAmongNumbers(survey, values);
    if (partners.size() != 1) return PairByPosition(survey, values);
  }
  // Of "Project name" and "Project ID", the one that the other file uses, or else the id.
  const int partner = std::ranges::max(partners, {}, [&](int column) {
    return std::pair(survey.look(column).naming_share, sheet.heading(column).Has(kIdWord));
  });
  values.insert(values.end(), partners.begin(), partners.end());
  const std::optional<IdColumn> owner = survey.IdBesides(values, /*may_repeat=*/true);
  return owner ? std::optional(PairColumns{*owner, partner, is_headed}) : std::nullopt;
}

// A form with one choice looks like a long table, if some answered twice.
bool HoldsSingleAnswers(const Survey& survey, const PairColumns& pair) {
  const Sheet& sheet = survey.sheet();
  if (sheet.heading(pair.partner).IsChoice() ||
      (survey.reading().options.keep_latest && survey.reading().role == Role::kApplicant))
    return true;
  const bool has_times = !sheet.Unused([&](int column) { return sheet.IsTime(column); }).empty();
  return has_times && RowsPerOwner(sheet, pair.owner) < kRowsOfLongTable;
}

Support SupportOfLong(const Survey& survey, const PairColumns& pair, bool has_values) {
  const Sheet& sheet = survey.sheet();
  if (survey.layout() == Layout::kLong) return Support::kFlags;
  const double rows_per_owner = RowsPerOwner(sheet, pair.owner);
  const bool has_other_choices =
      !sheet
           .Unused([&](int column) {
             return column != pair.partner && sheet.heading(column).Has(kChoiceWord | kRankWord) &&
                    (!survey.look(column).holds_values || sheet.heading(column).ordinal >= 0);
           })
           .empty();
  const bool recurs = rows_per_owner >= kRowsOfLongTable ||
                      (rows_per_owner > 1 && !has_other_choices && (has_values || pair.is_headed));
  if (!recurs || survey.look(pair.partner).has_lists) return Support::kShape;
  return pair.is_headed || has_values ? Support::kHeadings : Support::kCells;
}

}  // namespace

Proposals ProposeLong(const Survey& survey) {
  const Sheet& sheet = survey.sheet();
  const std::vector<int>& given = survey.given_columns();
  const bool is_long = survey.layout() == Layout::kLong;
  if (!survey.Allows(Layout::kLong)) return {};
  if (!is_long && !given.empty() && (given.size() > 1 || !survey.look(given[0]).holds_values))
    return {};

  std::vector<int> values = given.empty() ? ValueColumnsByHeading(survey) : given;
  const std::optional<PairColumns> pair = FindPair(survey, values);
  if (!pair) return {};
  const bool has_headed_values = !values.empty();
  if (!has_headed_values) {
    values = sheet.Unused([&](int column) {
      return column != pair->partner && std::ranges::count(pair->owner.parts, column) == 0 &&
             survey.look(column).holds_values && !sheet.heading(column).Has(kTimeWord | kIdWord) &&
             !sheet.IsTime(column) && VariesByPair(sheet, column, pair->owner);
    });
  }
  if (!is_long && values.empty() && HoldsSingleAnswers(survey, *pair)) return {};
  const Support support = SupportOfLong(survey, *pair, !values.empty());
  // By position alone, any two columns would do.
  const bool is_known = pair->is_headed || survey.look(pair->partner).naming_share >= 0.5;
  if (support == Support::kShape && !(has_headed_values && is_known)) return {};
  if (!is_long && !is_known && values.empty()) return {};

  Proposal proposal{.plan = survey.base(), .support = support};
  proposal.plan.layout = Layout::kLong;
  proposal.plan.id = pair->owner;
  proposal.plan.partner = pair->partner;
  if (values.empty()) return {proposal};
  Proposals proposals;
  for (const int column : values) {
    TablePlan& plan = proposals.emplace_back(proposal).plan;
    plan.columns = {column};
    plan.clues.headings.emplace_back(sheet.title(column));
    plan.clues.favours_ranks |=
        sheet.heading(column).Has(kChoiceWord) ||
        sheet.heading(column).Says("priority prio priorit\u00E4t prioridad");
  }
  return proposals;
}

}  // namespace steadymatch::formats
