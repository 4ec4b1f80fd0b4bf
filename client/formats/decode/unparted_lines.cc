#include "steadymatch/client/formats/decode/unparted_lines.h"

#include <algorithm>

#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

Table EmptyLike(const Table& table, const char* parted_at) {
  Table parted;
  parted.source = table.source;
  parted.form = table.form.substr(0, table.form.rfind(", ")) + ", " + parted_at;
  parted.delimiter = table.delimiter;
  return parted;
}

std::string_view TakeWord(std::string_view& text) {
  constexpr std::string_view kOpeners = "([{\"";
  constexpr std::string_view kClosers = ")]}\"";
  const size_t kind = kOpeners.find(text[0]);
  const size_t close = kind == std::string_view::npos ? kind : text.find(kClosers[kind], 1);
  const size_t end =
      std::min(text.find(' ', close == std::string_view::npos ? 0 : close), text.size());
  std::string_view word = text.substr(0, end);
  text = Trim(text.substr(end));
  if (word.size() > 1 && word.front() == '"' && word.back() == '"') {
    word = word.substr(1, word.size() - 2);
  }
  return word;
}

}  // namespace

std::optional<Table> PartAtSpaces(const Table& table) {
  Table parted = EmptyLike(table, "spaces");
  bool has_spaces = false;
  for (int row = 0; row < table.row_count(); ++row) {
    if (table.width(row) > 1) return std::nullopt;
    std::string_view line = table.cell(row, 0);
    has_spaces |= line.find(' ') != std::string_view::npos;
    while (!line.empty()) parted.AddCell(TakeWord(line));
    parted.EndRow(table.place(row, 0).row);
  }
  return has_spaces && parted.row_count() > 0 ? std::optional(parted) : std::nullopt;
}

std::optional<std::string_view> AfterColon(std::string_view text) {
  const size_t colon = text.ends_with(':') ? text.size() - 1 : text.find(": ");
  if (colon == std::string_view::npos || colon == 0) return std::nullopt;
  return text.substr(colon + 1);
}

Table PartAtColons(const Table& table) {
  Table parted = EmptyLike(table, "colons");
  for (int row = 0; row < table.row_count(); ++row) {
    const std::string_view start = table.cell(row, 0);
    const std::optional<std::string_view> rest = AfterColon(start);
    parted.AddCell(rest ? start.substr(0, start.size() - rest->size() - 1) : start);
    if (rest) parted.AddCell(*rest);
    for (int column = 1; column < table.width(row); ++column)
      parted.AddCell(table.cell(row, column));
    parted.EndRow(table.place(row, 0).row);
  }
  return parted;
}

}  // namespace steadymatch::formats
