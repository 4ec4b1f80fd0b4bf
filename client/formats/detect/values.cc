#include "steadymatch/client/formats/detect/values.h"

#include <algorithm>
#include <cmath>
#include <vector>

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

// 1, 2, 3 or 1, 1, 3. Ratings from 1 to 5 look like 1, 1, 2, so that does not count.
bool IsRanking(const ListOwner& agent) {
  std::vector<double> values;
  values.reserve(agent.entries.size());
  for (const ListItem& entry : agent.entries) values.push_back(entry.value);
  std::ranges::sort(values);
  for (size_t i = 0; i < values.size(); ++i) {
    if (values[i] != static_cast<double>(i + 1) && (i == 0 || values[i] != values[i - 1]))
      return false;
  }
  return true;
}

Values GuessValues(const Lists& lists) {
  if (std::ranges::all_of(lists.agents, IsRanking)) return Values::kRanks;
  // A tie may be given its mean rank, 1.5; no rank has another fraction.
  const auto is_no_rank = [](double value) {
    return value != std::trunc(value) && (value < 1 || 2 * value != std::trunc(2 * value));
  };
  return FindEntry(lists, is_no_rank) != nullptr ? Values::kScores : Values::kDetect;
}

}  // namespace

Unacceptable::Unacceptable(const SideOptions& options)
    : folded_(FoldCase(Trim(options.unacceptable))),
      number_(ParseNumber(folded_, DecimalMark::kDetect)) {}

bool Unacceptable::Is(std::string_view text) const {
  if (folded_.empty()) return false;
  if (!number_) return text.size() == folded_.size() && FoldCase(text) == folded_;
  return ParseNumber(text, DecimalMark::kPoint) == number_ ||
         ParseNumber(text, DecimalMark::kComma) == number_;
}

Values ValuesOf(const Heading& heading) {
  if (heading.Has(kCostWord)) return Values::kCosts;
  if (heading.Has(kRankWord) == heading.Has(kScoreWord)) return Values::kDetect;
  return heading.Has(kRankWord) ? Values::kRanks : Values::kScores;
}

std::string SettleValues(const Reading& reading, Values hint, Lists& lists) {
  const SideOptions& options = reading.side();
  Values values = options.values != Values::kDetect ? options.values : hint;
  const ListItem* doubtful =
      FindEntry(lists, [](double value) { return value == 0 || value == -1; });
  if (doubtful != nullptr && options.unacceptable.empty() && values != Values::kCosts) {
    const std::string flag = absl::StrCat("--unacceptable ", doubtful->value);
    if (lists.layout != Layout::kLong) {
      lists.GiveUp(doubtful->place, absl::StrCat("does ", doubtful->value,
                                                 " mean that the pair is unacceptable? If so pass ",
                                                 flag, ", and if not --unacceptable none"));
      return "numbers";
    }
    lists.findings.Warn(absl::StrCat(lists.source.At(doubtful->place), ": ", doubtful->value,
                                     " counts like any other value; ", flag,
                                     " strikes such pairs out"));
  }
  const bool guessed = values == Values::kDetect;
  if (guessed) values = GuessValues(lists);
  lists.values = values;
  const std::string remark =
      absl::StrCat(guessed ? ", by their look (" + reading.Flag("values") + " overrides)" : "",
                   options.unacceptable.empty() || options.unacceptable == "none"
                       ? ""
                       : ", with " + Quoted(options.unacceptable) + " unacceptable");
  if (values == Values::kRanks) return "ranks, lowest best" + remark;
  if (values == Values::kScores) return "scores, highest best" + remark;
  if (values == Values::kDetect) {
    lists.GiveUp(FindEntry(lists, [](double) { return true; })->place,
                 "are lower or higher numbers better? Pass " + reading.Flag("values") +
                     " ranks, costs or scores");
    return "numbers";
  }
  for (const ListOwner& agent : lists.agents) {
    for (const ListItem& entry : agent.entries) {
      if (entry.value >= 0 && entry.value <= kMaxCost) continue;
      static_assert(kMaxCost == 1e6, "the message spells it out");
      lists.AddFault(entry.place,
                     absl::StrCat("the cost ", entry.value, " is not from 0 to 1,000,000"));
    }
  }
  return "costs" + remark;
}

}  // namespace steadymatch::formats
