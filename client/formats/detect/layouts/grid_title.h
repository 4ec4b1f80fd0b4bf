// The heading of a column in a form's grid, which has a question around a name: "Rank the projects
// [Kiln]" from Google Forms, "Rank the projects - Kiln" from Qualtrics, "rank_Kiln" from a script.

#ifndef STEADYMATCH_CLIENT_FORMATS_DETECT_LAYOUTS_GRID_TITLE_H_
#define STEADYMATCH_CLIENT_FORMATS_DETECT_LAYOUTS_GRID_TITLE_H_

#include <string_view>

#include "steadymatch/client/formats/lists/reading.h"

namespace steadymatch::formats {

struct GridTitle {
  bool has_question() const { return !before.empty() || !after.empty(); }
  bool is_bracketed() const { return before.ends_with('['); }

  std::string_view before;
  std::string_view name;
  std::string_view after;
};

// A title that is wholly a name, or has none that can be told, has no question.
GridTitle SplitGridTitle(std::string_view title, const Reading& reading);

// Whether the title has a name in brackets or after a dash, and not a place such as "[2nd choice]".
bool IsGridOfNames(std::string_view title);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DETECT_LAYOUTS_GRID_TITLE_H_
