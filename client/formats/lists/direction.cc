#include "steadymatch/client/formats/lists/direction.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "steadymatch/client/formats/text/heading.h"
#include "steadymatch/client/formats/text/numbers.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

constexpr char kRankWords[] =
    "rank ranks ranking rankings ranked order position rang rangfolge reihenfolge ordre classez "
    "classement orden ordena ordene ordem ordine volgorde rangschik";
constexpr char kScoreWords[] =
    "score scores rating ratings point points stars utility punkte bewertung puntos punten";

// What the numbers look like, over all lists.
struct NumberPattern {
  double least = std::numeric_limits<double>::infinity();
  double most = -std::numeric_limits<double>::infinity();
  bool has_order = false;  // Some list has two different numbers.
  bool has_fractions = false;
  bool are_rankings = true;  // Each runs 1, 2, 3 or 1, 1, 3. Ratings look like 1, 1, 2.
  int skips_after_tie = 0;   // The lists like 1, 1, 3.
  std::set<size_t> lengths;
};

NumberPattern PatternOf(const Lists& lists) {
  NumberPattern pattern;
  std::vector<double> values;
  for (const ListOwner& agent : lists.agents) {
    if (agent.entries.empty()) continue;
    values.clear();
    for (const ListItem& entry : agent.entries) values.push_back(entry.value);
    std::ranges::sort(values);
    pattern.least = std::min(pattern.least, values.front());
    pattern.most = std::max(pattern.most, values.back());
    pattern.has_order |= values.front() != values.back();
    pattern.lengths.insert(values.size());
    bool skips = false;
    for (size_t i = 0; i < values.size(); ++i) {
      pattern.has_fractions |= values[i] != std::trunc(values[i]);
      if (i > 0 && values[i] == values[i - 1]) continue;
      pattern.are_rankings &= values[i] == static_cast<double>(i + 1);
      skips |= i > 0 && values[i] > values[i - 1] + 1;
    }
    pattern.skips_after_tie += skips;
  }
  return pattern;
}

// Whether a long table gives each list from its 1 downwards, in an order that is the agent's own.
bool RunsInRowOrder(const Lists& lists) {
  bool reorders_names = false;
  for (const ListOwner& agent : lists.agents) {
    if (!std::ranges::is_sorted(agent.entries, {}, &ListItem::value)) return false;
    reorders_names |= !std::ranges::is_sorted(agent.entries, {}, &ListItem::name);
  }
  return lists.layout == Layout::kLong && reorders_names;
}

// Whether these words beside a number say what it is for: "3 to your favourite", "the best gets 3".
// "1 to 3" and "your top 3" do not.
bool IsInstruction(const std::vector<std::string>& words, bool follows_number) {
  if (words.size() < 2) return false;
  const auto is_word = [&](size_t index, const char* any_of) {
    return Heading::Of(words[index]).Says(any_of);
  };
  if (!follows_number) return is_word(words.size() - 1, "gets get with a");
  return is_word(is_word(0, "point points star stars") ? 1 : 0, "to for being means is");
}

// The number at `at` with the words that explain it: "5 = best", "best = 5" or "best (5)".
std::optional<LabelledNumber> LegendAt(std::string_view text, size_t at) {
  if (std::optional<LabelledNumber> legend = ParseLabelledNumber(text.substr(at))) {
    const size_t skip = legend->label.starts_with("1st") ? 1 : 0;
    legend->label = legend->label.substr(0, legend->label.find_first_of("0123456789,;.)", skip));
    return legend;
  }
  const std::string_view digits = text.substr(at, text.find_first_not_of("0123456789", at) - at);
  std::string_view before = Trim(text.substr(0, at));
  if (digits.size() > 3) return std::nullopt;
  const auto number = static_cast<int>(*ParseNumber(digits, DecimalMark::kPoint));
  std::string_view after = text.substr(at + digits.size());
  after = after.substr(0, after.find_first_of("0123456789,;.()["));
  if (IsInstruction(Heading::Of(after).words, /*follows_number=*/true))
    return LabelledNumber{number, after};
  const std::string_view clause = before.substr(before.find_last_of("0123456789,;.()") + 1);
  if (IsInstruction(Heading::Of(clause).words, /*follows_number=*/false))
    return LabelledNumber{number, clause};
  const bool is_enclosed =
      before.ends_with('(') && text.substr(at + digits.size()).starts_with(')');
  if (!before.ends_with('=') && !is_enclosed) return std::nullopt;
  before.remove_suffix(1);
  before.remove_prefix(before.find_last_of("0123456789,;.()") + 1);
  return LabelledNumber{number, before};
}

struct Votes {
  bool for_low = false;
  bool for_high = false;
  bool has_unknown_top = false;  // "5 = ..." in words that are not understood.
};

void CountLegends(std::string_view title, const NumberPattern& pattern, Votes& votes) {
  const std::string text = FoldCase(title);
  const double middle = (pattern.least + pattern.most) / 2;
  for (size_t at = 0; at < text.size(); ++at) {
    if (!absl::ascii_isdigit(text[at]) || (at > 0 && absl::ascii_isalnum(text[at - 1]))) continue;
    const std::optional<LabelledNumber> legend = LegendAt(text, at);
    // Only the ends of a scale tell: "2 = good" may be second of five, either way round.
    if (!legend ||
        (legend->number > std::max(pattern.least, 1.0) && legend->number < pattern.most)) {
      continue;
    }
    const int tone = ToneOf(legend->label);
    const bool is_high = legend->number > middle;
    if (tone == 0) {
      votes.has_unknown_top |= is_high;
    } else {
      ((tone > 0) == is_high ? votes.for_high : votes.for_low) = true;
    }
  }
  // "Higher is better", or "the lower the number, the more you like it".
  const Heading words = Heading::Of(text);
  const bool names_number = words.Says("number numbers value values");
  const bool says_high =
      words.Says("higher larger bigger") || (names_number && words.Says("high highest"));
  const bool says_low = words.Says("lower smaller") || (names_number && words.Says("low lowest"));
  if (says_high == says_low) return;
  const bool says_good = words.Says("better best more most stronger preferred favourite favorite");
  if (says_good != words.Says("worse worst less least")) {
    (says_good == says_high ? votes.for_high : votes.for_low) = true;
  }
}

Values ValuesOfWords(const Heading& heading, const NumberPattern& pattern) {
  if (heading.Has(kCostWord)) return Values::kCosts;
  // People say "rate" for "rank", too.
  const bool scores = heading.Says(kScoreWords) || (heading.Says("rate") && !pattern.are_rankings);
  if (heading.Says(kRankWords) == scores) return Values::kDetect;
  return scores ? Values::kScores : Values::kRanks;
}

// The file's or the sheet's own name, without its folders.
Heading NameOfSource(const Lists& lists) {
  return Heading::Of(lists.source.name.substr(lists.source.name.rfind('/') + 1));
}

Direction DirectionOfPattern(const DirectionClues& clues, const NumberPattern& pattern,
                             const Lists& lists) {
  const Heading file_name = NameOfSource(lists);
  if (pattern.are_rankings && !file_name.Says(kScoreWords)) {
    if (pattern.lengths.size() > 1) return {Values::kRanks, "as short lists also start at 1"};
    if (pattern.skips_after_tie > 1) return {Values::kRanks, "as ties run 1, 1, 3"};
    if (RunsInRowOrder(lists)) return {Values::kRanks, "as the rows are in that order"};
    if (clues.favours_ranks) return {Values::kRanks, "as the heading suggests"};
    if (file_name.Says(kRankWords)) return {Values::kRanks, "as the file's name suggests"};
  }
  if (pattern.has_fractions && clues.strikes_out_lowest && pattern.least > 0) {
    return {Values::kScores, "as 0 is the worst"};
  }
  if (pattern.has_fractions && pattern.least >= 0 && pattern.most <= 1) {
    return {Values::kScores, "as they run from 0 to 1"};
  }
  if (!pattern.are_rankings && file_name.Says(kScoreWords)) {
    return {Values::kScores, "as the file's name suggests"};
  }
  return {};
}

}  // namespace

int ToneOf(std::string_view text) {
  const Heading words = Heading::Of(text);
  if (words.Says("worst hate never impossible conflict unavailable exclude deny no")) return -2;
  if (words.Says(
          "least last lowest low not dislike bad poor less don uninterested nicht wenigsten "
          "schlecht peor menos pire moins pas minst keinen nie niet geen inte ikke ei halua evitar "
          "\u00E9viter n\u00E3o non \u043D\u0435") ||
      absl::StrContains(std::string(text), "\u907F") ||
      absl::StrContains(std::string(text), "\u4E0D")) {
    return -1;
  }
  if (words.Says("best top most first favourite favorite love highest very highly excellent beste "
                 "liebsten mejor favorito meilleur pr\u00E9f\u00E9r\u00E9") ||
      words.ordinal == 1) {
    return 2;
  }
  return words.Says("high good great like prefer preferred interested yes accept") ? 1 : 0;
}

bool RunsFromWorstToBest(std::string_view title) {
  const std::vector<std::string> words =
      Heading::Of(absl::StrReplaceAll(FoldCase(title), {{"at least", ""}, {"at most", ""}})).words;
  constexpr std::array<std::string_view, 2> kWorst = {"worst", "least"};
  constexpr std::array<std::string_view, 2> kBest = {"best", "most"};
  const auto worst = std::ranges::find_first_of(words, kWorst);
  const auto best = std::ranges::find_first_of(words, kBest);
  if (worst >= best) return false;
  const std::span between(worst + 1, best);
  return std::ranges::count(between, best == words.end() ? "first" : "to") > 0;
}

Direction FindDirection(const DirectionClues& clues, const Lists& lists) {
  if (clues.known != Values::kDetect) return {clues.known, ""};
  const NumberPattern pattern = PatternOf(lists);
  Votes votes;
  std::set<Values> said;
  for (const std::string& heading : clues.headings) {
    CountLegends(heading, pattern, votes);
    said.insert(ValuesOfWords(Heading::Of(heading), pattern));
  }
  said.erase(Values::kDetect);
  if (said == std::set{Values::kCosts} && !votes.for_high) return {Values::kCosts, ""};
  if (!pattern.has_order) return {said.size() == 1 ? *said.begin() : Values::kRanks, ""};

  for (const std::string& legend : clues.legends) CountLegends(legend, pattern, votes);
  if (votes.for_low && votes.for_high) return {};
  if (votes.for_low) return {Values::kRanks, "as the legend says"};
  if (votes.for_high) return {Values::kScores, "as the legend says"};
  if (!said.contains(Values::kScores) && std::ranges::any_of(clues.headings, RunsFromWorstToBest))
    return {};
  if (said.size() > 1 || (votes.has_unknown_top && !said.contains(Values::kScores))) return {};
  if (said.size() == 1) return {*said.begin(), "as the heading says"};

  DirectionClues weaker = clues;
  for (const std::string& legend : clues.legends) {
    weaker.favours_ranks |= ValuesOfWords(Heading::Of(legend), pattern) == Values::kRanks;
  }
  return DirectionOfPattern(weaker, pattern, lists);
}

Values ValuesOfLegend(std::string_view title, std::span<const double> numbers) {
  if (numbers.empty()) return Values::kDetect;
  Votes votes;
  CountLegends(title, {.least = std::ranges::min(numbers), .most = std::ranges::max(numbers)},
               votes);
  if (votes.for_low == votes.for_high) return Values::kDetect;
  return votes.for_low ? Values::kRanks : Values::kScores;
}

}  // namespace steadymatch::formats
