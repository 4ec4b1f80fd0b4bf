#include "steadymatch/client/formats/text/heading.h"

#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

constexpr auto kVocabulary = std::to_array<std::pair<Meaning, const char*>>({
    {kApplicantWord,
     "applicant student resident candidate pupil participant person people doctor intern child "
     "children attendee trainee fellow mentee employee worker volunteer"},
    {kProgramWord,
     "program programme project hospital school college university course session workshop centre "
     "center site placement job mentor host"},
    {kIdWord, "id identifier code key"},
    {kNameWord, "name title full"},
    {kSurnameWord, "surname last family"},
    {kEmailWord, "email mail address username login"},
    {kTimeWord, "timestamp time date created submitted updated"},
    {kRemarkWord, "comment note remark reason why explain motivation description"},
    {kChoiceWord,
     "choice preference pref preferred option pick wish list wahl wunsch choix voeu v\u0153u "
     "opci\u00F3n opcion op\u00E7\u00E3o keuze voorkeur scelta pr\u00E9f\u00E9rence "
     "preferencia prefer\u00EAncia preferenza"},
    {kRankWord, "rank ranking ranked order position rang"},
    {kCostWord, "cost distance"},
    {kScoreWord, "score rating point utility"},
    {kValueWord, "value priority priorities weight"},
    {kMeritWord, "merit"},
    {kCapacityWord,
     "capacity capacities cap seat places quota slots spots spaces positions vacancies openings "
     "max "
     "maximum limit size kapazit\u00E4t pl\u00E4tze capacit\u00E9 capacidad plazas"},
    {kMinimumWord, "min minimum lower mindestteilnehmer mindestteilnehmerzahl"},
    {kProbabilityWord, "probability probabilities prob chance likelihood"},
    {kLeaveWord,
     "leave leaving leaver left dropout withdraw withdrawal withdrawn departure departed"},
    {kPercentWord, "percent percentage pct"},
    {kSideWord, "side type kind role"},
    {kStatusWord, "status"},
    {kPreviousWord, "previous old from"},
    {kNewWord, "new"},
    {kNumberWord, "number num no nr"},
    {kTotalWord, "total sum"},
    {kFillerWord,
     "of the your my in to rate risk upper available assigned matched allocated grand recipient"},
});

constexpr auto kOrdinals = std::to_array<std::string_view>(
    {"first",     "second",      "third",      "fourth",     "fifth",
     "sixth",     "seventh",     "eighth",     "ninth",      "tenth",
     "eleventh",  "twelfth",     "thirteenth", "fourteenth", "fifteenth",
     "sixteenth", "seventeenth", "eighteenth", "nineteenth", "twentieth"});
// German, French, Spanish, Portuguese, Italian, Dutch, Finnish, Swedish, Polish and Russian.
constexpr auto kForeignOrdinals = std::to_array<const char*>({
    "erst erste erster premier premi\u00E8re primera primeira prima eerste "
    "ensimm\u00E4inen f\u00F6rsta pierwszy \u043F\u0435\u0440\u0432\u044B\u0439",
    "zweit zweite zweiter deuxi\u00E8me segunda seconda tweede "
    "toinen andra drugi \u0432\u0442\u043E\u0440\u043E\u0439",
    "dritt dritte dritter troisi\u00E8me tercera terceira terza derde "
    "kolmas tredje trzeci \u0442\u0440\u0435\u0442\u0438\u0439",
    "viert vierte vierter quatri\u00E8me cuarta quarta vierde",
    "f\u00FCnft f\u00FCnfte f\u00FCnfter cinqui\u00E8me quinta vijfde",
});
constexpr auto kCardinals = std::to_array<std::string_view>(
    {"one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"});

struct Word {
  std::string text;
  uint32_t meaning = 0;
  int number = -1;
  bool is_ordinal = false;
};

std::optional<Word> LookUp(const std::string& text) {
  static const auto* const words = [] {
    auto* map = new absl::flat_hash_map<std::string, Word>;
    for (const auto& [meaning, list] : kVocabulary) {
      for (const absl::string_view word : absl::StrSplit(list, ' ')) (*map)[word].meaning = meaning;
    }
    for (int i = 0; i < std::ssize(kOrdinals); ++i) {
      (*map)[std::string(kOrdinals[i])] = {.number = i + 1, .is_ordinal = true};
    }
    for (int i = 0; i < std::ssize(kForeignOrdinals); ++i) {
      for (const absl::string_view word : absl::StrSplit(kForeignOrdinals[i], ' ')) {
        (*map)[word] = {.number = i + 1, .is_ordinal = true};
      }
    }
    for (int i = 0; i < std::ssize(kCardinals); ++i)
      (*map)[std::string(kCardinals[i])].number = i + 1;
    return map;
  }();
  auto found = words->find(text);
  if (found == words->end() && text.ends_with('s'))
    found = words->find(text.substr(0, text.size() - 1));
  if (found == words->end()) return std::nullopt;
  Word word = found->second;
  word.text = text;
  return word;
}

// Splits a run of letters wholly into known words, if that can be done.
bool AppendKnownWords(std::string_view letters, std::vector<Word>& words) {
  if (letters.size() > 40) return false;
  const std::string text = FoldCase(letters);
  // word_end[i]: where the first word ends in a split of the text from i; 0 if there is no split.
  std::vector<size_t> word_end(text.size() + 1, 0);
  word_end.back() = text.size();
  for (size_t begin = text.size(); begin-- > 0;) {
    for (size_t end = text.size(); end > begin && word_end[begin] == 0; --end) {
      if (word_end[end] != 0 && LookUp(text.substr(begin, end - begin))) word_end[begin] = end;
    }
  }
  if (word_end[0] == 0) return false;
  for (size_t at = 0; at < text.size(); at = word_end[at]) {
    words.push_back(*LookUp(text.substr(at, word_end[at] - at)));
  }
  return true;
}

// Chinese and Japanese put no space after "first" and "second".
bool AppendHanOrdinal(std::string_view letters, std::vector<Word>& words) {
  constexpr auto kHanOrdinals = std::to_array<std::string_view>(
      {"\u7B2C\u4E00", "\u7B2C\u4E8C", "\u7B2C\u4E09", "\u7B2C\u56DB", "\u7B2C\u4E94"});
  for (int i = 0; i < std::ssize(kHanOrdinals); ++i) {
    if (!letters.starts_with(kHanOrdinals[i])) continue;
    words.push_back({.text = std::string(kHanOrdinals[i]), .number = i + 1, .is_ordinal = true});
    words.push_back({std::string(letters.substr(kHanOrdinals[i].size()))});
    return true;
  }
  return false;
}

void AppendLetterRun(std::string_view letters, std::vector<Word>& words) {
  if (AppendKnownWords(letters, words) || AppendHanOrdinal(letters, words)) return;
  size_t begin = 0;
  for (size_t end = 1; end <= letters.size(); ++end) {
    const bool at_hump = end == letters.size() || (absl::ascii_islower(letters[end - 1]) &&
                                                   absl::ascii_isupper(letters[end]));
    if (!at_hump) continue;
    const std::string_view part = letters.substr(begin, end - begin);
    if (part == letters || !AppendKnownWords(part, words)) words.push_back({FoldCase(part)});
    begin = end;
  }
}

std::vector<Word> SplitWords(std::string_view text) {
  const auto is_letter = [](char byte) {
    return absl::ascii_isalpha(byte) || !absl::ascii_isascii(byte);
  };
  std::vector<Word> words;
  while (!text.empty()) {
    size_t length = 1;
    if (absl::ascii_isdigit(text[0])) {
      length = std::ranges::find_if_not(text, absl::ascii_isdigit) - text.begin();
      Word& word = words.emplace_back(Word{std::string(text.substr(0, length))});
      if (!absl::SimpleAtoi(word.text, &word.number)) word.number = -1;
      const std::string suffix = absl::AsciiStrToLower(std::string(text.substr(length, 2)));
      word.is_ordinal = suffix == "st" || suffix == "nd" || suffix == "rd" || suffix == "th";
      if (word.is_ordinal) length += 2;
    } else if (is_letter(text[0])) {
      length = std::ranges::find_if_not(text, is_letter) - text.begin();
      const std::string_view letters = text.substr(0, length);
      if (absl::AsciiStrToLower(std::string(text.substr(0, 6))) != "e-mail")
        AppendLetterRun(letters, words);
    } else if (text[0] == '%') {
      words.push_back({"%", kPercentWord});
    }
    text.remove_prefix(length);
  }
  return words;
}

// The word that gives a choice's place. In "Q3 choice 2" and "FirstChoice2" other numbers do not.
const Word* FindOrdinal(std::span<const Word> words) {
  const Word* best = nullptr;
  int best_merit = 0;
  for (size_t i = 0; i < words.size(); ++i) {
    if (words[i].number < 0) continue;
    const bool follows_choice =
        i > 0 && (words[i - 1].meaning & (kPreferenceWords | kNumberWord)) != 0;
    const int merit = words[i].is_ordinal ? 3 : follows_choice ? 2 : 1;
    // Forms put the question first and the column's own label last.
    if (merit > best_merit || (merit == best_merit && merit != 2)) {
      best = &words[i];
      best_merit = merit;
    }
  }
  return best;
}

// The words before a last remark such as "(not the same as your first)"; none without one.
std::span<const Word> WordsBeforeProviso(std::string_view text, std::span<const Word> words) {
  const size_t bracket = text.rfind('(');
  if (!text.ends_with(')') || bracket == std::string_view::npos) return {};
  const size_t length = SplitWords(text.substr(bracket)).size();
  return length >= 3 ? words.first(words.size() - length) : std::span<const Word>();
}

}  // namespace

Heading Heading::Of(std::string_view text) {
  const std::string clean = CleanName(text);
  const std::vector<Word> words = SplitWords(clean);
  const Word* ordinal = FindOrdinal(WordsBeforeProviso(clean, words));
  if (ordinal == nullptr || !ordinal->is_ordinal) ordinal = FindOrdinal(words);
  Heading heading;
  heading.starts_with_number_word = !words.empty() && words[0].meaning == kNumberWord;
  for (const Word& word : words) {
    heading.words.push_back(word.text);
    heading.meanings |= word.meaning;
    if (!heading.role && (word.meaning & kRoleWords) != 0) {
      heading.role = word.meaning == kApplicantWord ? Role::kApplicant : Role::kProgram;
    }
    if (&word == ordinal) {
      heading.ordinal = word.number;
      heading.ordinal_is_spelt = word.is_ordinal;
    } else {
      heading.has_unknown_word |= word.meaning == 0;
      heading.stem += word.text;
    }
  }
  return heading;
}

bool Heading::Says(std::string_view any_of) const {
  const absl::string_view list(any_of.data(), any_of.size());
  for (const absl::string_view word : absl::StrSplit(list, ' ')) {
    if (std::ranges::count(words, word) > 0) return true;
  }
  return false;
}

bool Heading::IsExtraSeats() const {
  return absl::StrContains(stem, "extraseat") || absl::StrContains(stem, "extraplace");
}

bool Heading::IsOnly(uint32_t allowed) const {
  return Has(allowed) && !Has(~(allowed | kFillerWord)) && !has_unknown_word && ordinal < 0;
}

bool Heading::Names(Role wanted, bool exactly) const {
  return role == wanted && ordinal < 0 &&
         !Has(~(kRoleWords | kLabelWords | kLeaveWord | kFillerWord)) && !starts_with_number_word &&
         !(exactly && has_unknown_word);
}

bool Heading::IsChoice() const {
  if (ordinal < 0 || Has(kRemarkWord | kScoreWord | kCostWord)) return false;
  if (Has(kChoiceWord | kRankWord | kValueWord)) return true;
  return ordinal_is_spelt && !has_unknown_word && !Has(~(kRoleWords | kFillerWord));
}

bool Heading::IsOtherMeasure() const {
  return Says(
      "age grade gpa price fee hours credits level taken filled used occupied booked enrolled");
}

bool Heading::IsCapacity() const {
  if (Has(kMinimumWord | kPreferenceWords | kTimeWord | kRemarkWord)) return false;
  if (IsExtraSeats() || IsOtherMeasure()) return false;
  return Has(kCapacityWord) || (starts_with_number_word && role == Role::kApplicant);
}

bool Heading::IsProbability() const {
  if (Has(kLeaveWord) && IsOnly(kLeaveWord | kPercentWord)) return true;
  return Has(kProbabilityWord) &&
         (Has(kLeaveWord) || !has_unknown_word || stem.find("drop") != std::string::npos);
}

bool Heading::IsFamiliar() const { return IsChoice() || IsOnly(~kFillerWord); }

}  // namespace steadymatch::formats
