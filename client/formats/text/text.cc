#include "steadymatch/client/formats/text/text.h"

#include <unicode/normalizer2.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace steadymatch::formats {
namespace {

// No-break, thin and ideographic spaces; zero-width ones; direction marks; the byte-order mark.
constexpr auto kWideSpaces =
    std::to_array<std::string_view>({"\u00A0", "\u2002", "\u2003", "\u2007", "\u2009", "\u202F",
                                     "\u3000", "\u200B", "\u2060", "\u200E", "\u200F", "\uFEFF"});

// The length of the space that starts (or ends) a non-empty text; 0 if there is none.
size_t SpaceLength(std::string_view text, bool at_end) {
  const unsigned char byte = at_end ? text.back() : text.front();
  if (byte < 0x80) return absl::ascii_isspace(byte) ? 1 : 0;
  for (const std::string_view space : kWideSpaces) {
    if (at_end ? text.ends_with(space) : text.starts_with(space)) return space.size();
  }
  return 0;
}

bool IsAscii(std::string_view text) { return std::ranges::all_of(text, absl::ascii_isascii); }

}  // namespace

std::string_view Trim(std::string_view text) {
  while (const size_t length = text.empty() ? 0 : SpaceLength(text, false))
    text.remove_prefix(length);
  while (const size_t length = text.empty() ? 0 : SpaceLength(text, true))
    text.remove_suffix(length);
  return text;
}

std::string_view TakeLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<size_t>(text.size(), 1));
  return line;
}

std::string CleanName(std::string_view text) {
  text = Trim(text);
  // ="007" is how exports keep leading zeros from Excel.
  if (text.size() > 3 && text.starts_with("=\"") && text.find('"', 2) == text.size() - 1) {
    text = Trim(text.substr(2, text.size() - 3));
  }
  // Three zeros may be thousands.
  const size_t mark = text.find_last_not_of('0');
  if (mark != std::string_view::npos && (text[mark] == '.' || text[mark] == ',') &&
      (text.size() - mark == 2 || text.size() - mark == 3) && IsDigits(text.substr(0, mark))) {
    text = text.substr(0, mark);
  }
  std::string name;
  while (!text.empty()) {
    const size_t space = SpaceLength(text, false);
    if (space == 0) name += text.front();
    if (space > 0 && !name.ends_with(' ')) name += ' ';
    text.remove_prefix(std::max<size_t>(space, 1));
  }
  if (IsAscii(name)) return name;
  UErrorCode error = U_ZERO_ERROR;
  std::string composed;
  icu::StringByteSink<std::string> sink(&composed);
  if (const icu::Normalizer2* normalizer = icu::Normalizer2::getNFCInstance(error)) {
    normalizer->normalizeUTF8(0, name, sink, nullptr, error);
  }
  return U_SUCCESS(error) ? composed : name;
}

std::string FoldCase(std::string_view text) {
  if (IsAscii(text)) return absl::AsciiStrToLower(std::string(text));
  std::string folded;
  return icu::UnicodeString::fromUTF8(text).foldCase().toUTF8String(folded);
}

bool IsPlaceholder(std::string_view text) {
  constexpr auto kPlaceholders = std::to_array<std::string_view>({"",
                                                                  "-",
                                                                  "--",
                                                                  "---",
                                                                  "\u2013",
                                                                  "\u2014",
                                                                  "n/a",
                                                                  "#n/a",
                                                                  "n.a.",
                                                                  "na",
                                                                  "nan",
                                                                  "null",
                                                                  "none",
                                                                  "(none)",
                                                                  "(blank)",
                                                                  "no preference",
                                                                  "no preferences",
                                                                  "no pref",
                                                                  "no choice",
                                                                  "no match",
                                                                  "no place"});
  if (text.size() > 20 || (!text.empty() && absl::ascii_isdigit(text.front()))) return false;
  return std::ranges::count(kPlaceholders, FoldCase(CleanName(text))) > 0;
}

bool HasDigit(std::string_view text) { return std::ranges::any_of(text, absl::ascii_isdigit); }

bool IsDigits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, absl::ascii_isdigit);
}

std::optional<bool> ParseMark(std::string_view text) {
  const std::string word = FoldCase(CleanName(text));
  for (const char* yes : {"yes", "y", "x", "true", "1", "ja", "oui", "\u2713", "\u2714"}) {
    if (word == yes) return true;
  }
  for (const char* no : {"no", "n", "false", "0", "nein", "non"}) {
    if (word == no) return false;
  }
  return std::nullopt;
}

std::string Counted(int64_t count, std::string_view noun) {
  std::string text = absl::StrCat(count);
  for (auto at = std::ssize(text) - 3; at > 0; at -= 3) text.insert(at, ",");
  return text.append(" ").append(noun).append(count == 1 ? "" : "s");
}

std::string Abridged(std::span<const std::string> items) {
  constexpr size_t kShown = 6;
  if (items.size() <= kShown + 1) return absl::StrJoin(items, ", ");
  return absl::StrCat(absl::StrJoin(items.first(kShown), ", "), " and ", items.size() - kShown,
                      " more");
}

}  // namespace steadymatch::formats
