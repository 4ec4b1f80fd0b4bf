// Settles what the numbers of a long table, a matrix or a dictionary mean.

#ifndef STEADYMATCH_CLIENT_FORMATS_LISTS_VALUES_H_
#define STEADYMATCH_CLIENT_FORMATS_LISTS_VALUES_H_

#include <optional>
#include <string>
#include <string_view>

#include "steadymatch/client/formats/lists/direction.h"
#include "steadymatch/client/formats/lists/lists.h"
#include "steadymatch/client/formats/lists/reading.h"

namespace steadymatch::formats {

// The value that strikes a pair out, which may be a number or a mark such as "x".
class Unacceptable {
 public:
  // `mark` is empty if none was given, and "none" if there is said to be none.
  explicit Unacceptable(const std::string& mark);

  bool Is(std::string_view text) const;
  const std::string& mark() const { return mark_; }

 private:
  std::string mark_;
  std::string folded_;
  std::optional<double> number_;
};

// Sets `lists.values` from the options or else the evidence, and gives up where these leave a
// doubt. Returns words for the account.
std::string SettleValues(const Reading& reading, DirectionClues clues,
                         const Unacceptable& unacceptable, Lists& lists);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_LISTS_VALUES_H_
