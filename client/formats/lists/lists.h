// One side's preferences as a file gives them, whatever its layout. The names in them are not yet
// checked against the other side.

#ifndef STEADYMATCH_CLIENT_FORMATS_LISTS_LISTS_H_
#define STEADYMATCH_CLIENT_FORMATS_LISTS_LISTS_H_

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "steadymatch/client/formats/findings.h"
#include "steadymatch/client/formats/import_options.h"
#include "steadymatch/client/formats/lists/rule_cells.h"
#include "steadymatch/client/formats/text/place.h"

namespace steadymatch::formats {

struct ListItem {
  int name;      // An index into Lists::names; once the sides are joined, into the other's agents.
  Place place;   // Row 0 if the entry was not in the file.
  double value;  // As Lists::values says. Equal values are a tie.
};

struct ListOwner {
  bool IsUnlisted(const ListItem& entry) const {
    return first_unlisted_value && entry.value >= *first_unlisted_value;
  }
  // Empty where she has no such cell.
  std::string_view particular(size_t column) const {
    return column < particulars.size() ? particulars[column] : std::string_view();
  }

  std::string id;
  Place place;
  std::vector<ListItem> entries;
  std::optional<double> capacity;
  std::optional<double> probability;
  std::optional<double> merit;
  std::optional<double> max_extra_seats;
  std::vector<int> struck_out;  // Names that are said to be unacceptable; indices as in `entries`.
  std::vector<std::string> particulars;  // A cell for each of Lists::other_columns.
  std::vector<RuleCell> rule_cells;
  std::optional<int> guaranteed;  // An index into the programs, once the rules are read.
  bool is_in_couple = false;      // Likewise.
  // Where the pairs begin that are there only so that each applicant gets a place.
  std::optional<double> first_unlisted_value;
};

// Lower is better. Scores are compared to 12 decimals, since real files carry float noise.
double SortKey(double value, Values values);

class Lists {
 public:
  Lists() = default;
  explicit Lists(Source file) : source(std::move(file)) {}

  // These take a cell's text and return an index. To add an agent twice is a fault.
  int AddAgent(std::string_view text, Place place);
  int FindOrAddAgent(std::string_view text, Place place);
  int AddName(std::string_view text);

  // Puts a name last in an agent's list, or level with the last.
  void Append(int agent, std::string_view text, Place place, bool tied = false);

  void AddFault(Place place, const std::string& description, const std::vector<Remedy>& cures = {});
  // A fault after which nothing that was read can be trusted.
  void GiveUp(Place place, const std::string& description, const std::vector<Remedy>& cures = {});

  Source source;
  std::vector<ListOwner> agents;
  std::vector<std::string> names;  // Of the other side, each once.
  std::vector<Place> name_places;  // In a matrix, where a name stands once for all its entries.
  std::vector<OtherColumn> other_columns;
  Layout layout = Layout::kDetect;
  Values values = Values::kRanks;
  Values merit_values = Values::kScores;
  std::string value_title;  // The heading of a long table's numbers.
  std::string merit_title;
  bool has_numbers = false;  // The file gives one for each pair.
  bool has_capacities = false;
  bool has_merits = false;
  bool are_ranked_by_caps = false;     // Of programs: a file of shared caps has their lists.
  std::vector<RuleField> rule_fields;  // Those that have a column.
  bool unreadable = false;
  Findings findings;

 private:
  // By a cell's text and by the clean name, so that each spelling is cleaned once.
  absl::flat_hash_map<std::string, int> agent_indices_;
  absl::flat_hash_map<std::string, int> name_indices_;
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_LISTS_LISTS_H_
