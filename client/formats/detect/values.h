// Settles what the numbers of a long table, a matrix or a dictionary mean.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_VALUES_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_VALUES_H_

#include <optional>
#include <string>
#include <string_view>

#include "steadymatch/client/formats/detect/lists.h"
#include "steadymatch/client/formats/detect/reading.h"
#include "steadymatch/client/formats/text/heading.h"

namespace steadymatch::formats {

// The value that --unacceptable names, which may be a number or a mark such as "x".
class Unacceptable {
 public:
  explicit Unacceptable(const SideOptions& options);

  bool Is(std::string_view text) const;

 private:
  std::string folded_;
  std::optional<double> number_;
};

// What a heading says that the numbers under it are; kDetect if it leaves that open.
Values ValuesOf(const Heading& heading);

// Sets `lists.values` from the options, or else `hint`, or else the numbers, and gives up where
// these leave a doubt. Returns words for the account.
std::string SettleValues(const Reading& reading, Values hint, Lists& lists);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_VALUES_H_
