// Numbers as people and spreadsheets write them: "0,05", "5%", "1 200", "1.2E-3".

#ifndef STEADYMATCH_CLIENT_FORMATS_TEXT_NUMBERS_H_
#define STEADYMATCH_CLIENT_FORMATS_TEXT_NUMBERS_H_

#include <optional>
#include <string_view>
#include <vector>

#include "steadymatch/client/formats/import_options.h"

namespace steadymatch::formats {

// A finite number. With kDetect either mark will do, but "1,200", which could be two numbers, is
// none.
std::optional<double> ParseNumber(std::string_view text, DecimalMark mark);

// Whether it is a number with one mark or the other.
bool IsNumber(std::string_view text);

// Whether they are 1, 2, 3 and so on in some order, without a gap or a tie.
bool AreRanking(std::vector<double> numbers);

// The place in "2nd" or "Second choice".
std::optional<double> ParseOrdinal(std::string_view text);

// A number that comes with its meaning, as in "5 = best", "1 (low)" or "4 - Love it".
struct LabelledNumber {
  int number = 0;
  std::string_view label;  // The rest of the text.
};
std::optional<LabelledNumber> ParseLabelledNumber(std::string_view text);

// Whether it is any of the above.
bool IsValue(std::string_view text);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_TEXT_NUMBERS_H_
