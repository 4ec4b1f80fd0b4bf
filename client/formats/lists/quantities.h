// Checks of capacities and probabilities, in whichever layout they stand.

#ifndef STEADYMATCH_CLIENT_FORMATS_LISTS_QUANTITIES_H_
#define STEADYMATCH_CLIENT_FORMATS_LISTS_QUANTITIES_H_

#include <optional>
#include <string>

#include "steadymatch/client/formats/sheet/sheet.h"

namespace steadymatch::formats {

enum class Quantity { kCapacity, kProbability };

// What is wrong with the number, if anything.
std::optional<std::string> CheckQuantity(Quantity quantity, double number);

// None for a blank; 0 after a fault, so that it causes no others. Under a heading with "%", 5 is
// 5%.
std::optional<double> ReadQuantity(Quantity quantity, Sheet& sheet, int row, int column);

// None for a blank, which sets no bound. "None" could mean that or 0, and is a fault.
std::optional<double> ReadMaxExtraSeats(Sheet& sheet, int row, int column);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_LISTS_QUANTITIES_H_
