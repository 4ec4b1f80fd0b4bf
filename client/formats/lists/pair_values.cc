#include "steadymatch/client/formats/lists/pair_values.h"

#include <algorithm>
#include <functional>

#include "absl/strings/str_replace.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

constexpr size_t kMostScaleWords = 8;
constexpr size_t kMostLegends = 20;

// A flag's list cannot hold commas.
std::string ScaleWord(std::string_view text) {
  return absl::StrReplaceAll(CleanName(text), {{",", ""}});
}

}  // namespace

std::vector<std::string> ScaleWordsIn(const Sheet& sheet, const std::vector<int>& columns,
                                      const Unacceptable& unacceptable) {
  std::vector<std::string> words;
  for (const int column : columns) {
    for (const std::string_view text : sheet.Sample(column)) {
      if (unacceptable.Is(text) || std::ranges::count(words, ScaleWord(text)) > 0) continue;
      if (IsValue(text) || words.size() == kMostScaleWords) return {};
      words.push_back(ScaleWord(text));
    }
  }
  std::ranges::stable_sort(words, std::greater(), ToneOf);
  return words;
}

PairValues::PairValues(Sheet& sheet, const TablePlan& plan, const Reading& reading)
    : sheet_(sheet),
      reading_(reading),
      unacceptable_(reading.side().unacceptable.empty() ? plan.unacceptable
                                                        : reading.side().unacceptable),
      clues_(plan.clues) {
  if (!reading.side().scale.empty()) return;
  if (plan.layout != Layout::kLong) words_ = ScaleWordsIn(sheet, plan.columns, unacceptable_);
  has_ticks_ = !words_.empty() && std::ranges::all_of(words_, [](const std::string& word) {
    return ParseMark(word).has_value();
  });
}

bool PairValues::StrikesOut(int row, int column) const {
  const std::string_view text = sheet_.cell(row, column);
  return unacceptable_.Is(text) || (has_ticks_ && ParseMark(text) == false);
}

std::optional<double> PairValues::Read(int row, int column) {
  const std::string_view text = sheet_.cell(row, column);
  if (text.empty()) return std::nullopt;
  if (!words_.empty() || !reading_.side().scale.empty()) return ReadWord(row, column);
  if (const std::optional<double> number = ParseNumber(text, DecimalMark::kDetect)) return number;
  if (const std::optional<double> ordinal = ParseOrdinal(text)) {
    if (clues_.known == Values::kDetect) clues_.known = Values::kRanks;
    return ordinal;
  }
  if (const std::optional<LabelledNumber> labelled = ParseLabelledNumber(text)) {
    if (clues_.legends.size() < kMostLegends && std::ranges::count(clues_.legends, text) == 0) {
      clues_.legends.emplace_back(text);
    }
    return labelled->number;
  }
  const bool is_sign = text.size() <= 2 && Quoted(text).size() <= 4;
  if ((is_sign || ToneOf(text) < 0) && !IsNumber(text) && !IsPlaceholder(text) && !HasDigit(text)) {
    sheet_.findings().Suggest(Remedy::OfUnacceptable(reading_.role, std::string(text)));
  }
  return sheet_.Number(row, column);
}

std::optional<double> PairValues::ReadWord(int row, int column) {
  const std::string_view text = sheet_.cell(row, column);
  const std::vector<std::string>& scale = reading_.side().scale;
  const std::string word = FoldCase(ScaleWord(text));
  for (size_t i = 0; i < scale.size(); ++i) {
    if (FoldCase(CleanName(scale[i])) == word) return i + 1;
  }
  if (IsPlaceholder(text)) return std::nullopt;
  if (first_word_.row == 0) first_word_ = sheet_.place(row, column);
  if (!scale.empty()) {
    sheet_.AddFault(row, column, Quoted(text) + " is not in " + reading_.Flag("scale"));
  } else if (has_ticks_ && !ParseMark(text)) {
    sheet_.AddFault(row, column, Quoted(text) + " is not yes or no, as the other cells are");
  }
  return 1;
}

std::string PairValues::Settle(Lists& lists) {
  if (has_ticks_) return "ticks, all tied";
  if (!reading_.side().scale.empty()) return "the scale's words";
  if (words_.empty()) return SettleValues(reading_, clues_, unacceptable_, lists);
  std::vector<Remedy> cures = {Remedy::OfScale(reading_.role, words_)};
  if (words_.size() > 1 && unacceptable_.mark().empty() && ToneOf(words_.back()) < 0) {
    cures.push_back(Remedy::OfScale(reading_.role, {words_.begin(), words_.end() - 1})
                        .Then(Remedy::OfUnacceptable(reading_.role, words_.back())));
  }
  lists.GiveUp(first_word_, "the cells hold words; give them in order, best first", cures);
  return "words";
}

}  // namespace steadymatch::formats
