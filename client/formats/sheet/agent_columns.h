// Tables in which a row names an applicant or a program: matchings, departures and probabilities.

#ifndef STEADYMATCH_CLIENT_FORMATS_SHEET_AGENT_COLUMNS_H_
#define STEADYMATCH_CLIENT_FORMATS_SHEET_AGENT_COLUMNS_H_

#include <optional>
#include <string_view>

#include "steadymatch/client/formats/sheet/sheet.h"
#include "steadymatch/client/formats/text/heading.h"

namespace steadymatch::formats {

// Either a column for each side, or one of ids and one that gives the side.
class AgentColumns {
 public:
  // Takes the columns from `sheet`, which must outlive this object.
  explicit AgentColumns(Sheet& sheet);

  bool Has(Role role) const { return column(role).has_value(); }
  std::optional<int> column(Role role) const {
    return role == Role::kApplicant ? applicant_ : program_;
  }

  // Whom the row names on that side; empty if nobody.
  std::string_view Id(int row, Role role) const;

 private:
  const Sheet& sheet_;
  std::optional<int> applicant_;
  std::optional<int> program_;
  std::optional<int> side_;
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_SHEET_AGENT_COLUMNS_H_
