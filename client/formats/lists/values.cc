#include "steadymatch/client/formats/lists/values.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/market/market_spec.h"

namespace steadymatch::formats {
namespace {

template <typename Test>
const ListItem* FindEntry(const Lists& lists, Test test) {
  for (const ListOwner& agent : lists.agents) {
    const auto found = std::ranges::find_if(agent.entries, test, &ListItem::value);
    if (found != agent.entries.end()) return &*found;
  }
  return nullptr;
}

// A 0 or -1 mostly stands for "not this one". False if that has to be asked.
bool SettleZeros(Role role, Lists& lists) {
  const ListItem* zero = FindEntry(lists, [](double value) { return value == 0 || value == -1; });
  if (zero == nullptr) return true;
  const std::string number = absl::StrCat(zero->value);
  if (lists.layout == Layout::kLong) {
    lists.findings.Warn(absl::StrCat(lists.source.At(zero->place), ": ", number,
                                     " counts like any other value; --unacceptable ", number,
                                     " strikes such pairs out"));
    return true;
  }
  lists.GiveUp(zero->place, "does " + number + " mean that the pair is unacceptable?",
               {Remedy::OfUnacceptable(role, number), Remedy::OfUnacceptable(role, "none")});
  return false;
}

void CheckCosts(Lists& lists) {
  for (const ListOwner& agent : lists.agents) {
    for (const ListItem& entry : agent.entries) {
      if (entry.value >= 0 && entry.value <= kMaxCost) continue;
      static_assert(kMaxCost == 1e6, "the message spells it out");
      lists.AddFault(entry.place,
                     absl::StrCat("the cost ", entry.value, " is not from 0 to 1,000,000"));
    }
  }
}

}  // namespace

Unacceptable::Unacceptable(const std::string& mark)
    : mark_(mark),
      folded_(FoldCase(Trim(mark))),
      number_(ParseNumber(folded_, DecimalMark::kDetect)) {}

bool Unacceptable::Is(std::string_view text) const {
  if (folded_.empty()) return false;
  if (!number_) return text.size() == folded_.size() && FoldCase(text) == folded_;
  return ParseNumber(text, DecimalMark::kPoint) == number_ ||
         ParseNumber(text, DecimalMark::kComma) == number_;
}

std::string SettleValues(const Reading& reading, DirectionClues clues,
                         const Unacceptable& unacceptable, Lists& lists) {
  lists.has_numbers = true;
  if (reading.side().values != Values::kDetect) clues.known = reading.side().values;
  clues.strikes_out_lowest = unacceptable.Is("0");
  const Direction direction = FindDirection(clues, lists);
  lists.values = direction.values;
  const bool has_mark = !unacceptable.mark().empty();
  if (!has_mark && lists.values != Values::kCosts && !SettleZeros(reading.role, lists)) {
    return "numbers";
  }
  if (lists.values == Values::kDetect) {
    lists.GiveUp(FindEntry(lists, [](double) { return true; })->place,
                 "are lower or higher numbers better? Nothing in the file says",
                 {Remedy::OfValues(reading.role, Values::kRanks),
                  Remedy::OfValues(reading.role, Values::kScores)});
    return "numbers";
  }
  if (lists.values == Values::kCosts) CheckCosts(lists);
  std::string words = lists.values == Values::kCosts   ? "costs"
                      : lists.values == Values::kRanks ? "ranks, lowest best"
                                                       : "scores, highest best";
  if (!direction.evidence.empty()) words += " " + direction.evidence;
  if (has_mark && unacceptable.mark() != "none") {
    words += ", with " + Quoted(unacceptable.mark()) + " unacceptable";
  }
  return words;
}

}  // namespace steadymatch::formats
