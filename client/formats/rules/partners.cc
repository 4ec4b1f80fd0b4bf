#include "steadymatch/client/formats/rules/partners.h"

#include <algorithm>
#include <map>
#include <optional>
#include <string>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/detect/rule_columns.h"
#include "steadymatch/client/formats/market/directory.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// "TBD" or "not applicable", which two who do not know each other may both have written.
bool MayBeNoLabel(const std::string& text) {
  const std::string letters = LettersOf(text);
  return letters.empty() || Heading::Of(letters).Says("tbd tba tbc unknown pending") ||
         (!HasDigit(text) &&
          Heading::Of(text).Says("no not none single individual solo alone withdrawn"));
}

// Finds an applicant by her id, or else by what only she has under a heading such as "Name".
class ApplicantsByName {
 public:
  explicit ApplicantsByName(const Lists& lists) : directory_(lists, Role::kApplicant) {
    std::optional<size_t> first_names;
    std::optional<size_t> surnames;
    for (size_t column = 0; column < lists.other_columns.size(); ++column) {
      const OtherColumn& other = lists.other_columns[column];
      const Heading heading = Heading::Of(other.title);
      if (!other.is_unused || heading.has_unknown_word) continue;
      if (heading.IsFirstName()) first_names = column;
      if (heading.IsSurname()) surnames = column;
      if (!heading.IsOnly(kLabelWords | kApplicantWord | kFillerWord)) continue;
      for (int index = 0; index < std::ssize(lists.agents); ++index) {
        Add(lists.agents[index].particular(column), index);
      }
    }
    for (int index = 0; first_names && surnames && index < std::ssize(lists.agents); ++index) {
      const std::string first(lists.agents[index].particular(*first_names));
      const std::string last(lists.agents[index].particular(*surnames));
      Add(absl::StrCat(first, " ", last), index);
      Add(absl::StrCat(last, ", ", first), index);
    }
  }

  std::optional<int> Find(const std::string& text) const {
    if (const std::optional<int> index = directory_.Find(text)) return index;
    const auto found = by_name_.find(FoldCase(text));
    return found == by_name_.end() ? std::nullopt : found->second;
  }
  std::string Miss(const std::string& text) {
    return by_name_.contains(FoldCase(text))
               ? "several applicants are called " + Quoted(text) + "; give the partner's id"
               : directory_.Miss(text);
  }

 private:
  void Add(std::string_view name, int applicant) {
    if (IsPlaceholder(name)) return;
    std::optional<int>& bearer = by_name_.try_emplace(FoldCase(name), applicant).first->second;
    if (bearer != applicant) bearer.reset();
  }

  Directory directory_;
  absl::flat_hash_map<std::string, std::optional<int>> by_name_;  // None if several have it.
};

class PartnerFinder {
 public:
  PartnerFinder(const Lists& applicants, Findings& findings)
      : applicants_(applicants), directory_(applicants), findings_(findings) {
    for (int index = 0; index < std::ssize(applicants.agents); ++index) {
      const RuleCell* cell = FindCell(applicants.agents[index].rule_cells, RuleField::kPartner);
      if (cell == nullptr) continue;
      const bool says_none = IsPlaceholder(cell->text) || ParseMark(cell->text) == false ||
                             FoldCase(cell->text) == "single";
      if (says_none && !directory_.Find(cell->text)) {
        denials_[FoldCase(cell->text)].push_back(cell);
        continue;
      }
      cells_[index] = cell;
      by_text_[FoldCase(cell->text)].push_back(index);
    }
  }

  std::vector<ByMember<int>> Find(bool is_named_by_flag) {
    if (cells_.empty()) return {};
    const std::string& title = cells_.begin()->second->title;
    const bool may_be_labels = is_named_by_flag || Heading::Of(title).Says("couple couples");
    const auto names_applicant = [&](const auto& cell) {
      return directory_.Find(cell.second->text).has_value();
    };
    const bool has_names = std::ranges::any_of(cells_, names_applicant);
    const bool mostly_repeat = 3 * by_text_.size() <= 2 * cells_.size();
    if (may_be_labels && (mostly_repeat || !has_names)) return ByLabel();
    if (has_names) return ByName();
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

  // Among lettered or numbered couples, two with "N" or "0" may be one more couple.
  void RefuseDenialsThatMayBeLabels() {
    for (const auto& denial : denials_) {
      const std::string& text = denial.first;
      const std::vector<const RuleCell*>& cells = denial.second;
      if (cells.size() != 2 || text.size() != 1 || !absl::ascii_isalnum(text[0])) continue;
      const auto is_alike = [&](const std::string& label) {
        return IsDigits(text) ? IsDigits(label) : label.size() == 1 && !IsDigits(label);
      };
      if (std::ranges::none_of(by_text_, [&](const auto& label) { return is_alike(label.first); }))
        continue;
      findings_.faults.Add(cells[0]->place,
                           "are the two with " + Quoted(cells[0]->text) +
                               " a couple? Give them another label, or leave singles blank");
    }
  }

  std::vector<ByMember<int>> ByLabel() {
    RefuseDenialsThatMayBeLabels();
    const size_t numbered =
        std::ranges::count_if(by_text_, [](const auto& label) { return HasDigit(label.first); });
    const bool all_but_one_are_numbered = numbered > 0 && numbered + 1 == by_text_.size();
    std::vector<ByMember<int>> couples;
    for (const auto& [label, members] : by_text_) {
      const std::string shown = Quoted(cells_.at(members.back())->text);
      if (MayBeNoLabel(label) || (all_but_one_are_numbered && !HasDigit(label))) {
        Refuse(members.front(), shown + " names no couple; leave the cell blank for a single");
      } else if (members.size() != 2) {
        Refuse(members.back(),
               absl::StrCat("the couple ", shown, " has ", Counted(std::ssize(members), "member"),
                            ", not two; leave the cell blank for a single"));
      } else {
        couples.push_back({members[0], members[1]});
      }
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
  ApplicantsByName directory_;
  Findings& findings_;
  std::map<int, const RuleCell*> cells_;  // By applicant, of those who have a partner.
  std::map<std::string, std::vector<int>> by_text_;
  std::map<std::string, std::vector<const RuleCell*>> denials_;  // The other cells, by text.
};

// Whether most who name anyone in this column are named back.
bool PairsApplicants(const Lists& applicants, size_t column, const ApplicantsByName& directory) {
  const auto named_by = [&](int index) {
    return directory.Find(std::string(applicants.agents[index].particular(column)));
  };
  int64_t filled = 0;
  int64_t paired = 0;
  for (int index = 0; index < std::ssize(applicants.agents); ++index) {
    if (IsPlaceholder(applicants.agents[index].particular(column))) continue;
    ++filled;
    const std::optional<int> other = named_by(index);
    if (other && *other != index && named_by(*other) == index) ++paired;
    constexpr int64_t kEnoughToTell = 200;
    if (filled == kEnoughToTell) break;
  }
  return 3 * paired > 2 * filled;
}

// Whether a heading such as "Pair ID" stands above a label that just two share.
bool LabelsPairs(const Lists& applicants, size_t column) {
  const Heading heading = Heading::Of(applicants.other_columns[column].title);
  if (!heading.Says("couple pair pairs paired link linked joint together tandem")) return false;
  absl::flat_hash_map<std::string_view, int> bearers;
  for (const ListOwner& agent : applicants.agents) {
    const std::string_view label = agent.particular(column);
    if (!IsPlaceholder(label)) ++bearers[label];
  }
  return std::ranges::any_of(bearers, [](const auto& label) { return label.second == 2; });
}

// Friends name each other too, so the heading decides, and a column in doubt gets a warning.
void WarnOfUnreadPartners(const Lists& applicants, Findings& findings) {
  if (std::ranges::none_of(applicants.other_columns, &OtherColumn::is_unused)) return;
  const ApplicantsByName directory(applicants);
  for (size_t column = 0; column < applicants.other_columns.size(); ++column) {
    const OtherColumn& other = applicants.other_columns[column];
    if (!other.is_unused) continue;
    const bool has_pairs =
        PairsApplicants(applicants, column, directory) || LabelsPairs(applicants, column);
    if (!has_pairs && !SpeaksOfCouples(Heading::Of(other.title))) continue;
    findings.Warn(absl::StrCat(applicants.source.name,
                               ": nobody is read as a couple; if those under ", Quoted(other.title),
                               " choose together, ",
                               has_pairs ? "give --partner-column " + ShellWord(other.flag_value)
                                         : R"(let them name each other in a column "Partner")"));
  }
}

}  // namespace

std::vector<ByMember<int>> FindPartners(const Lists& applicants, bool is_named_by_flag,
                                        Findings& findings) {
  if (std::ranges::count(applicants.rule_fields, RuleField::kPartner) > 0) {
    return PartnerFinder(applicants, findings).Find(is_named_by_flag);
  }
  WarnOfUnreadPartners(applicants, findings);
  return {};
}

}  // namespace steadymatch::formats
