// Reads a file that gives a capacity or a leave probability for each agent.

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_QUANTITY_FILE_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_QUANTITY_FILE_H_

#include <optional>
#include <string>
#include <vector>

#include "steadymatch/client/formats/lists/quantities.h"
#include "steadymatch/client/formats/lists/rule_cells.h"
#include "steadymatch/client/formats/market/input.h"
#include "steadymatch/client/formats/text/name_set.h"

namespace steadymatch::formats {

struct QuantityRow {
  std::optional<Role> role;  // If the file says.
  std::string name;
  Place place;
  std::optional<double> value;
  std::optional<double> max_extra_seats;  // Beside a capacity.
  std::vector<RuleCell> rule_cells;       // The same.
};

struct QuantityFile {
  Source source;
  std::vector<QuantityRow> rows;
  std::vector<RuleField> rule_fields;
};

// `input` is a table or a dictionary. `names` help to find the column of ids.
QuantityFile ReadQuantityFile(const Input& input, Quantity quantity, const ImportOptions& options,
                              const NameSet& names, Findings& findings);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_QUANTITY_FILE_H_
