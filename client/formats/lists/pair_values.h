// Reads the cells that say how much an agent likes a name: numbers, "2nd", ticks, or a scale's
// words.

#ifndef STEADYMATCH_CLIENT_FORMATS_LISTS_PAIR_VALUES_H_
#define STEADYMATCH_CLIENT_FORMATS_LISTS_PAIR_VALUES_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/client/formats/lists/reading.h"
#include "steadymatch/client/formats/lists/table_plan.h"
#include "steadymatch/client/formats/lists/values.h"
#include "steadymatch/client/formats/sheet/sheet.h"

namespace steadymatch::formats {

class PairValues {
 public:
  // For the cells under `plan.columns`. All arguments must outlive this object.
  PairValues(Sheet& sheet, const TablePlan& plan, const Reading& reading);

  // Whether the cell says that the pair is unacceptable.
  bool StrikesOut(int row, int column) const;
  // None for a blank, and after a fault. REQUIRES: !StrikesOut(row, column).
  std::optional<double> Read(int row, int column);

  // Sets `lists.values`, once all cells are read. Returns words for the account.
  std::string Settle(Lists& lists);

 private:
  std::optional<double> ReadWord(int row, int column);

  Sheet& sheet_;
  const Reading& reading_;
  Unacceptable unacceptable_;
  DirectionClues clues_;
  // The distinct cells, if they are a few words and no numbers; the likeliest to be best first.
  std::vector<std::string> words_;
  bool has_ticks_ = false;  // All of those are yes or no.
  Place first_word_;
};

// The distinct texts in these columns, if there are a few and none is a number.
std::vector<std::string> ScaleWordsIn(const Sheet& sheet, const std::vector<int>& columns,
                                      const Unacceptable& unacceptable);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_LISTS_PAIR_VALUES_H_
