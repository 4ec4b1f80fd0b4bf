#include "steadymatch/client/formats/rules/partners.h"

#include <algorithm>
#include <map>
#include <optional>
#include <string>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/market/directory.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

class PartnerFinder {
 public:
  PartnerFinder(const Lists& applicants, Findings& findings)
      : applicants_(applicants), directory_(applicants, Role::kApplicant), findings_(findings) {
    for (int index = 0; index < std::ssize(applicants.agents); ++index) {
      const RuleCell* cell = FindCell(applicants.agents[index].rule_cells, RuleField::kPartner);
      if (cell == nullptr) continue;
      const bool says_none = IsPlaceholder(cell->text) || ParseMark(cell->text) == false ||
                             FoldCase(cell->text) == "single";
      if (says_none && !directory_.Find(cell->text)) continue;
      cells_[index] = cell;
      by_text_[FoldCase(cell->text)].push_back(index);
    }
  }

  std::vector<ByMember<int>> Find(bool is_named_by_flag) {
    if (cells_.empty()) return {};
    const std::string& title = cells_.begin()->second->title;
    const bool may_be_labels = is_named_by_flag || Heading::Of(title).Says("couple couples");
    if (may_be_labels && 3 * by_text_.size() <= 2 * cells_.size()) return ByLabel();
    const auto names_applicant = [&](const auto& cell) {
      return directory_.Find(cell.second->text).has_value();
    };
    if (may_be_labels || std::ranges::any_of(cells_, names_applicant)) return ByName();
    findings_.Warn(absl::StrCat(applicants_.source.name, ": nobody is read as a couple, since ",
                                Quoted(title), " has none of the applicants' ids, such as ",
                                Quoted(IdOf(0))));
    return {};
  }

 private:
  const std::string& IdOf(int applicant) const { return applicants_.agents[applicant].id; }

  void Refuse(int applicant, const std::string& cause) {
    const RuleCell& cell = *cells_.at(applicant);
    findings_.faults.Add(cell.place, cause);
  }

  std::vector<ByMember<int>> ByLabel() {
    std::vector<ByMember<int>> couples;
    for (const auto& [label, members] : by_text_) {
      if (members.size() == 2) {
        couples.push_back({members[0], members[1]});
        continue;
      }
      Refuse(members.back(),
             absl::StrCat("the couple ", Quoted(cells_.at(members.back())->text), " has ",
                          Counted(std::ssize(members), "member"), ", not two"));
    }
    std::ranges::sort(couples);
    return couples;
  }

  std::vector<ByMember<int>> ByName() {
    std::vector<ByMember<int>> couples;
    for (const auto& [applicant, cell] : cells_) {
      const std::optional<int> partner = directory_.Find(cell->text);
      if (!partner) {
        Refuse(applicant, directory_.Miss(cell->text));
        continue;
      }
      const auto his = cells_.find(*partner);
      if (*partner == applicant) {
        Refuse(applicant, Quoted(IdOf(applicant)) + " cannot be their own partner");
      } else if (his == cells_.end() ||
                 directory_.Find(his->second->text).value_or(applicant) != applicant) {
        Refuse(applicant, absl::StrCat(Quoted(IdOf(applicant)), " names ", Quoted(IdOf(*partner)),
                                       ", who names ",
                                       his == cells_.end() ? "nobody" : Quoted(his->second->text),
                                       "; the members of a couple name each other"));
      } else if (applicant < *partner) {
        couples.push_back({applicant, *partner});
      }
    }
    return couples;
  }

  const Lists& applicants_;
  Directory directory_;
  Findings& findings_;
  std::map<int, const RuleCell*> cells_;  // By applicant, of those who have a partner.
  std::map<std::string, std::vector<int>> by_text_;
};

}  // namespace

std::vector<ByMember<int>> FindPartners(const Lists& applicants, bool is_named_by_flag,
                                        Findings& findings) {
  if (std::ranges::count(applicants.rule_fields, RuleField::kPartner) == 0) return {};
  return PartnerFinder(applicants, findings).Find(is_named_by_flag);
}

}  // namespace steadymatch::formats
