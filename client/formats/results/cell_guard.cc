#include "steadymatch/client/formats/results/cell_guard.h"

#include "absl/strings/str_replace.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// These look past the apostrophes that are there, so that adding one can always be undone.
bool StartNeedsGuard(std::string_view id) {
  const size_t first = id.find_first_not_of('\'');
  if (first == std::string_view::npos) return false;
  id.remove_prefix(first);
  return id.find_first_of("=+-@") == 0 || Trim(id).data() != id.data();
}

bool EndNeedsGuard(std::string_view id) {
  id = id.substr(0, id.find_last_not_of('\'') + 1);
  const std::string_view trimmed = Trim(id);
  return !id.empty() &&
         (trimmed.empty() || trimmed.data() + trimmed.size() != id.data() + id.size());
}

}  // namespace

std::string GuardId(std::string_view id) {
  return std::string(StartNeedsGuard(id) ? "'" : "")
      .append(id)
      .append(EndNeedsGuard(id) ? "'" : "");
}

std::string UnguardId(std::string_view cell) {
  if (cell.starts_with('\'') && StartNeedsGuard(cell)) cell.remove_prefix(1);
  if (cell.ends_with('\'') && EndNeedsGuard(cell)) cell.remove_suffix(1);
  return std::string(cell);
}

// Quotes every likely delimiter, since Excel splits at the one of its locale.
std::string IdCell(std::string_view id) {
  std::string cell = GuardId(id);
  if (cell.find_first_of("\",;|\t\r\n") == std::string::npos) return cell;
  return "\"" + absl::StrReplaceAll(cell, {{"\"", "\"\""}}) + "\"";
}

}  // namespace steadymatch::formats
