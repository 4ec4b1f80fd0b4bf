#include "steadymatch/client/formats/market/glasgow.h"

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

struct Token {
  std::string_view text;
  Place place;
};
using TokenLine = std::vector<Token>;

// The lines that are neither empty nor comments. Brackets and colons are tokens of their own.
std::vector<TokenLine> Tokenize(std::string_view text, size_t max_lines) {
  std::vector<TokenLine> lines;
  for (int number = 1; !text.empty() && lines.size() < max_lines; ++number) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(line.size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<size_t>(text.size(), 1));
    TokenLine tokens;
    for (std::string_view rest = Trim(line); !rest.empty() && rest[0] != '#';) {
      const size_t end = std::min({rest.find_first_of(" \t():"), rest.size()});
      const std::string_view word =
          rest.substr(0, std::max<size_t>(std::min(end, rest.substr(0, end).find("\u00A0")), 1));
      tokens.push_back({word, {number, static_cast<int>(word.data() - line.data()) + 1}});
      rest = Trim(rest.substr(word.size()));
    }
    if (!tokens.empty()) lines.push_back(std::move(tokens));
  }
  return lines;
}

std::optional<int> CountOf(const Token& token) {
  int count = 0;
  return IsDigits(token.text) && absl::SimpleAtoi(std::string(token.text), &count)
             ? std::optional(count)
             : std::nullopt;
}

// Takes the token at the front, and a colon after it.
const Token& TakeField(std::span<const Token>& tokens) {
  const Token& field = tokens.front();
  tokens = tokens.subspan(tokens.size() > 1 && tokens[1].text == ":" ? 2 : 1);
  return field;
}

void ReadQuotas(std::span<const Token>& tokens, ListOwner& agent, Lists& lists) {
  // "1: 0: 2: ..." has a lower and an upper quota.
  if (tokens.size() >= 4 && tokens[1].text == ":" && tokens[3].text == ":") {
    const Token& lower = TakeField(tokens);
    if (CountOf(lower) != 0)
      lists.AddFault(lower.place, "lower quotas other than 0 are not supported");
  }
  const Token capacity = tokens.empty() ? Token{"", agent.place} : TakeField(tokens);
  agent.capacity = CountOf(capacity).value_or(0);
  if (!CountOf(capacity))
    lists.AddFault(capacity.place,
                   "expected the capacity of " + Quoted(agent.id) + ", a whole number");
}

void ReadAgentLine(std::span<const Token> tokens, Lists& lists) {
  const Token& id = TakeField(tokens);
  const int agent = lists.AddAgent(id.text, id.place);
  if (lists.has_capacities) ReadQuotas(tokens, lists.agents[agent], lists);
  const Token* open = nullptr;
  bool tied = false;
  for (const Token& token : tokens) {
    if (token.text == (open != nullptr ? ")" : "(")) {
      open = open != nullptr ? nullptr : &token;
      tied = false;
    } else if (token.text == "(" || token.text == ")" || token.text == ":") {
      lists.AddFault(token.place, Quoted(token.text) + " is out of place");
    } else {
      lists.Append(agent, token.text, token.place, tied);
      tied = open != nullptr;
    }
  }
  if (open != nullptr) lists.AddFault(open->place, "this bracket is not closed");
}

}  // namespace

bool LooksLikeGlasgow(std::string_view text) {
  const std::vector<TokenLine> lines = Tokenize(text, 4);
  const auto is_count = [](const Token& token) { return CountOf(token).has_value(); };
  return !lines.empty() && lines[0].size() <= 2 && std::ranges::all_of(lines[0], is_count) &&
         std::ranges::all_of(lines, [](const TokenLine& line) {
           return std::ranges::none_of(line, [](const Token& token) {
             return token.text.find_first_of(",;") != std::string_view::npos;
           });
         });
}

void ReadGlasgow(std::string_view text, const std::string& encoding, Lists& applicants,
                 Lists& programs) {
  const std::vector<TokenLine> all_lines = Tokenize(text, text.size());
  std::span<const TokenLine> lines = all_lines;
  // Files with ties open with the number of couples.
  if (lines.size() > 2 && lines[0].size() == 1 && CountOf(lines[0][0]) == 0)
    lines = lines.subspan(1);
  std::vector<int64_t> counts;
  for (; counts.size() < 2 && !lines.empty(); lines = lines.subspan(1)) {
    for (const Token& token : lines[0]) counts.push_back(CountOf(token).value_or(-1));
  }
  const Place start = all_lines.empty() ? Place{1, 1} : all_lines[0][0].place;
  if (counts.size() != 2 || counts[0] < 1 || counts[1] < 1) {
    return applicants.GiveUp(start, "expected the numbers of residents and of hospitals");
  }
  const std::string sizes =
      Counted(counts[0], "resident") + " and " + Counted(counts[1], "hospital");
  if (counts[0] + counts[1] != std::ssize(lines)) {
    return applicants.GiveUp(
        start, absl::StrCat(sizes, " need a line each, but there are ", lines.size(),
                            "; if this is not the Glasgow format, pass --applicant-layout"));
  }
  programs = Lists(applicants.source);
  programs.has_capacities = true;
  applicants.layout = programs.layout = Layout::kGlasgow;
  for (const TokenLine& line : lines.first(counts[0])) ReadAgentLine(line, applicants);
  for (const TokenLine& line : lines.last(counts[1])) ReadAgentLine(line, programs);
  applicants.findings.Note(
      absl::StrCat(applicants.source.name, ": ", sizes, " (", encoding, "); Glasgow format"));
}

}  // namespace steadymatch::formats
