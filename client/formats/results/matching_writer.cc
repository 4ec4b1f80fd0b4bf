// The writing half of matching_file.h.

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "steadymatch/client/formats/results/matching_file.h"

namespace steadymatch::formats {
namespace {

// Each optional column is there only if some row needs it.
class MatchingRows {
 public:
  explicit MatchingRows(const v1::Matching& matching)
      : has_capacities_(!matching.departures().capacities().empty()),
        has_extra_seats_(!matching.extra_seats().empty()),
        has_changes_(matching.partial() || !matching.changes().empty()),
        settled_(matching.departures().settled().begin(), matching.departures().settled().end()) {
    for (const v1::Change& change : matching.changes()) changes_[change.applicant()] = &change;
    for (const v1::Assignment& pair : matching.assignments()) {
      if (pair.has_reserve()) reserves_[pair.applicant()] = pair.reserve();
    }
    std::vector<std::string>& headings = table_.headings;
    headings = {"applicant", matching.partial() ? "new_program" : "program", "status"};
    if (!reserves_.empty()) headings.emplace_back("reserve");
    if (has_capacities_) headings.emplace_back("capacity");
    if (has_extra_seats_) headings.emplace_back("extra_seats");
    if (!settled_.empty()) headings.emplace_back("settled");
    if (has_changes_) headings.insert(headings.end(), {"previous_program", "change"});
  }

  void AddRow(const std::string& applicant, const std::string& program, const char* status,
              const std::string& capacity = "", const std::string& extra_seats = "") {
    std::vector<std::string> row = {applicant, program, status};
    if (!reserves_.empty())
      row.emplace_back(reserves_.contains(applicant) ? reserves_[applicant] : "");
    if (has_capacities_) row.push_back(capacity);
    if (has_extra_seats_) row.push_back(extra_seats);
    if (!settled_.empty()) row.emplace_back(settled_.contains(applicant) ? "yes" : "");
    if (const auto found = changes_.find(applicant); found != changes_.end()) {
      const v1::Change& change = *found->second;
      row.push_back(change.from_program());
      row.push_back(absl::AsciiStrToLower(
          absl::StripPrefix(v1::ChangeKind_Name(change.kind()), "CHANGE_KIND_")));
    } else if (has_changes_) {
      row.insert(row.end(), {applicant.empty() ? "" : program, ""});
    }
    table_.rows.push_back(std::move(row));
  }

  ResultTable Take() && { return std::move(table_); }

 private:
  bool has_capacities_;
  bool has_extra_seats_;
  bool has_changes_;
  absl::flat_hash_set<std::string_view> settled_;
  absl::flat_hash_map<std::string_view, const v1::Change*> changes_;
  absl::flat_hash_map<std::string_view, std::string_view> reserves_;
  ResultTable table_{.name = "By applicant", .numeric_headings = {"capacity", "extra_seats"}};
};

std::map<std::string, int> ById(const google::protobuf::Map<std::string, int32_t>& seats) {
  return {seats.begin(), seats.end()};
}

}  // namespace

ResultTable TableOf(const v1::Matching& matching) {
  MatchingRows rows(matching);
  for (const v1::Assignment& pair : matching.assignments())
    rows.AddRow(pair.applicant(), pair.program(), "placed");
  for (const std::string& id : matching.unplaced()) rows.AddRow(id, "", "unplaced");
  const v1::Departures& departures = matching.departures();
  if (matching.partial()) {
    const absl::flat_hash_set<std::string_view> leavers(departures.applicants().begin(),
                                                        departures.applicants().end());
    for (const v1::Change& change : matching.changes()) {
      if (leavers.contains(change.applicant())) continue;
      const char* stays = change.to_program().empty() ? "unplaced" : "placed";
      rows.AddRow(change.applicant(), change.to_program(),
                  change.kind() == v1::CHANGE_KIND_LEFT ? "left" : stays);
    }
  }
  for (const std::string& id : departures.applicants()) rows.AddRow(id, "", "left");
  for (const std::string& id : departures.programs()) rows.AddRow("", id, "left");
  for (const auto& [id, capacity] : ById(departures.capacities())) {
    rows.AddRow("", id, "resized", absl::StrCat(capacity));
  }
  for (const auto& [id, seats] : ById(matching.extra_seats())) {
    rows.AddRow("", id, "overfull", /*capacity=*/"", absl::StrCat(seats));
  }
  return std::move(rows).Take();
}

std::string MatchingToCsv(const v1::Matching& matching) { return ToCsv(TableOf(matching)); }

}  // namespace steadymatch::formats
