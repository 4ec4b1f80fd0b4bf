#include "steadymatch/client/formats/lists/quantities.h"

#include <cmath>
#include <cstdint>
#include <limits>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {

std::optional<std::string> CheckQuantity(Quantity quantity, double number) {
  if (quantity == Quantity::kProbability) {
    if (number >= 0 && number <= 1) return std::nullopt;
    return absl::StrCat("the probability ", number, " is not from 0 to 1, or from 0% to 100%");
  }
  if (number >= 0 && number <= std::numeric_limits<int32_t>::max() &&
      number == std::trunc(number)) {
    return std::nullopt;
  }
  return absl::StrCat("the capacity ", number, " is not a whole number from 0 to 2147483647");
}

std::optional<double> ReadQuantity(Quantity quantity, Sheet& sheet, int row, int column) {
  if (IsPlaceholder(sheet.cell(row, column))) return std::nullopt;
  std::optional<double> number = sheet.Number(row, column, quantity == Quantity::kCapacity);
  if (!number) return 0;
  if (quantity == Quantity::kProbability && sheet.heading(column).Has(kPercentWord) &&
      !sheet.cell(row, column).ends_with('%')) {
    *number /= 100;
  }
  if (const std::optional<std::string> fault = CheckQuantity(quantity, *number)) {
    sheet.AddFault(row, column, *fault);
    return 0;
  }
  return number;
}

std::optional<double> ReadMaxExtraSeats(Sheet& sheet, int row, int column) {
  const std::string_view cell = sheet.cell(row, column);
  if (cell.empty()) return std::nullopt;
  if (!IsPlaceholder(cell) && !cell.ends_with('%')) {
    return ReadQuantity(Quantity::kCapacity, sheet, row, column);
  }
  sheet.AddFault(row, column,
                 Quoted(cell) +
                     " is not a number of seats; give 0 for no extra seats, or leave the "
                     "cell blank for no bound");
  return 0;
}

}  // namespace steadymatch::formats
