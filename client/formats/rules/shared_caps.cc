#include "steadymatch/client/formats/rules/shared_caps.h"

#include <algorithm>
#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "steadymatch/client/formats/detect/detect.h"
#include "steadymatch/client/formats/market/directory.h"
#include "steadymatch/client/formats/market/quantity_file.h"
#include "steadymatch/client/formats/market/sides.h"
#include "steadymatch/client/formats/rules/program_rules.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/spelling.h"

namespace steadymatch::formats {
namespace {

const RuleCell* CapCellOf(const ListOwner& program) {
  const RuleCell* cell = FindCell(program.rule_cells, RuleField::kCap);
  return cell == nullptr || IsPlaceholder(cell->text) ? nullptr : cell;
}

// A table of caps has the forms of one of programs, but none of their flags.
Lists ReadCapsFile(const ImportOptions& options, Inputs& inputs, const Lists& applicants,
                   const Lists& programs, Findings& findings) {
  const Input* const input = inputs.Open({options.shared_caps_path}, findings);
  const ImportOptions own = {.decimal_mark = options.decimal_mark, .values = options.values};
  Reading reading{
      .role = Role::kProgram, .options = own, .other_names = IdsOf(applicants), .is_of_caps = true};
  for (const ListOwner& program : programs.agents) {
    if (const RuleCell* cell = CapCellOf(program)) reading.own_names.Add(cell->text);
  }
  Lists caps;
  caps.unreadable = input == nullptr;
  if (const auto* table = std::get_if<Table>(input)) {
    caps = DetectAndRead(*table, reading);
    caps.findings.remedies.clear();
    findings.Append(caps.findings);
  } else if (input != nullptr) {
    const QuantityFile file =
        ReadQuantityFile(*input, Quantity::kCapacity, own, reading.own_names, findings);
    caps.source = file.source;
    for (const QuantityRow& row : file.rows)
      caps.agents[caps.AddAgent(row.name, row.place)].capacity = row.value;
  }
  return caps;
}

// "Kiln; Loom", or "3 4" for programs that are called "Project 3" and "Project 4".
std::vector<int> ProgramsInCell(const RuleCell& cell, const Lists& programs, const NameSet& ids,
                                Directory& directory, Findings& findings) {
  const NameSet::Pieces pieces = ids.Split(cell.text);
  std::vector<std::string> names(pieces.names.begin(), pieces.names.end());
  if (pieces.known_share < 1) {
    const bool has_only_numbers = cell.text.find_first_not_of("0123456789 ,;") == std::string::npos;
    names = absl::StrSplit(cell.text, absl::ByAnyChar(has_only_numbers ? " ,;" : ",;|"),
                           absl::SkipWhitespace());
  }
  const std::string& sample = programs.agents.front().id;
  const std::string stem = sample.substr(0, sample.find_last_not_of("0123456789") + 1);
  std::vector<int> found;
  for (const std::string& text : names) {
    const std::string name = CleanName(text);
    std::optional<int> program = directory.Find(name);
    if (!program && IsDigits(name)) program = directory.Find(stem + name);
    if (program) {
      found.push_back(*program);
    } else if (!IsPlaceholder(name)) {
      findings.faults.Add(cell.place, directory.Miss(name));
    }
  }
  return found;
}

class CapReader {
 public:
  CapReader(Lists caps, bool has_file, const Lists& programs, Findings& findings)
      : caps_(std::move(caps)),
        has_file_(has_file),
        programs_(programs),
        findings_(findings),
        cap_of_(programs.agents.size(), -1) {
    for (int cap = 0; cap < std::ssize(caps_.agents); ++cap)
      by_letters_[LettersOf(caps_.agents[cap].id)] = cap;
  }

  SharedCaps Read() && {
    ReadProgramsOfCaps();
    for (int program = 0; program < std::ssize(cap_of_); ++program) ReadCapOf(program);
    RefuseJointNames();
    SharedCaps result = {.programs = std::vector<std::vector<int>>(caps_.agents.size())};
    for (int program = 0; program < std::ssize(cap_of_); ++program) {
      if (cap_of_[program] >= 0) result.programs[cap_of_[program]].push_back(program);
    }
    for (size_t cap = 0; cap < caps_.agents.size(); ++cap) {
      const ListOwner& agent = caps_.agents[cap];
      if (agent.capacity || result.programs[cap].empty()) continue;
      findings_.faults.Add(
          caps_.source.At(agent.place),
          absl::StrCat(
              Quoted(agent.id), " has no capacity as a shared cap",
              has_file_ ? "" : "; give it in a column beside the name, or in --shared-caps"));
    }
    if (has_file_ && findings_.faults.empty() &&
        std::ranges::count(cap_of_, -1) == std::ssize(cap_of_)) {
      findings_.faults.Add(
          "--shared-caps",
          R"(this has no effect, as no program has a cap; give the programs a column "Supervisor", or name theirs with --cap-column)");
    }
    WarnOfProgramsWithoutCap();
    result.lists = std::move(caps_);
    return result;
  }

 private:
  void Assign(int program, int cap, const std::string& place) {
    if (cap_of_[program] >= 0 && cap_of_[program] != cap) {
      findings_.faults.Add(
          place,
          absl::StrCat(Quoted(programs_.agents[program].id), " is already in the cap of ",
                       Quoted(caps_.agents[cap_of_[program]].id), "; a program is in one at most"));
    }
    cap_of_[program] = cap;
  }

  void ReadProgramsOfCaps() {
    if (programs_.agents.empty()) return;
    const NameSet ids = IdsOf(programs_);
    Directory directory(programs_, Role::kProgram);
    for (int cap = 0; cap < std::ssize(caps_.agents); ++cap) {
      const RuleCell* cell = FindCell(caps_.agents[cap].rule_cells, RuleField::kProgramsOfCap);
      if (cell == nullptr) continue;
      for (const int program : ProgramsInCell(*cell, programs_, ids, directory, findings_))
        Assign(program, cap, cell->place);
    }
  }

  void ReadCapOf(int program) {
    const ListOwner& agent = programs_.agents[program];
    const RuleCell* name = CapCellOf(agent);
    const RuleCell* limit = FindCell(agent.rule_cells, RuleField::kCapCapacity);
    std::optional<double> seats;
    if (limit != nullptr) seats = ReadSeats(*limit, findings_);
    if (name == nullptr) {
      if (seats) findings_.faults.Add(limit->place, "whose limit is this? The row names nobody");
      return;
    }
    const auto [known, is_new] =
        by_letters_.try_emplace(LettersOf(name->text), caps_.agents.size());
    if (is_new && has_file_) {
      by_letters_.erase(known);
      return findings_.faults.Add(name->place, Unknown(name->text));
    }
    if (is_new) {
      WarnIfSlip(*name);
      caps_.agents.push_back({.id = name->text, .place = agent.place});
    }
    Assign(program, known->second, name->place);
    std::optional<double>& capacity = caps_.agents[known->second].capacity;
    if (seats && capacity && *capacity != *seats) {
      findings_.faults.Add(limit->place, absl::StrCat(Quoted(name->text), " has the limit ",
                                                      *capacity, " elsewhere"));
    }
    if (!capacity) capacity = seats;
  }

  void WarnOfProgramsWithoutCap() {
    std::vector<std::string> ids;
    for (size_t program = 1; program < cap_of_.size(); ++program) {
      const ListOwner& agent = programs_.agents[program];
      if (cap_of_[program] < 0 && FindCell(agent.rule_cells, RuleField::kCap) == nullptr &&
          CapCellOf(programs_.agents[program - 1]) != nullptr) {
        ids.push_back(Quoted(agent.id));
      }
    }
    if (ids.empty()) return;
    findings_.Warn(absl::StrCat(
        programs_.source.name, ": no shared cap counts ", Abridged(ids),
        R"(; a merged cell holds only for its first row, so repeat the name, or write "none")"));
  }

  // "Ng & Roy" would count against neither.
  void RefuseJointNames() {
    if (has_file_) return;
    for (const ListOwner& cap : caps_.agents) {
      const std::vector<std::string> parts =
          absl::StrSplit(absl::StrReplaceAll(cap.id, {{" and ", "&"}}), absl::ByAnyChar("&/;+,"));
      const auto known = std::ranges::find_if(
          parts, [&](const std::string& part) { return by_letters_.contains(LettersOf(part)); });
      if (parts.size() < 2 || known == parts.end()) continue;
      findings_.faults.Add(caps_.source.At(cap.place),
                           absl::StrCat(Quoted(cap.id), " names ", Quoted(CleanName(*known)),
                                        " and another, but a program is in one cap at most"));
    }
  }

  // One supervisor under two spellings would have her limit twice.
  void WarnIfSlip(const RuleCell& name) {
    constexpr size_t kMostCompared = 2'000;
    if (caps_.agents.size() > kMostCompared || HasDigit(name.text)) return;
    for (const ListOwner& cap : caps_.agents) {
      if (!IsSlipOf(name.text, cap.id)) continue;
      return findings_.Warn(absl::StrCat(name.place, ": ", Quoted(name.text), " and ",
                                         Quoted(cap.id), " are taken as two caps"));
    }
  }

  std::string Unknown(const std::string& name) const {
    constexpr int64_t kMostSuggestions = 100;
    std::vector<std::string> ids;
    if (findings_.faults.count() < kMostSuggestions) {
      for (const ListOwner& cap : caps_.agents) ids.push_back(cap.id);
    }
    const std::optional<std::string_view> nearest = NearestName(name, ids);
    return absl::StrCat("there is no cap for ", Quoted(name), " in ", caps_.source.name,
                        nearest ? "; the nearest is " + Quoted(*nearest) : "");
  }

  Lists caps_;
  const bool has_file_;
  const Lists& programs_;
  Findings& findings_;
  std::vector<int> cap_of_;  // By program; -1 for none.
  std::map<std::string, int> by_letters_;
};

}  // namespace

SharedCaps ReadSharedCaps(const ImportOptions& options, Inputs& inputs, const Lists& applicants,
                          const Lists& programs, Findings& findings) {
  const bool has_file = !options.shared_caps_path.empty();
  if (!has_file && std::ranges::count(programs.rule_fields, RuleField::kCap) == 0) return {};
  Lists caps = has_file ? ReadCapsFile(options, inputs, applicants, programs, findings)
                        : Lists(programs.source);
  if (caps.unreadable) return {};
  return CapReader(std::move(caps), has_file, programs, findings).Read();
}

}  // namespace steadymatch::formats
