#include "steadymatch/client/formats/rules/program_rules.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "steadymatch/client/formats/market/directory.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

int CapacityOf(const v1::Program& program) {
  return program.has_capacity() ? program.capacity() : 1;
}

// What is left of "Reserved seats (low-income), %" without the words that any reserve may have.
std::string GroupInTitle(const std::string& title) {
  std::vector<std::string> words =
      absl::StrSplit(title, absl::ByAnyChar(" _:,()[]%?\n"), absl::SkipEmpty());
  std::erase_if(words, [](const std::string& word) {
    const Heading alone = Heading::Of(word);
    return word == "-" || (alone.words.size() <= 2 && alone.Says("aside")) ||
           (alone.words.size() == 1 &&
            alone.Says("reserve reserves reserved reservation exclusive exclusively set seat seats "
                       "place places spots percent percentage pct share number of for type kind"));
  });
  return absl::StrJoin(words, " ");
}

std::string GroupOfReserve(const RuleCell& cell, const ListOwner& program) {
  std::string group = GroupInTitle(cell.title);
  const RuleCell* named = FindCell(program.rule_cells, RuleField::kReserveGroup);
  return group.empty() && named != nullptr ? named->text : group;
}

// A percentage is rounded down, so that reserves which add up to 100% always fit.
std::optional<int> ReadReservedSeats(const RuleCell& cell, int capacity, Findings& findings) {
  const bool has_sign = cell.text.ends_with('%');
  if (!has_sign && !Heading::Of(cell.title).Has(kPercentWord)) return ReadSeats(cell, findings);
  if (IsPlaceholder(cell.text)) return std::nullopt;
  const std::optional<double> number = ParseNumber(cell.text, DecimalMark::kDetect);
  const double share = has_sign ? number.value_or(-1) : number.value_or(-1) / 100;
  if (share < 0 || share > 1) {
    findings.faults.Add(cell.place, Quoted(cell.text) + " is not a percentage from 0 to 100");
  } else if (!has_sign && share > 0 && share < 0.01) {
    findings.faults.Add(cell.place,
                        Quoted(cell.text) + " may be a share or a percentage; write it with %");
  } else {
    return static_cast<int>(std::floor(share * capacity + 1e-9));
  }
  return std::nullopt;
}

std::optional<bool> ParseExclusive(const std::string& text) {
  const std::string word = LettersOf(text);
  if (word == "exclusive" || word == "hard") return true;
  if (word == "soft" || word == "minimum" || word == "open") return false;
  return IsPlaceholder(text) ? false : ParseMark(text);
}

bool IsExclusive(const RuleCell& reserve, const ListOwner& agent, Findings& findings) {
  for (const RuleCell& cell : agent.rule_cells) {
    if (cell.field != RuleField::kExclusive) continue;
    const std::string group = GroupInTitle(cell.title);
    if (!group.empty() && GroupKey(group) != GroupKey(GroupOfReserve(reserve, agent))) continue;
    const std::optional<bool> mark = ParseExclusive(cell.text);
    if (!mark) {
      findings.faults.Add(cell.place, Quoted(cell.text) + " is not yes, no, exclusive or soft");
    }
    return mark.value_or(false);
  }
  return Heading::Of(reserve.title).Says("exclusive exclusively");
}

// A cell that qualifies a reserve must have one to qualify.
void RefuseIdleCells(const ListOwner& agent, Findings& findings) {
  std::set<std::string> titled;
  for (const RuleCell& cell : agent.rule_cells) {
    if (cell.field == RuleField::kReserve) titled.insert(GroupKey(GroupInTitle(cell.title)));
  }
  if (titled.empty() || titled.contains("")) return;
  for (const RuleCell& cell : agent.rule_cells) {
    if (cell.field != RuleField::kReserveGroup || IsPlaceholder(cell.text) ||
        titled.contains(GroupKey(cell.text))) {
      continue;
    }
    findings.faults.Add(cell.place, absl::StrCat(Quoted(cell.text), " under ", Quoted(cell.title),
                                                 " would have no effect, as the headings of the "
                                                 "reserved seats name their groups"));
  }
}

void AddReserves(const ListOwner& agent, GroupNames& names, v1::Program& program,
                 Findings& findings) {
  RefuseIdleCells(agent, findings);
  const int capacity = CapacityOf(program);
  int64_t reserved = 0;
  std::set<std::string> titles;
  for (const RuleCell& cell : agent.rule_cells) {
    if (cell.field != RuleField::kReserve || !titles.insert(cell.title).second) continue;
    const int seats = ReadReservedSeats(cell, capacity, findings).value_or(0);
    if (seats == 0) continue;
    const std::string group = GroupOfReserve(cell, agent);
    if (group.empty()) {
      findings.faults.Add(
          cell.place,
          R"(for whom are these seats? Head them "Reserved: GROUP", or add a column "Reserved for")");
    }
    v1::Reserve& reserve = *program.add_reserves();
    reserve.set_group(names.Of(group));
    reserve.set_seats(seats);
    reserve.set_exclusive(IsExclusive(cell, agent, findings));
    reserved += seats;
    if (reserved <= capacity) continue;
    return findings.faults.Add(cell.place,
                               absl::StrCat(Quoted(agent.id), " reserves ", reserved,
                                            " seats, but its capacity is only ", capacity));
  }
}

bool ReadOpenSeatsFirst(const ListOwner& agent, bool by_default, Findings& findings) {
  const RuleCell* cell = FindCell(agent.rule_cells, RuleField::kOpenSeatsFirst);
  if (cell == nullptr) return by_default;
  const std::optional<bool> mark = ParseMark(cell->text);
  if (!mark) findings.faults.Add(cell->place, Quoted(cell->text) + " is not yes or no");
  return mark.value_or(by_default);
}

void AddMinSize(const ListOwner& agent, v1::Program& program, Findings& findings) {
  const RuleCell* cell = FindCell(agent.rule_cells, RuleField::kMinSize);
  if (cell == nullptr) return;
  program.set_min_size(ReadSeats(*cell, findings).value_or(0));
  const int capacity = CapacityOf(program);
  if (program.min_size() <= capacity || capacity == 0) return;
  findings.faults.Add(cell->place,
                      absl::StrCat(Quoted(agent.id), " has the minimum size ", program.min_size(),
                                   ", but its capacity is only ", capacity));
}

// Without a number, all its seats may revert.
void AddReversion(const ListOwner& agent, const Lists& programs, Directory& directory,
                  v1::Program& program, Findings& findings) {
  const RuleCell* target = FindCell(agent.rule_cells, RuleField::kRevertsTo);
  const RuleCell* bound = FindCell(agent.rule_cells, RuleField::kRevertingSeats);
  const int seats = bound != nullptr ? ReadSeats(*bound, findings).value_or(0)
                                     : static_cast<int>(agent.capacity.value_or(1));
  if (target == nullptr || IsPlaceholder(target->text)) {
    if (bound != nullptr && seats > 0)
      findings.faults.Add(bound->place, R"(where do these seats go? Fill in "Reverts to")");
    return;
  }
  const std::optional<int> receiver = directory.Find(target->text);
  if (!receiver) return findings.faults.Add(target->place, directory.Miss(target->text));
  if (seats == 0) return;
  program.mutable_reversion()->set_program(programs.agents[*receiver].id);
  program.mutable_reversion()->set_seats(seats);
}

void WarnOfSharesTooSmall(const Lists& programs, const v1::Market& market, Findings& findings) {
  std::vector<const RuleCell*> too_small;
  for (int i = 0; i < market.programs_size(); ++i) {
    const v1::Program& program = market.programs(i);
    const int capacity = CapacityOf(program);
    for (const RuleCell& cell : programs.agents[i].rule_cells) {
      Findings known;
      if (cell.field == RuleField::kReserve && capacity > 0 &&
          ParseNumber(cell.text, DecimalMark::kDetect) > 0 &&
          ReadReservedSeats(cell, capacity, known) == 0) {
        too_small.push_back(&cell);
      }
    }
  }
  if (too_small.empty()) return;
  findings.Warn(absl::StrCat(
      too_small[0]->place, ": ", Quoted(too_small[0]->text), " rounds down to no seat",
      too_small.size() > 1 ? absl::StrCat(", like ", too_small.size() - 1, " more") : ""));
}

}  // namespace

std::vector<std::string> ReservedGroups(const Lists& programs, GroupNames& names) {
  std::set<std::string> groups;
  for (const ListOwner& program : programs.agents) {
    for (const RuleCell& cell : program.rule_cells) {
      if (cell.field != RuleField::kReserve) continue;
      if (const std::string group = GroupOfReserve(cell, program); !group.empty())
        groups.insert(names.Of(group));
    }
  }
  return {groups.begin(), groups.end()};
}

std::optional<int> ReadSeats(const RuleCell& cell, Findings& findings) {
  if (IsPlaceholder(cell.text)) return std::nullopt;
  const std::optional<double> number = ParseNumber(cell.text, DecimalMark::kDetect);
  if (number && !cell.text.ends_with('%') && *number >= 0 && *number == std::trunc(*number) &&
      *number <= std::numeric_limits<int>::max()) {
    return static_cast<int>(*number);
  }
  findings.faults.Add(cell.place, Quoted(cell.text) + " is not a whole number of seats");
  return std::nullopt;
}

void AddProgramRules(const Lists& programs, bool open_seats_first, GroupNames& names,
                     v1::Market& market, Findings& findings) {
  if (programs.rule_fields.empty()) return;
  Directory directory(programs, Role::kProgram);
  for (int i = 0; i < market.programs_size(); ++i) {
    const ListOwner& agent = programs.agents[i];
    v1::Program& program = *market.mutable_programs(i);
    AddReserves(agent, names, program, findings);
    program.set_open_seats_first(ReadOpenSeatsFirst(agent, open_seats_first, findings) &&
                                 !program.reserves().empty());
    AddMinSize(agent, program, findings);
    AddReversion(agent, programs, directory, program, findings);
  }
  WarnOfSharesTooSmall(programs, market, findings);
}

}  // namespace steadymatch::formats
