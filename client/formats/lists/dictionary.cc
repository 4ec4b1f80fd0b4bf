#include "steadymatch/client/formats/lists/dictionary.h"

#include <algorithm>
#include <string_view>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/lists/list_text.h"
#include "steadymatch/client/formats/lists/values.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

using Kind = TreeNode::Kind;

std::optional<double> NodeNumber(const TreeNode& node, const Source& source, Findings& findings) {
  if (node.kind == Kind::kText && IsPlaceholder(node.text)) return std::nullopt;
  std::optional<double> number = ParseNumber(Trim(node.text), DecimalMark::kPoint);
  if (!number) number = ParseNumber(Trim(node.text), DecimalMark::kComma);
  if (!number)
    findings.faults.Add(source.At(node.place), "expected a number for " + Quoted(node.key));
  return number.value_or(0);
}

class DictionaryReader {
 public:
  DictionaryReader(const Dictionary& dictionary, const Reading& reading, Lists& lists)
      : dictionary_(dictionary),
        reading_(reading),
        lists_(lists),
        unacceptable_(reading.side().unacceptable) {}

  std::string Read(const TreeNode& agents) {
    std::vector<std::string_view> texts;
    texts.reserve(agents.children.size());
    for (const TreeNode& node : agents.children) texts.push_back(Trim(node.text));
    separator_ = DetectSeparator(texts);
    // "north: 2" is a capacity, unless other programs have lists.
    const bool only_numbers =
        reading_.role == Role::kProgram && std::ranges::all_of(texts, IsNumber);
    for (const TreeNode& node : agents.children) {
      const int agent = lists_.AddAgent(node.key, node.place);
      if (only_numbers) {
        ReadCapacity(agent, node);
      } else if (node.kind == Kind::kMap && std::ranges::any_of(node.children, IsField)) {
        for (const TreeNode& field : node.children) ReadField(agent, field);
      } else {
        ReadList(agent, node);
      }
    }
    if (numbered_ && ordered_)
      lists_.GiveUp(*numbered_, "this agent has numbers where others have plain lists");
    if (numbered_) {
      clues_.headings.push_back(agents.key);
      return "dictionary of " + SettleValues(reading_, clues_, unacceptable_, lists_);
    }
    if (ordered_ || reading_.role == Role::kApplicant) return "dictionary of lists";
    lists_.layout = Layout::kIds;
    return "dictionary without lists";
  }

 private:
  static bool IsListField(const Heading& key) {
    return key.Has(kChoiceWord | kRankWord) && key.IsOnly(kChoiceWord | kRankWord | kRoleWords);
  }

  static bool IsField(const TreeNode& node) {
    const Heading key = Heading::Of(node.key);
    return IsListField(key) || FoldCase(node.key) == "capacity" ||
           (key.IsProbability() && key.Has(kLeaveWord));
  }

  void ReadCapacity(int agent, const TreeNode& node) {
    lists_.agents[agent].capacity =
        dictionary_.ReadQuantity(Quantity::kCapacity, node, lists_.findings);
    lists_.has_capacities = true;
  }

  void ReadField(int agent, const TreeNode& field) {
    const Heading key = Heading::Of(field.key);
    if (IsListField(key) && lists_.agents[agent].entries.empty()) {
      if (clues_.headings.empty()) clues_.headings.push_back(field.key);
      ReadList(agent, field);
    } else if (key.IsCapacity() && reading_.role == Role::kProgram &&
               !lists_.agents[agent].capacity) {
      ReadCapacity(agent, field);
    } else if (key.IsProbability() && !lists_.agents[agent].probability) {
      lists_.agents[agent].probability =
          dictionary_.ReadQuantity(Quantity::kProbability, field, lists_.findings);
    } else {
      lists_.AddFault(field.place, Quoted(field.key) +
                                       " is repeated, or is none of preferences, leave_probability "
                                       "and a program's capacity");
    }
  }

  void ReadList(int agent, const TreeNode& list) {
    if (list.kind == Kind::kText) {
      ordered_ |= !list.text.empty();
      return AppendListText(Trim(list.text), separator_, reading_.other_names, agent, list.place,
                            lists_);
    }
    if (list.kind == Kind::kMap) return ReadNumbers(agent, list);
    ordered_ = true;
    for (const TreeNode& item : list.children) {
      if (item.kind != Kind::kList) Append(agent, item, false);
      for (size_t i = 0; item.kind == Kind::kList && i < item.children.size(); ++i)
        Append(agent, item.children[i], i > 0);
    }
  }

  void Append(int agent, const TreeNode& item, bool tied) {
    if (item.kind == Kind::kText) return lists_.Append(agent, item.text, item.place, tied);
    if (lists_.unreadable) return;
    lists_.GiveUp(item.place,
                  "expected a name or a list of tied names; if this is a market file, give it "
                  "without --applicants or --programs");
  }

  void ReadNumbers(int agent, const TreeNode& map) {
    for (const TreeNode& pair : map.children) {
      if (!numbered_) numbered_ = map.place;
      if (unacceptable_.Is(Trim(pair.text))) {
        lists_.agents[agent].struck_out.push_back(lists_.AddName(pair.key));
      } else if (const std::optional<double> value =
                     NodeNumber(pair, lists_.source, lists_.findings)) {
        lists_.agents[agent].entries.push_back({lists_.AddName(pair.key), pair.place, *value});
      }
    }
  }

  const Dictionary& dictionary_;
  const Reading& reading_;
  Lists& lists_;
  Unacceptable unacceptable_;
  DirectionClues clues_;
  char separator_ = ',';
  bool ordered_ = false;           // Whether some agent has a plain list.
  std::optional<Place> numbered_;  // The first that has a number for each name.
};

}  // namespace

const TreeNode* Dictionary::FindSection(uint32_t meanings) const {
  const TreeNode* found = nullptr;
  for (const TreeNode& node : root.children) {
    const Heading key = Heading::Of(node.key);
    if (node.kind != Kind::kMap || !key.IsFamiliar() || key.ordinal >= 0) return nullptr;
    // "hospital_capacities" is not the hospitals' lists.
    const uint32_t subject = key.IsCapacity()      ? kCapacityWord
                             : key.IsProbability() ? kProbabilityWord
                                                   : key.meanings;
    if (found == nullptr && (subject & meanings) != 0) found = &node;
  }
  return found;
}

std::optional<double> Dictionary::ReadQuantity(Quantity quantity, const TreeNode& node,
                                               Findings& findings) const {
  const std::optional<double> number = NodeNumber(node, source, findings);
  const std::optional<std::string> fault = number ? CheckQuantity(quantity, *number) : std::nullopt;
  if (!fault) return number;
  findings.faults.Add(source.At(node.place), *fault);
  return 0;
}

Lists ReadDictionaryLists(const Dictionary& dictionary, const Reading& reading) {
  Lists lists(dictionary.source);
  lists.layout = Layout::kDictionary;
  const TreeNode* section =
      dictionary.FindSection(reading.role == Role::kApplicant ? kApplicantWord : kProgramWord);
  const TreeNode& agents = section != nullptr ? *section : dictionary.root;
  if (agents.children.empty()) {
    lists.GiveUp({1, 0}, "the dictionary has no " + NameOf(reading.role) + "s");
    return lists;
  }
  const std::string summary = DictionaryReader(dictionary, reading, lists).Read(agents);
  lists.findings.Note(absl::StrCat(lists.source.name, ": ",
                                   Counted(std::ssize(agents.children), NameOf(reading.role)),
                                   section != nullptr ? " under " + Quoted(section->key) : "", " (",
                                   dictionary.form, "); ", summary));
  return lists;
}

}  // namespace steadymatch::formats
