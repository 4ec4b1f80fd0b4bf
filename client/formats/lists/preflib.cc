#include "steadymatch/client/formats/lists/preflib.h"

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/files.h"
#include "steadymatch/client/formats/lists/values.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// A short line can stand for any number of voters.
constexpr int64_t kMostVotersAndEntries = 30'000'000;

constexpr std::string_view kNamePrefix = "# ALTERNATIVE NAME ";

std::optional<int> WholeNumberOf(std::string_view text) {
  int number = 0;
  const bool is_number = IsDigits(Trim(text)) && absl::SimpleAtoi(std::string(Trim(text)), &number);
  return is_number ? std::optional(number) : std::nullopt;
}

struct NumberedLine {
  std::string_view text;
  Place place;
};

class PrefLibReader {
 public:
  PrefLibReader(const Reading& reading, Lists& lists) : reading_(reading), lists_(lists) {}

  void Read(std::string_view text) {
    std::vector<NumberedLine> lines;
    for (int number = 1; !text.empty(); ++number) {
      const std::string_view line = Trim(TakeLine(text));
      if (!line.empty()) lines.push_back({line, {number, 0}});
    }
    const bool is_old_form = !lines.empty() && WholeNumberOf(lines[0].text);
    const std::vector<NumberedLine> orders = is_old_form ? ReadOldHeader(lines) : ReadHeader(lines);
    if (alternatives_.empty() || orders.empty()) {
      return lists_.GiveUp({1, 0}, "expected PrefLib's names of the alternatives, then its orders");
    }
    NameAlternatives();
    for (const NumberedLine& line : orders) {
      if (!lists_.unreadable) ReadOrder(line, is_old_form ? ',' : ':');
    }
    if (voter_count_ && voter_count_ != std::ssize(lists_.agents) &&
        lists_.findings.faults.empty()) {
      lists_.AddFault({1, 0}, absl::StrCat("the header counts ", Counted(*voter_count_, "voter"),
                                           ", but the orders add up to ", lists_.agents.size()));
    }
  }

 private:
  // These return the lines of orders.
  std::vector<NumberedLine> ReadHeader(const std::vector<NumberedLine>& lines) {
    std::vector<NumberedLine> orders;
    for (const NumberedLine& line : lines) {
      const std::string_view value = line.text.substr(line.text.find(':') + 1);
      if (line.text.starts_with(kNamePrefix))
        AddAlternative(line.text.substr(kNamePrefix.size()), ':', line.place);
      if (line.text.starts_with("# NUMBER VOTERS:")) voter_count_ = WholeNumberOf(value);
      if (line.text.starts_with("# CATEGORY NAME ")) categories_.push_back(Trim(value));
      if (!line.text.starts_with('#')) orders.push_back(line);
    }
    return orders;
  }

  std::vector<NumberedLine> ReadOldHeader(const std::vector<NumberedLine>& lines) {
    const size_t count = *WholeNumberOf(lines[0].text);
    if (lines.size() < count + 2) return {};
    for (size_t i = 1; i <= count; ++i) AddAlternative(lines[i].text, ',', lines[i].place);
    const std::string_view totals = lines[count + 1].text;
    voter_count_ = WholeNumberOf(totals.substr(0, totals.find(',')));
    return {lines.begin() + static_cast<ptrdiff_t>(count) + 2, lines.end()};
  }

  void AddAlternative(std::string_view text, char separator, Place place) {
    const size_t end = text.find(separator);
    const std::optional<int> number = WholeNumberOf(text.substr(0, end));
    if (!number || end == std::string_view::npos ||
        !alternatives_.try_emplace(*number, Trim(text.substr(end + 1))).second) {
      lists_.GiveUp(place, "expected a new alternative's number and its name");
    }
  }

  void NameAlternatives() {
    int by_name = 0;
    int by_number = 0;
    for (const auto& [number, name] : alternatives_) {
      by_name += reading_.other_names.contains(name);
      by_number += reading_.other_names.contains(absl::StrCat(number));
    }
    for (auto& [number, name] : alternatives_) {
      if (by_number > by_name || name.empty()) name = absl::StrCat(number);
      const size_t earlier = lists_.names.size();
      if (lists_.AddName(name) < static_cast<int>(earlier)) {
        lists_.GiveUp({1, 0}, "two alternatives are called " + Quoted(name));
      }
    }
  }

  // Fills the entries of `voter`. False after a fault.
  bool ParseOrder(std::string_view text, Place place, ListOwner& voter) {
    const Unacceptable unacceptable(reading_.side().unacceptable);
    size_t level = 0;
    bool in_tie = false;
    while (!text.empty()) {
      const size_t length = std::max<size_t>(std::min(text.find_first_of(",{} "), text.size()), 1);
      const std::string_view token = text.substr(0, length);
      text.remove_prefix(length);
      if (token == (in_tie ? "}" : "{")) {
        in_tie = !in_tie;
      } else if (token == ",") {
        level += in_tie ? 0 : 1;
      } else if (const auto found = alternatives_.find(WholeNumberOf(token).value_or(-1));
                 found != alternatives_.end()) {
        const int name = lists_.AddName(found->second);
        if (level < categories_.size() && unacceptable.Is(categories_[level])) {
          voter.struck_out.push_back(name);
        } else {
          voter.entries.push_back({name, place, static_cast<double>(level)});
        }
      } else if (token != " ") {
        lists_.AddFault(place, Quoted(token) + " is not the number of an alternative");
        return false;
      }
    }
    if (in_tie) lists_.AddFault(place, "a brace is not closed");
    return !in_tie;
  }

  void ReadOrder(const NumberedLine& line, char separator) {
    const size_t end = line.text.find(separator);
    const std::optional<int> count = WholeNumberOf(line.text.substr(0, end));
    if (!count || end == std::string_view::npos) {
      return lists_.AddFault(line.place, "expected a number of voters, then their order");
    }
    ListOwner voter;
    if (!ParseOrder(line.text.substr(end + 1), line.place, voter)) return;
    // A voter takes the memory of about ten entries.
    size_ += *count * (10 + std::ssize(voter.entries) + std::ssize(voter.struck_out));
    if (size_ > kMostVotersAndEntries)
      return lists_.GiveUp(line.place, "there are too many voters");
    for (int i = 0; i < *count; ++i) {
      const int agent = lists_.AddAgent(absl::StrCat(lists_.agents.size() + 1), line.place);
      lists_.agents[agent].entries = voter.entries;
      lists_.agents[agent].struck_out = voter.struck_out;
    }
  }

  const Reading& reading_;
  Lists& lists_;
  std::map<int, std::string> alternatives_;
  std::vector<std::string_view> categories_;
  std::optional<int> voter_count_;
  int64_t size_ = 0;
};

}  // namespace

bool LooksLikePrefLib(std::string_view path, std::string_view text) {
  for (const char* extension : {".soc", ".soi", ".toc", ".toi"}) {
    if (HasExtension(path, extension)) return true;
  }
  return text.starts_with('#') && text.find(kNamePrefix) != std::string_view::npos;
}

Lists ReadPrefLib(const Document& document, const Reading& reading) {
  Lists lists({document.source});
  lists.layout = Layout::kPrefLib;
  PrefLibReader(reading, lists).Read(document.text);
  if (lists.agents.empty() && lists.findings.faults.empty())
    lists.GiveUp({1, 0}, "there are no voters");
  lists.findings.Note(
      absl::StrCat(document.source, ": ", Counted(std::ssize(lists.agents), "voter"), " and ",
                   Counted(std::ssize(lists.names), "alternative"), " (", document.encoding,
                   "); PrefLib, with the voters numbered from 1"));
  return lists;
}

}  // namespace steadymatch::formats
