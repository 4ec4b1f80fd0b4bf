// The writing half of matching_file.h.

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "steadymatch/client/formats/files.h"
#include "steadymatch/client/formats/json/json.h"
#include "steadymatch/client/formats/results/cell_guard.h"
#include "steadymatch/client/formats/results/matching_file.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::formats {
namespace {

// Each optional column is there only if some row needs it.
class MatchingCsv {
 public:
  explicit MatchingCsv(const v1::Matching& matching)
      : has_capacities_(!matching.departures().capacities().empty()),
        has_extra_seats_(!matching.extra_seats().empty()),
        has_changes_(matching.partial() || !matching.changes().empty()),
        settled_(matching.departures().settled().begin(), matching.departures().settled().end()) {
    for (const v1::Change& change : matching.changes()) changes_[change.applicant()] = &change;
    text_ = absl::StrCat(
        kByteOrderMark, "applicant,", matching.partial() ? "new_program" : "program", ",status",
        has_capacities_ ? ",capacity" : "", has_extra_seats_ ? ",extra_seats" : "",
        settled_.empty() ? "" : ",settled", has_changes_ ? ",previous_program,change" : "", "\r\n");
  }

  void AddRow(std::string_view applicant, std::string_view program, const char* status,
              const std::string& capacity = "", const std::string& extra_seats = "") {
    absl::StrAppend(&text_, IdCell(applicant), ",", IdCell(program), ",", status);
    if (has_capacities_) absl::StrAppend(&text_, ",", capacity);
    if (has_extra_seats_) absl::StrAppend(&text_, ",", extra_seats);
    if (!settled_.empty()) text_ += settled_.contains(applicant) ? ",yes" : ",";
    if (const auto found = changes_.find(applicant); found != changes_.end()) {
      const v1::Change& change = *found->second;
      absl::StrAppend(&text_, ",", IdCell(change.from_program()), ",",
                      absl::AsciiStrToLower(
                          absl::StripPrefix(v1::ChangeKind_Name(change.kind()), "CHANGE_KIND_")));
    } else if (has_changes_) {
      absl::StrAppend(&text_, ",", applicant.empty() ? "" : IdCell(program), ",");
    }
    text_ += "\r\n";
  }

  const std::string& text() const { return text_; }

 private:
  bool has_capacities_;
  bool has_extra_seats_;
  bool has_changes_;
  absl::flat_hash_set<std::string_view> settled_;
  absl::flat_hash_map<std::string_view, const v1::Change*> changes_;
  std::string text_;
};

std::map<std::string, int> ById(const google::protobuf::Map<std::string, int32_t>& seats) {
  return {seats.begin(), seats.end()};
}

}  // namespace

std::string MatchingToCsv(const v1::Matching& matching) {
  MatchingCsv csv(matching);
  for (const v1::Assignment& pair : matching.assignments())
    csv.AddRow(pair.applicant(), pair.program(), "placed");
  for (const std::string& id : matching.unplaced()) csv.AddRow(id, "", "unplaced");
  const v1::Departures& departures = matching.departures();
  if (matching.partial()) {
    const absl::flat_hash_set<std::string_view> leavers(departures.applicants().begin(),
                                                        departures.applicants().end());
    for (const v1::Change& change : matching.changes()) {
      if (leavers.contains(change.applicant())) continue;
      const char* stays = change.to_program().empty() ? "unplaced" : "placed";
      csv.AddRow(change.applicant(), change.to_program(),
                 change.kind() == v1::CHANGE_KIND_LEFT ? "left" : stays);
    }
  }
  for (const std::string& id : departures.applicants()) csv.AddRow(id, "", "left");
  for (const std::string& id : departures.programs()) csv.AddRow("", id, "left");
  for (const auto& [id, capacity] : ById(departures.capacities())) {
    csv.AddRow("", id, "resized", absl::StrCat(capacity));
  }
  for (const auto& [id, seats] : ById(matching.extra_seats())) {
    csv.AddRow("", id, "overfull", /*capacity=*/"", absl::StrCat(seats));
  }
  return csv.text();
}

absl::Status CheckMatchingPath(std::string_view path) {
  if (path == "-" || HasExtension(path, ".csv") || HasExtension(path, ".json"))
    return absl::OkStatus();
  return InvalidField(DisplayPath(path),
                      "the name must end in .csv or .json, which sets the format");
}

absl::Status WriteMatchingFile(const std::string& path, const v1::Matching& matching) {
  RETURN_IF_ERROR(CheckMatchingPath(path));
  return WriteFileAtomically(
      path, HasExtension(path, ".json") ? ToJson(matching) : MatchingToCsv(matching));
}

}  // namespace steadymatch::formats
