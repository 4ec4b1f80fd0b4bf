#include "steadymatch/client/formats/lists/table_lists.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/lists/list_text.h"
#include "steadymatch/client/formats/lists/pair_values.h"
#include "steadymatch/client/formats/lists/quantities.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// "Tick all that apply", or "in any order".
bool IsTickList(const Heading& heading) {
  return (heading.Says("all") && heading.Says("apply tick") && !heading.Has(kRankWord)) ||
         absl::StrContains(heading.stem, "inanyorder") ||
         absl::StrContains(heading.stem, "noparticularorder");
}

// "Lottery number" and "Merit list no." may run either way, as may a legend in unknown words.
bool LeavesMeritInDoubt(const Heading& heading, std::string_view title) {
  if (heading.Says("percentile decile quartile")) return heading.Has(kRankWord);
  if (heading.Has(kScoreWord | kRankWord)) return false;
  return heading.Says("standing priority lottery tier draw ticket list place number no nr") ||
         title.find('=') != std::string_view::npos;
}

// Each Read method returns its part of the account.
class TableReader {
 public:
  TableReader(Sheet& sheet, const TablePlan& plan, const Reading& reading, Lists& lists)
      : sheet_(sheet),
        plan_(plan),
        reading_(reading),
        lists_(lists),
        unacceptable_(reading.side().unacceptable) {}

  std::string Read() {
    lists_.layout = plan_.layout;
    lists_.has_capacities = plan_.capacity.has_value();
    lists_.has_merits = plan_.merit.has_value();
    for (const RuleColumn& rule : plan_.rules) lists_.rule_fields.push_back(rule.field);
    std::string summary = ReadPreferences();
    const Role rows = plan_.layout == Layout::kTransposed ? Opposite(reading_.role) : reading_.role;
    absl::StrAppend(&summary, "; ",
                    reading_.is_of_caps && rows == reading_.role ? "cap" : NameOf(rows), "s in ",
                    plan_.id.Label(sheet_));
    if (!plan_.vetoes.empty()) summary += "; unwanted in " + sheet_.Labels(plan_.vetoes);
    if (plan_.capacity) summary += "; capacities in " + sheet_.Label(*plan_.capacity);
    if (plan_.max_extra_seats) {
      summary += "; most extra seats in " + sheet_.Label(*plan_.max_extra_seats);
    }
    if (plan_.probability)
      summary += "; leave probabilities in " + sheet_.Label(*plan_.probability);
    if (plan_.merit) {
      summary += "; merit in " + sheet_.Label(*plan_.merit);
      lists_.merit_title = sheet_.title(*plan_.merit);
      SettleMeritDirection();
    }
    return summary + DescribeRuleColumns(plan_.rules, sheet_);
  }

 private:
  // A merit is a score, unless its heading says otherwise or leaves it open.
  void SettleMeritDirection() {
    const Heading& heading = sheet_.heading(*plan_.merit);
    if (heading.Has(kRankWord | kCostWord) && !heading.Has(kScoreWord)) {
      lists_.merit_values = Values::kRanks;
    }
    std::vector<double> merits;
    for (const ListOwner& agent : lists_.agents) {
      if (agent.merit) merits.push_back(*agent.merit);
    }
    const Values by_legend = ValuesOfLegend(sheet_.title(*plan_.merit), merits);
    if (by_legend != Values::kDetect) {
      lists_.merit_values = by_legend;
      return;
    }
    if (reading_.options.merit_values != Values::kDetect) return;
    constexpr size_t kTooManyForChance = 5;
    if (LeavesMeritInDoubt(heading, sheet_.title(*plan_.merit))) {
      sheet_.AddHeaderFault(
          "do lower or higher numbers come first under " + sheet_.Label(*plan_.merit) + "?",
          {Remedy::OfMeritValues(Values::kRanks), Remedy::OfMeritValues(Values::kScores)});
    } else if (lists_.merit_values == Values::kScores && merits.size() >= kTooManyForChance &&
               AreRanking(merits)) {
      sheet_.findings().Warn(absl::StrCat(
          sheet_.source().name, ": ", sheet_.Label(*plan_.merit), " runs from 1 to ", merits.size(),
          " and is read highest first; if 1 is the best, give --merit-values ranks"));
    }
  }

  std::string ReadPreferences() {
    if (plan_.partner || !plan_.names.empty()) values_.emplace(sheet_, plan_, reading_);
    if (plan_.layout == Layout::kLong) return ReadLong();
    if (plan_.layout == Layout::kMatrix) return ReadMatrix();
    if (plan_.layout == Layout::kTransposed) return ReadTransposed();
    if (plan_.layout == Layout::kList ||
        (plan_.layout == Layout::kHeaderless && plan_.columns.size() == 1)) {
      return ReadListCells();
    }
    return ReadChoices();
  }

  // The row's agent, with its quantities read; none if the row has no id.
  std::optional<int> RowAgent(int row) {
    const std::string id = plan_.id.Read(sheet_, row);
    const Place place = sheet_.place(row, plan_.id.first());
    if (id.empty()) {
      lists_.AddFault(place,
                      absl::StrCat("the row has no ", NameOf(reading_.role),
                                   sheet_.table().delimiter == 0 && plan_.layout == Layout::kLong
                                       ? "; if the cell is merged, repeat the name in each row"
                                       : ""));
      return std::nullopt;
    }
    const int index = plan_.layout == Layout::kLong ? lists_.FindOrAddAgent(id, place)
                                                    : lists_.AddAgent(id, place);
    ListOwner& agent = lists_.agents[index];
    const auto set = [&](std::optional<double>& field, int column, std::optional<double> value) {
      if (field && value && *field != *value) {
        sheet_.AddFault(
            row, column,
            absl::StrCat("an earlier row of ", Quoted(agent.id), " has ", *field, " here"));
      }
      if (!field) field = value;
    };
    if (const auto column = plan_.capacity)
      set(agent.capacity, *column, ReadQuantity(Quantity::kCapacity, sheet_, row, *column));
    if (const auto column = plan_.max_extra_seats) {
      set(agent.max_extra_seats, *column, ReadMaxExtraSeats(sheet_, row, *column));
    }
    if (const auto column = plan_.probability)
      set(agent.probability, *column, ReadQuantity(Quantity::kProbability, sheet_, row, *column));
    if (const auto column = plan_.merit) {
      set(agent.merit, *column, sheet_.Number(row, *column));
      if (!agent.merit && IsPlaceholder(sheet_.cell(row, *column)))
        sheet_.AddFault(row, *column, Quoted(agent.id) + " has no merit score");
    }
    ReadRuleCells(plan_.rules, row, sheet_, agent.rule_cells);
    for (const int column : plan_.vetoes) {
      for (const std::string_view name :
           reading_.other_names.Split(sheet_.cell(row, column)).names) {
        agent.struck_out.push_back(lists_.AddName(name));
      }
    }
    return index;
  }

  // Returns whether the cell gives the pair a value. `place` is where a fault in the name is shown.
  bool AddPair(int agent, int name, int row, int column, Place place) {
    if (values_->StrikesOut(row, column)) {
      lists_.agents[agent].struck_out.push_back(name);
      return false;
    }
    const std::optional<double> value = values_->Read(row, column);
    if (value) lists_.agents[agent].entries.push_back({name, place, *value});
    return value.has_value();
  }

  // Its value is the number of its column, so that a couple's lists stay side by side past a blank.
  void AddChoice(int agent, int row, size_t number) {
    const int column = plan_.columns[number - 1];
    const std::string_view text = sheet_.cell(row, column);
    if (text.empty() || unacceptable_.Is(text)) return;
    for (const std::string_view name : SplitTie(text, reading_.other_names)) {
      lists_.agents[agent].entries.push_back(
          {lists_.AddName(name), sheet_.place(row, column), static_cast<double>(number)});
    }
  }

  std::string ReadChoices() {
    for (const int row : sheet_.rows()) {
      const std::optional<int> agent = RowAgent(row);
      for (size_t i = 0; agent && i < plan_.columns.size(); ++i) {
        AddChoice(*agent, row, i + 1);
      }
    }
    if (plan_.columns.empty()) return "no lists";
    const bool is_turned = sheet_.table().is_turned();
    const char* const layout = sheet_.has_header() ? "wide" : "no header";
    return absl::StrCat(
        is_turned ? "vertical" : layout, ", ",
        Counted(std::ssize(plan_.columns), is_turned ? "choice row" : "choice column"), " from ",
        sheet_.Label(plan_.columns.front()), " to ", sheet_.Label(plan_.columns.back()));
  }

  std::string ReadListCells() {
    const int column = plan_.columns[0];
    std::vector<std::string_view> texts;
    for (const int row : sheet_.rows()) texts.push_back(sheet_.cell(row, column));
    const char separator = DetectSeparator(texts);
    for (const int row : sheet_.rows()) {
      const std::optional<int> agent = RowAgent(row);
      if (!agent || unacceptable_.Is(sheet_.cell(row, column))) continue;
      AppendListText(sheet_.cell(row, column), separator, reading_.other_names, *agent,
                     sheet_.place(row, column), lists_);
    }
    if (IsTickList(sheet_.heading(column))) {
      for (ListOwner& agent : lists_.agents) {
        for (ListItem& entry : agent.entries) entry.value = 1;
      }
      return absl::StrCat("ticked boxes in ", sheet_.Label(column), ", each list one tie");
    }
    return absl::StrCat("whole lists in ", sheet_.Label(column), ", split at ",
                        separator == '\n' ? "line breaks" : Quoted({&separator, 1}));
  }

  std::string ReadLong() {
    if (!plan_.columns.empty()) lists_.value_title = sheet_.title(plan_.columns[0]);
    int64_t left_out = 0;
    std::vector<int> rows_seen;  // By agent.
    for (const int row : sheet_.rows()) {
      const std::optional<int> agent = RowAgent(row);
      if (!agent) continue;
      rows_seen.resize(lists_.agents.size());
      ++rows_seen[*agent];
      const std::string_view name = sheet_.cell(row, *plan_.partner);
      const Place place = sheet_.place(row, *plan_.partner);
      if (!name.empty() && plan_.columns.empty()) {
        // By her row's number, so that a couple's lists stay side by side past a blank.
        lists_.agents[*agent].entries.push_back(
            {lists_.AddName(name), place, static_cast<double>(rows_seen[*agent])});
      } else if (name.empty() ||
                 !AddPair(*agent, lists_.AddName(name), row, plan_.columns[0], place)) {
        ++left_out;
      }
    }
    return absl::StrCat(
        "long, ", NameOf(Opposite(reading_.role)), "s in ", sheet_.Label(*plan_.partner),
        plan_.columns.empty()
            ? ", best first"
            : ", " + sheet_.Label(plan_.columns[0]) + " as " + values_->Settle(lists_),
        left_out > 0 ? ", " + Counted(left_out, "row") + " without a pair" : "");
  }

  Place HeadOf(size_t index) const {
    return sheet_.place(sheet_.header_row(), plan_.columns[index]);
  }

  int AddMatrixName(std::string_view text, Place place) {
    const int name = lists_.AddName(text);
    if (text.empty()) {
      lists_.AddFault(place, "the row has no " + NameOf(Opposite(reading_.role)));
    } else if (name < std::ssize(lists_.name_places)) {
      lists_.AddFault(place, Quoted(text) + " appears twice");
    }
    lists_.name_places.resize(lists_.names.size(), place);
    return name;
  }

  void AddMatrixCell(int agent, int name, int row, int column) {
    AddPair(agent, name, row, column, sheet_.place(row, column));
  }

  std::string ReadMatrix() {
    std::vector<int> names;
    names.reserve(plan_.columns.size());
    for (size_t i = 0; i < plan_.columns.size(); ++i) {
      names.push_back(AddMatrixName(plan_.names[i], HeadOf(i)));
    }
    for (const int row : sheet_.rows()) {
      const std::optional<int> agent = RowAgent(row);
      for (size_t i = 0; agent && i < names.size(); ++i)
        AddMatrixCell(*agent, names[i], row, plan_.columns[i]);
    }
    return DescribeMatrix();
  }

  std::string ReadTransposed() {
    std::vector columns = {plan_.capacity, plan_.max_extra_seats, plan_.probability, plan_.merit};
    for (const RuleColumn& rule : plan_.rules) columns.emplace_back(rule.column);
    for (const std::optional<int> column : columns) {
      if (column)
        sheet_.AddFault(sheet_.header_row(), *column,
                        "the rows are not " + NameOf(reading_.role) +
                            "s, so this column needs a file of its own");
    }
    for (size_t i = 0; i < plan_.columns.size(); ++i) lists_.AddAgent(plan_.names[i], HeadOf(i));
    for (const int row : sheet_.rows()) {
      const std::string id = plan_.id.Read(sheet_, row);
      if (reading_.role == Role::kProgram && Heading::Of(id).IsOnly(kCapacityWord) &&
          !reading_.other_names.contains(id)) {
        lists_.has_capacities = true;
        for (size_t i = 0; i < plan_.columns.size(); ++i)
          lists_.agents[i].capacity =
              ReadQuantity(Quantity::kCapacity, sheet_, row, plan_.columns[i]);
        continue;
      }
      const int name = AddMatrixName(id, sheet_.place(row, plan_.id.first()));
      for (int i = 0; i < std::ssize(plan_.columns); ++i)
        AddMatrixCell(i, name, row, plan_.columns[i]);
    }
    return DescribeMatrix();
  }

  std::string DescribeMatrix() {
    const Role columns = plan_.layout == Layout::kMatrix ? Opposite(reading_.role) : reading_.role;
    return absl::StrCat("matrix of ", values_->Settle(lists_), "; ",
                        Counted(std::ssize(plan_.columns), NameOf(columns)), " across");
  }

  Sheet& sheet_;
  const TablePlan& plan_;
  const Reading& reading_;
  Lists& lists_;
  Unacceptable unacceptable_;
  std::optional<PairValues> values_;  // In a long table or a matrix.
};

}  // namespace

std::string ReadTableLists(Sheet& sheet, const TablePlan& plan, const Reading& reading,
                           Lists& lists) {
  return TableReader(sheet, plan, reading, lists).Read();
}

}  // namespace steadymatch::formats
