#include "steadymatch/client/formats/rules/couples.h"

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/market/directory.h"
#include "steadymatch/client/formats/rules/partners.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

class SideBySideReader {
 public:
  SideBySideReader(Lists& applicants, const Lists& programs, Findings& findings)
      : applicants_(applicants), directory_(programs, Role::kProgram), findings_(findings) {}

  ListedCouple Read(const ByMember<int>& members) {
    ListedCouple couple = {members};
    std::set<ByMember<std::optional<int>>> listed;
    for (const auto& [value, cells] : CellsByChoice(members)) {
      const ByMember<std::optional<int>> pair = {ProgramIn(cells[0]), ProgramIn(cells[1])};
      if (!pair[0] && !pair[1]) continue;
      const Member placed = pair[0] ? 0 : 1;
      if (!pair[1 - placed] && !CheckNoPlace(members, placed, cells)) break;
      if (listed.insert(pair).second) {
        couple.pairs.push_back(pair);
      } else {
        findings_.Warn(absl::StrCat(applicants_.source.At(cells[placed]->place), ": ",
                                    Describe(members),
                                    " list this pair again; it keeps its first place"));
      }
    }
    for (const int member : members) KeepOwnSide(applicants_.agents[member]);
    return couple;
  }

 private:
  using Cells = ByMember<const ListItem*>;  // Null for a blank.

  const std::string& TextOf(const ListItem& cell) const { return applicants_.names[cell.name]; }
  std::optional<int> ProgramIn(const ListItem* cell) const {
    return cell == nullptr ? std::nullopt : directory_.Find(TextOf(*cell));
  }
  std::string Describe(const ByMember<int>& members) const {
    return Quoted(applicants_.agents[members[0]].id) + " and " +
           Quoted(applicants_.agents[members[1]].id);
  }

  std::map<double, Cells> CellsByChoice(const ByMember<int>& members) {
    std::map<double, Cells> choices;
    for (const Member member : kMembers) {
      for (const ListItem& entry : applicants_.agents[members[member]].entries) {
        if (std::exchange(choices[SortKey(entry.value, applicants_.values)][member], &entry) ==
            nullptr)
          continue;
        findings_.faults.Add(
            applicants_.source.At(entry.place),
            Describe(members) +
                " are a couple, whose lists are read side by side and cannot have ties");
        return {};
      }
    }
    return choices;
  }

  // Lists that were written apart would be misread, so a blank is not taken for no place. A name
  // that fits no program gets its fault when the sides are joined.
  bool CheckNoPlace(const ByMember<int>& members, Member placed, const Cells& cells) {
    const ListItem* other = cells[1 - placed];
    if (other != nullptr && (SaysNoPlace(TextOf(*other)) || !IsPlaceholder(TextOf(*other))))
      return true;
    const std::string her = Quoted(applicants_.agents[members[placed]].id);
    findings_.faults.Add(
        applicants_.source.At(cells[placed]->place),
        absl::StrCat("a couple's lists are read side by side, but ",
                     Quoted(applicants_.agents[members[1 - placed]].id), " has ",
                     other == nullptr ? "nothing" : Quoted(TextOf(*other)),
                     " beside this choice of ", her,
                     R"(; write a program there, or "no match" if )", her, " would go alone"));
    return false;
  }

  void KeepOwnSide(ListOwner& member) const {
    member.is_in_couple = true;
    std::ranges::stable_sort(member.entries, {}, [&](const ListItem& entry) {
      return SortKey(entry.value, applicants_.values);
    });
    std::set<int> seen;
    std::erase_if(member.entries, [&](const ListItem& entry) {
      const std::optional<int> program = ProgramIn(&entry);
      return program ? !seen.insert(*program).second : SaysNoPlace(TextOf(entry));
    });
  }

  Lists& applicants_;
  const Directory directory_;
  Findings& findings_;
};

std::string DescribeCouple(const v1::Couple& couple) {
  constexpr int kShown = 3;
  const auto place = [](const std::string& program) {
    return program.empty() ? "no place" : Quoted(program);
  };
  std::string text = Quoted(couple.first()) + " and " + Quoted(couple.second());
  for (int i = 0; i < std::min(couple.preferences_size(), kShown); ++i) {
    const v1::ProgramPair& pair = couple.preferences(i);
    absl::StrAppend(&text, i == 0 ? ": " : ", then ", place(pair.first()), " with ",
                    place(pair.second()));
  }
  if (couple.preferences_size() > kShown)
    absl::StrAppend(&text, ", and ", couple.preferences_size() - kShown, " more");
  return text;
}

}  // namespace

// "No preference" would mean any place. The nines are the code of the US residency match.
bool SaysNoPlace(const std::string& text) {
  const std::string words = FoldCase(text);
  return words == "unmatched" || words == "999999999" ||
         (IsPlaceholder(text) && !absl::StrContains(words, "pref"));
}

std::vector<ListedCouple> ReadCouples(Lists& applicants, const Lists& programs,
                                      const ImportOptions& options, Findings& findings) {
  const int64_t earlier_faults = findings.faults.count();
  const std::vector<ByMember<int>> partners =
      FindPartners(applicants, !options.partner_column.empty(), findings);
  std::vector<ListedCouple> couples;
  const bool is_matrix = applicants.layout == Layout::kMatrix;
  if (is_matrix && !partners.empty()) {
    findings.faults.Add(applicants.source.name,
                        "a matrix cannot say which places a couple wants together; give each "
                        "choice a column, so that the two lists stand side by side");
  } else if (!partners.empty()) {
    SideBySideReader reader(applicants, programs, findings);
    for (const ByMember<int>& members : partners) couples.push_back(reader.Read(members));
  }
  if (findings.faults.count() > earlier_faults && options.partner_column.empty()) {
    findings.Note(
        "if the partners do not choose together, turn their column off with "
        "--applicant-ignore-columns");
  }
  return couples;
}

void AddCouples(const std::vector<ListedCouple>& couples, const Lists& programs, v1::Market& market,
                Findings& findings) {
  const auto id_of = [&](const std::optional<int>& program) {
    return program ? programs.agents[*program].id : "";
  };
  for (const auto& [members, pairs] : couples) {
    for (const int member : members) {
      market.mutable_applicants(member)->clear_preferences();
      market.mutable_applicants(member)->clear_costs();
    }
    v1::Couple& couple = *market.add_couples();
    couple.set_first(market.applicants(members[0]).id());
    couple.set_second(market.applicants(members[1]).id());
    for (const ByMember<std::optional<int>>& pair : pairs) {
      v1::ProgramPair& written = *couple.add_preferences();
      written.set_first(id_of(pair[0]));
      written.set_second(id_of(pair[1]));
    }
    if (pairs.empty())
      findings.Warn("the couple of " + DescribeCouple(couple) + " has an empty list");
  }
  if (couples.empty()) return;
  const auto is_apart = [](const ByMember<std::optional<int>>& pair) { return pair[0] != pair[1]; };
  const int64_t apart = std::ranges::count_if(couples, [&](const ListedCouple& couple) {
    return std::ranges::any_of(couple.pairs, is_apart);
  });
  if (apart > 0) {
    findings.Note(absl::StrCat(Counted(apart, "couple"),
                               " may be placed apart, as the members' lists differ"));
  }
  findings.Note(absl::StrCat("read ", Counted(market.couples_size(), "couple"),
                             ", with lists side by side; for example, ",
                             DescribeCouple(market.couples(0))));
}

}  // namespace steadymatch::formats
