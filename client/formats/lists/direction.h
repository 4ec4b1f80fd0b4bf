// Finds out whether low or high numbers are the better ones. 1, 2, 3 may be ranks or ratings, so
// there has to be evidence, in words or in the pattern of the numbers.

#ifndef STEADYMATCH_CLIENT_FORMATS_LISTS_DIRECTION_H_
#define STEADYMATCH_CLIENT_FORMATS_LISTS_DIRECTION_H_

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "steadymatch/client/formats/import_options.h"
#include "steadymatch/client/formats/lists/lists.h"

namespace steadymatch::formats {

// What a file says about its numbers.
struct DirectionClues {
  Values known = Values::kDetect;     // From the program that wrote it, or from cells like "2nd".
  std::vector<std::string> headings;  // The question, or the heading of the numbers.
  std::vector<std::string> legends;   // Titles, and cells such as "5 - Love it".
  bool favours_ranks = false;         // Enough only if every list runs 1, 2, 3.
  bool strikes_out_lowest = false;    // The mark of an unacceptable pair is 0.
};

struct Direction {
  Values values = Values::kDetect;  // kDetect if nothing tells.
  std::string evidence;             // For the account: "as the heading says".
};

Direction FindDirection(const DirectionClues& clues, const Lists& lists);

// How much liking words such as "very interested" or "worst" express: from -2 to 2, 0 if unknown.
int ToneOf(std::string_view text);

// "Rank them from least to most preferred", or "worst first".
bool RunsFromWorstToBest(std::string_view title);

// What a legend such as "1 = highest" says of these numbers; kDetect if there is none.
Values ValuesOfLegend(std::string_view title, std::span<const double> numbers);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_LISTS_DIRECTION_H_
