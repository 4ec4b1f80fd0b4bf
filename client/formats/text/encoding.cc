#include "steadymatch/client/formats/text/encoding.h"

#include <simdjson.h>
#include <uchardet.h>
#include <unicode/ucnv.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <set>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::formats {
namespace {

using std::string_view_literals::operator""sv;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

bool IsHighByte(char byte) { return static_cast<unsigned char>(byte) >= 0x80; }

// The Unicode form that a byte-order mark shows, or the zero bytes of ASCII characters.
std::optional<std::string> MarkedEncoding(std::string_view bytes) {
  if (bytes.starts_with(kUtf8Mark)) return "UTF-8";
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::string_view start = bytes.substr(0, 4096);
  std::array<size_t, 2> zeros{};
  for (size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == '\0';
  if (zeros[1] > start.size() / 32 + 4 * zeros[0]) return "UTF-16LE";
  if (zeros[0] > start.size() / 32 + 4 * zeros[1]) return "UTF-16BE";
  return std::nullopt;
}

// Whether the text is UTF-8 with some damage, which no code page would mend.
bool IsMostlyUtf8(std::string_view bytes) {
  const auto* data = reinterpret_cast<const uint8_t*>(bytes.data());
  const int64_t size = std::ssize(bytes);
  int64_t balance = 0;
  for (int64_t i = 0; i < size;) {
    UChar32 character = 0;
    U8_NEXT(data, i, size, character);  // NOLINT(bugprone-inc-dec-in-conditions): ICU's macro.
    balance += character < 0 ? -1 : character >= 0x80;
  }
  return balance >= 0;
}

// The first few hundred distinct words that are not ASCII.
std::set<std::string_view> ForeignWords(std::string_view text) {
  const auto in_word = [](char byte) { return IsHighByte(byte) || absl::ascii_isalpha(byte); };
  std::set<std::string_view> words;
  for (auto next = text.begin(); next != text.end() && words.size() < 500;) {
    const auto begin = std::find_if(next, text.end(), in_word);
    next = std::find_if_not(begin, text.end(), in_word);
    if (std::any_of(begin, next, IsHighByte)) words.emplace(begin, next);
  }
  return words;
}

// Whether Windows-1252 makes a likely word of it: few accents in a row, and no odd signs.
bool LooksWestern(std::string_view word) {
  constexpr std::string_view kUsualSigns =
      "\x80\x85\x8A\x8E\x91\x92\x93\x94\x96\x97\x9A\x9E\xA0\xAB\xB4\xB7\xBB";
  int run = 0;
  for (const char byte : word) {
    run = IsHighByte(byte) ? run + 1 : 0;
    const bool is_sign = IsHighByte(byte) && static_cast<unsigned char>(byte) < 0xC0;
    if (run > 2) return false;
    if (is_sign && word.size() > 2 && kUsualSigns.find(byte) == std::string_view::npos)
      return false;
  }
  return true;
}

std::string GuessCodePage(std::string_view bytes) {
  const std::set<std::string_view> words = ForeignWords(bytes);
  // uchardet knows the letter pairs of prose. On a few names it does worse than the commonest page.
  if (words.size() < 40 && std::ranges::all_of(words, LooksWestern)) return "windows-1252";
  std::string sample;
  for (const std::string_view word : words) sample.append(word).append(" ");
  const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(),
                                                                       uchardet_delete);
  uchardet_handle_data(detector.get(), sample.data(), sample.size());
  uchardet_data_end(detector.get());
  std::string guess = absl::AsciiStrToLower(uchardet_get_charset(detector.get()));
  // Spreadsheets write the Windows pages, which uchardet often takes for their ISO relatives.
  if (guess.empty() || guess == "iso-8859-1" || guess == "iso-8859-15") return "windows-1252";
  if (guess == "iso-8859-2" || guess == "mac-centraleurope") return "windows-1250";
  if (guess == "iso-8859-9" || guess == "iso-8859-3") return "windows-1254";
  if (guess == "iso-8859-7") return "windows-1253";
  if (guess == "mac-cyrillic") return "windows-1251";
  return guess;
}

absl::StatusOr<std::string> ConvertToUtf8(std::string_view bytes, std::string_view source,
                                          const std::string& encoding) {
  UErrorCode error = U_ZERO_ERROR;
  const icu::LocalUConverterPointer from(ucnv_open(encoding.c_str(), &error));
  const icu::LocalUConverterPointer to(ucnv_open("UTF-8", &error));
  ucnv_setToUCallBack(from.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &error);
  if (U_FAILURE(error)) {
    return InvalidField(std::string(source),
                        absl::StrCat("the encoding ", Quoted(encoding),
                                     " is unknown; --encoding takes names such as windows-1250"));
  }
  // No byte of any encoding takes more than three in UTF-8.
  std::string text(3 * bytes.size() + 4, '\0');
  char* out = text.data();
  const char* in = bytes.data();
  ucnv_convertEx(to.getAlias(), from.getAlias(), &out, out + text.size(), &in, in + bytes.size(),
                 nullptr, nullptr, nullptr, nullptr, true, true, &error);
  text.resize(out - text.data());
  if (U_FAILURE(error)) {
    const auto line = 1 + std::ranges::count(bytes.substr(0, in - bytes.data()), '\n');
    return InvalidField(absl::StrCat(std::string(source), ", line ", line),
                        absl::StrCat("this is not valid ", encoding, "; save the file as UTF-8"));
  }
  return text;
}

}  // namespace

absl::StatusOr<DecodedText> DecodeText(std::string bytes, std::string_view source,
                                       const std::string& code_page) {
  const std::optional<std::string> marked = MarkedEncoding(bytes);
  if (!marked && bytes.find('\0') != std::string::npos) {
    return InvalidField(std::string(source), "this is not a text file: it holds zero bytes");
  }
  DecodedText decoded{.encoding = marked.value_or("UTF-8")};
  if (decoded.encoding == "UTF-8" && simdjson::validate_utf8(bytes.data(), bytes.size())) {
    decoded.text = std::move(bytes);
  } else {
    const bool guessed = !marked && code_page.empty() && !IsMostlyUtf8(bytes);
    if (guessed) decoded.encoding = GuessCodePage(bytes);
    if (!marked && !code_page.empty()) decoded.encoding = code_page;
    ASSIGN_OR_RETURN(decoded.text, ConvertToUtf8(bytes, source, decoded.encoding));
    if (guessed) {
      const std::set<std::string_view> words = ForeignWords(decoded.text);
      if (!words.empty()) decoded.doubtful_word = *words.begin();
    }
  }
  size_t start = 0;
  while (std::string_view(decoded.text).substr(start).starts_with(kUtf8Mark)) start += 3;
  decoded.text.erase(0, start);
  // Old Windows tools end a file with Ctrl-Z.
  if (decoded.text.ends_with('\x1A')) decoded.text.pop_back();
  return decoded;
}

}  // namespace steadymatch::formats
