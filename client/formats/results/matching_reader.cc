// The reading half of matching_file.h.

#include <optional>
#include <string>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/decode/document.h"
#include "steadymatch/client/formats/detect/agent_columns.h"
#include "steadymatch/client/formats/detect/sheet.h"
#include "steadymatch/client/formats/files.h"
#include "steadymatch/client/formats/json/json.h"
#include "steadymatch/client/formats/market/quantities.h"
#include "steadymatch/client/formats/results/cell_guard.h"
#include "steadymatch/client/formats/results/matching_file.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::formats {
namespace {

enum class Standing { kPlaced, kUnplaced, kLeft, kResized };

std::optional<Standing> ParseStanding(std::string_view text) {
  const std::string word = FoldCase(text);
  if (word == "placed" || word == "matched" || word == "assigned") return Standing::kPlaced;
  if (word == "unplaced" || word == "unmatched" || word == "unassigned") return Standing::kUnplaced;
  if (word == "resized") return Standing::kResized;
  if (Heading::Of(word).IsOnly(kLeaveWord)) return Standing::kLeft;
  return std::nullopt;
}

// Matchings and departures share their columns. They differ in what a row without a status means.
class MatchingTable {
 public:
  MatchingTable(const Table& table, bool of_departures)
      : of_departures_(of_departures),
        sheet_(table, DecimalMark::kDetect, findings_),
        agents_(sheet_),
        status_(sheet_.Take([](const Heading& heading) { return heading.IsOnly(kStatusWord); },
                            "keep one")),
        capacity_(
            sheet_.Take([](const Heading& heading) { return heading.IsCapacity(); }, "keep one")) {}

  absl::StatusOr<v1::Matching> Read() {
    CheckHeader();
    RETURN_IF_ERROR(findings_.faults.ToStatus());
    for (const int row : sheet_.rows()) ReadRow(row);
    sheet_.Finish("");
    RETURN_IF_ERROR(findings_.faults.ToStatus());
    return std::move(matching_);
  }

 private:
  void CheckHeader() {
    const bool has_applicants = agents_.Has(Role::kApplicant);
    const bool has_programs = agents_.Has(Role::kProgram);
    const auto is_new_program = [&](int column) {
      return sheet_.heading(column).Has(kNewWord) &&
             sheet_.heading(column).IsOnly(kNewWord | kProgramWord);
    };
    if (!has_programs && !sheet_.Unused(is_new_program).empty()) {
      sheet_.AddHeaderFault(
          "this table has only the changes of a rematch; write the whole matching, "
          "without --changes-only");
    } else if (of_departures_ && !has_applicants && !has_programs) {
      sheet_.AddHeaderFault(
          R"(expected the heading "applicant" or "program" above those who leave)");
    } else if (!of_departures_ && !(has_applicants && has_programs)) {
      sheet_.AddHeaderFault(R"(expected the headings "applicant" and "program")");
    }
  }

  void ReadRow(int row) {
    const std::string applicant = UnguardId(agents_.Id(row, Role::kApplicant));
    const std::string program = UnguardId(agents_.Id(row, Role::kProgram));
    if (applicant.empty() && program.empty())
      return sheet_.AddFault(row, -1, "the row names no applicant or program");
    const bool has_capacity = capacity_ && !sheet_.cell(row, *capacity_).empty();
    std::optional<Standing> standing;
    if (status_ && !sheet_.cell(row, *status_).empty()) {
      standing = ParseStanding(sheet_.cell(row, *status_));
      if (!standing) {
        return sheet_.AddFault(
            row, *status_,
            Quoted(sheet_.cell(row, *status_)) + " is not placed, unplaced, left or resized");
      }
    } else if (applicant.empty() && has_capacity) {
      standing = Standing::kResized;
    } else if (!of_departures_) {
      if (applicant.empty())
        return sheet_.AddFault(row, -1, "no applicant is named for " + Quoted(program));
      standing = program.empty() ? Standing::kUnplaced : Standing::kPlaced;
    } else if (applicant.empty() || program.empty()) {
      standing = Standing::kLeft;
    } else {
      return sheet_.AddFault(
          row, -1,
          absl::StrCat("does ", Quoted(applicant), " leave, or ", Quoted(program),
                       " too? Give each who leaves a row of its own"));
    }
    if (applicant.empty()) return AddProgram(row, program, *standing);
    AddApplicant(row, applicant, program, *standing);
  }

  void AddApplicant(int row, const std::string& id, const std::string& program, Standing standing) {
    const auto [earlier, is_new] = applicant_rows_.try_emplace(id, sheet_.place(row, 0).row);
    if (!is_new) {
      if (of_departures_) return;  // To leave twice does no harm.
      return sheet_.AddFault(row, *agents_.column(Role::kApplicant),
                             absl::StrCat(Quoted(id), " is also in row ", earlier->second));
    }
    if (standing == Standing::kPlaced && !program.empty()) {
      v1::Assignment& pair = *matching_.add_assignments();
      pair.set_applicant(id);
      pair.set_program(program);
    } else if (standing == Standing::kUnplaced && program.empty()) {
      matching_.add_unplaced(id);
    } else if (standing == Standing::kLeft) {
      matching_.mutable_departures()->add_applicants(id);
    } else {
      sheet_.AddFault(row, *status_,
                      absl::StrCat("the status ", Quoted(sheet_.cell(row, *status_)),
                                   " does not fit an applicant ",
                                   program.empty() ? "without" : "with", " a program"));
    }
  }

  void AddProgram(int row, const std::string& id, Standing standing) {
    if (standing == Standing::kLeft) return matching_.mutable_departures()->add_programs(id);
    if (standing != Standing::kResized || !capacity_ ||
        IsPlaceholder(sheet_.cell(row, *capacity_))) {
      return sheet_.AddFault(row, -1,
                             Quoted(id) + " needs an applicant, a capacity or the status left");
    }
    const std::optional<double> capacity =
        ReadQuantity(Quantity::kCapacity, sheet_, row, *capacity_);
    auto& capacities = *matching_.mutable_departures()->mutable_capacities();
    if (capacity && !capacities.insert({id, static_cast<int>(*capacity)}).second) {
      sheet_.AddFault(row, *capacity_, Quoted(id) + " has a new capacity already");
    }
  }

  bool of_departures_;
  Findings findings_;
  Sheet sheet_;
  AgentColumns agents_;
  std::optional<int> status_;
  std::optional<int> capacity_;
  absl::flat_hash_map<std::string, int> applicant_rows_;
  v1::Matching matching_;
};

// A wrong guess of the code page gives ids that the service does not know, so it needs no warning.
absl::StatusOr<v1::Matching> ParseMatchingOrDepartures(std::string bytes, std::string_view source,
                                                       bool of_departures) {
  Account unused;
  const SheetChoice sheet{.meanings = of_departures ? kLeaveWord : 0U};
  ASSIGN_OR_RETURN(Document document,
                   DecodeDocument(std::move(bytes), std::string(source), sheet, "", unused));
  if (!document.StartsWithBrace() && (document.sheet || !HasExtension(source, ".json"))) {
    ASSIGN_OR_RETURN(const Table table, document.TakeTable());
    return MatchingTable(table, of_departures).Read();
  }
  v1::Matching matching;
  RETURN_IF_ERROR(of_departures
                      ? ParseJson(std::move(document.text), source, *matching.mutable_departures())
                      : ParseJson(std::move(document.text), source, matching));
  return matching;
}

}  // namespace

absl::StatusOr<v1::Matching> ParseMatching(std::string bytes, std::string_view source) {
  return ParseMatchingOrDepartures(std::move(bytes), source, false);
}

absl::StatusOr<v1::Departures> ParseDepartures(std::string bytes, std::string_view source) {
  ASSIGN_OR_RETURN(const v1::Matching matching,
                   ParseMatchingOrDepartures(std::move(bytes), source, true));
  return matching.departures();
}

absl::StatusOr<v1::Matching> ReadMatchingFile(const std::string& path) {
  ASSIGN_OR_RETURN(std::string bytes, ReadFile(path));
  return ParseMatching(std::move(bytes), DisplayPath(path));
}

absl::StatusOr<v1::Departures> ReadDeparturesFile(const std::string& path) {
  ASSIGN_OR_RETURN(std::string bytes, ReadFile(path));
  return ParseDepartures(std::move(bytes), DisplayPath(path));
}

}  // namespace steadymatch::formats
