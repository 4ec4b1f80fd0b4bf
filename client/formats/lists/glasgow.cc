#include "steadymatch/client/formats/lists/glasgow.h"

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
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
    const std::string_view line = TakeLine(text);
    if (line.starts_with("instance generation parameters")) break;  // A generator's trailer.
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

Lists ReadSecondSide(std::span<const TokenLine> lines, const Source& source, bool has_capacities) {
  Lists lists(source);
  lists.layout = Layout::kGlasgow;
  lists.has_capacities = has_capacities;
  for (const TokenLine& line : lines) ReadAgentLine(line, lists);
  return lists;
}

// How far the second side's lists are from naming just those who name them.
struct Mismatch {
  int64_t impossible = 0;  // Faults, and names that are unknown or repeated.
  int64_t one_sided = 0;
};

Mismatch MismatchOf(const Lists& applicants, const Lists& programs) {
  absl::flat_hash_set<std::pair<std::string_view, std::string_view>> applications;
  absl::flat_hash_set<std::string_view> ids;
  for (const ListOwner& applicant : applicants.agents) {
    ids.insert(applicant.id);
    for (const ListItem& entry : applicant.entries) {
      applications.emplace(applicant.id, applicants.names[entry.name]);
    }
  }
  Mismatch mismatch{.impossible = programs.findings.faults.count()};
  for (const ListOwner& program : programs.agents) {
    absl::flat_hash_set<int> seen;
    for (const ListItem& entry : program.entries) {
      const std::string_view name = programs.names[entry.name];
      if (!ids.contains(name) || !seen.insert(entry.name).second) {
        ++mismatch.impossible;
      } else if (applications.erase({name, program.id}) == 0) {
        ++mismatch.one_sided;
      }
    }
  }
  mismatch.one_sided += std::ssize(applications);
  return mismatch;
}

// The two kinds of file differ only in whether a number after the id is a capacity or a first
// choice. These formats list each pair on both sides, so the wrong reading shows.
Lists ChooseSecondSide(std::span<const TokenLine> lines, Layout layout, const Lists& applicants) {
  Lists one_to_one = ReadSecondSide(lines, applicants.source, /*has_capacities=*/false);
  if (layout == Layout::kOneToOne) return one_to_one;
  Lists hospitals = ReadSecondSide(lines, applicants.source, /*has_capacities=*/true);
  const Mismatch without = MismatchOf(applicants, one_to_one);
  if (without.impossible > 0 && hospitals.findings.faults.empty()) return hospitals;
  const Mismatch with = MismatchOf(applicants, hospitals);
  if (without.impossible == 0 && without.one_sided == 0) return one_to_one;
  if (without.impossible > 0 || layout == Layout::kGlasgow) return hospitals;
  if (with.impossible == 0 && with.one_sided == 0) return hospitals;
  hospitals.GiveUp(lines[0][0].place,
                   "is the number after this id a capacity, or the first choice?",
                   {Remedy::OfLayout(Role::kApplicant, Layout::kGlasgow),
                    Remedy::OfLayout(Role::kApplicant, Layout::kOneToOne)});
  return hospitals;
}

// The numbers of agents on the two sides, taken off `lines`. -1 for what is not a number.
std::vector<int64_t> TakeCounts(std::span<const TokenLine>& lines) {
  // Files with ties open with the number of couples.
  if (lines.size() > 2 && lines[0].size() == 1 && CountOf(lines[0][0]) == 0) {
    lines = lines.subspan(1);
  }
  std::vector<int64_t> counts;
  for (; counts.size() < 2 && !lines.empty(); lines = lines.subspan(1)) {
    // Where both sides are of one size, it may be given once.
    if (counts.size() == 1 && lines[0].size() > 1) return {counts[0], counts[0]};
    for (const Token& token : lines[0]) counts.push_back(CountOf(token).value_or(-1));
  }
  return counts;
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

void ReadGlasgow(const Document& document, Layout layout, Lists& applicants, Lists& programs) {
  applicants = Lists({document.source});
  const std::vector<TokenLine> all_lines = Tokenize(document.text, document.text.size());
  std::span<const TokenLine> lines = all_lines;
  const std::vector<int64_t> counts = TakeCounts(lines);
  const Place start = all_lines.empty() ? Place{1, 1} : all_lines[0][0].place;
  if (counts.size() != 2 || counts[0] < 1 || counts[1] < 1) {
    return applicants.GiveUp(start, "expected the numbers of residents and of hospitals");
  }
  const std::string sizes =
      Counted(counts[0], "resident") + " and " + Counted(counts[1], "hospital");
  if (counts[0] + counts[1] != std::ssize(lines)) {
    return applicants.GiveUp(start,
                             absl::StrCat(sizes, " need a line each, but there are ", lines.size()),
                             {Remedy::OfLayout(Role::kApplicant, Layout::kHeaderless)});
  }
  applicants.layout = Layout::kGlasgow;
  for (const TokenLine& line : lines.first(counts[0])) ReadAgentLine(line, applicants);
  programs = ChooseSecondSide(lines.last(counts[1]), layout, applicants);
  applicants.findings.Note(absl::StrCat(applicants.source.name, ": ", sizes, " (",
                                        document.encoding, "); Glasgow format",
                                        programs.has_capacities ? "" : ", one to one"));
}

}  // namespace steadymatch::formats
