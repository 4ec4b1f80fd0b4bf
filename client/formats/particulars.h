// What one side's table says of its agents beyond the market: names, classes, rooms.

#ifndef STEADYMATCH_CLIENT_FORMATS_PARTICULARS_H_
#define STEADYMATCH_CLIENT_FORMATS_PARTICULARS_H_

#include <string>
#include <vector>

namespace steadymatch::formats {

struct OtherColumn {
  std::string title;
  std::string flag_value;  // Selects the column in a flag.
  bool is_unused = false;  // Otherwise it was read too, as a merit is.
};

struct Particulars {
  struct Agent {
    std::string id;
    std::vector<std::string> cells;  // One for each column, or none.
  };

  std::vector<OtherColumn> columns;
  std::vector<Agent> agents;  // In the market's order.
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_PARTICULARS_H_
