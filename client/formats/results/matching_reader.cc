// The reading half of matching_file.h.

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/decode/document.h"
#include "steadymatch/client/formats/files.h"
#include "steadymatch/client/formats/json/json.h"
#include "steadymatch/client/formats/lists/quantities.h"
#include "steadymatch/client/formats/results/cell_guard.h"
#include "steadymatch/client/formats/results/leaver_column.h"
#include "steadymatch/client/formats/results/matching_file.h"
#include "steadymatch/client/formats/sheet/agent_columns.h"
#include "steadymatch/client/formats/sheet/sheet.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::formats {
namespace {

enum class Standing { kPlaced, kUnplaced, kLeft, kResized, kOverfull, kSettled };

std::optional<Standing> ParseStanding(std::string_view text) {
  const std::string word = FoldCase(text);
  if (word == "placed" || word == "matched" || word == "assigned") return Standing::kPlaced;
  if (word == "unplaced" || word == "unmatched" || word == "unassigned") return Standing::kUnplaced;
  if (word == "resized") return Standing::kResized;
  if (word == "overfull") return Standing::kOverfull;
  if (word == "settled") return Standing::kSettled;
  if (Heading::Of(word).IsOnly(kLeaveWord)) return Standing::kLeft;
  return std::nullopt;
}

// "Additional seats" and "Free places" are not the new capacity.
bool HeadsPartOfCapacity(const Heading& heading) {
  return heading.Says(
      "additional add added more plus increase gained lost fewer less minus cut removed reduction "
      "decrease change difference delta free vacant empty open spare unfilled "
      "remaining left old previous");
}

Sheet WithoutCarriedColumns(Sheet sheet) {
  for (const int column : sheet.Unused()) {
    if (sheet.title(column).ends_with(kCarriedSuffix)) sheet.SetAside(column);
  }
  return sheet;
}

// Matchings and departures share their columns. They differ in what a row without a status means.
class MatchingTable {
 public:
  MatchingTable(const Table& table, bool of_departures)
      : of_departures_(of_departures),
        sheet_(WithoutCarriedColumns(Sheet(table, DecimalMark::kDetect, findings_))),
        agents_(sheet_),
        settled_(sheet_, agents_, sheet_.Take(std::mem_fn(&Heading::IsSettled))),
        left_(sheet_, agents_,
              of_departures ? TakeLeaverColumn(sheet_, agents_, settled_) : std::nullopt),
        extra_seats_(sheet_.Take(std::mem_fn(&Heading::IsExtraSeats))),
        status_(sheet_.Take([](const Heading& heading) { return heading.IsOnly(kStatusWord); })),
        capacity_(sheet_.Take([](const Heading& heading) { return heading.IsCapacity(); })) {}

  absl::StatusOr<v1::Matching> Read(FileDetails& details) {
    CheckHeader();
    CheckMeaningsOfColumns();
    RETURN_IF_ERROR(findings_.faults.ToStatus());
    details.origins.source = sheet_.source();
    marks_leavers_by_status_ =
        status_ && std::ranges::any_of(sheet_.rows(), [&](int row) {
          return HasCell(row, status_) &&
                 ParseStanding(sheet_.cell(row, *status_)) == Standing::kLeft;
        });
    for (const int row : sheet_.rows()) {
      ReadRow(row);
      NoteOrigins(row, details.origins);
    }
    sheet_.Finish("");
    RETURN_IF_ERROR(findings_.faults.ToStatus());
    details.ignored_columns = sheet_.Labels(sheet_.Unused());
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
    } else if (of_departures_ && !has_applicants && !has_programs && !ListsIds(sheet_, settled_) &&
               !ListsIds(sheet_, left_)) {
      sheet_.AddHeaderFault(
          R"(expected the heading "applicant" or "program" above the ids of those who leave)");
    } else if (!of_departures_ && !(has_applicants && has_programs)) {
      sheet_.AddHeaderFault(R"(expected the headings "applicant" and "program")");
    } else if (of_departures_) {
      RefuseColumnsThatMayTellWhoStays(sheet_, agents_, left_);
    } else {
      RefuseColumnsThatTellWhoLeft(sheet_);
    }
  }

  void CheckMeaningsOfColumns() {
    const auto resizes = [&](int row) {
      return HasCell(row, capacity_) && agents_.Id(row, Role::kApplicant).empty();
    };
    if (std::ranges::any_of(sheet_.rows(), resizes) &&
        HeadsPartOfCapacity(sheet_.heading(*capacity_))) {
      sheet_.AddHeaderFault(absl::StrCat(
          sheet_.Label(*capacity_), R"( may not be all the seats; give those under "capacity")"));
    }
    if (const std::optional<int> column = settled_.column();
        column && !settled_.has_marks() &&
        (sheet_.heading(*column).Has(kTimeWord) || sheet_.heading(*column).words.back() == "on")) {
      sheet_.AddHeaderFault("give yes or no under " + sheet_.Label(*column) + ", not dates");
    }
  }

  // Whatever the matching has gained comes from this row.
  void NoteOrigins(int row, Origins& origins) {
    const int number = sheet_.place(row, 0).row;
    const v1::Departures& departures = matching_.departures();
    const std::array<std::pair<const char*, int>, 4> lists = {
        {{"assignments", matching_.assignments_size()},
         {"departures.applicants", departures.applicants_size()},
         {"departures.programs", departures.programs_size()},
         {"departures.settled", departures.settled_size()}}};
    for (size_t i = 0; i < lists.size(); ++i) {
      for (; noted_[i] < lists[i].second; ++noted_[i]) {
        origins.rows[absl::StrCat(lists[i].first, "[", noted_[i], "]")] = number;
      }
    }
    const std::string key = "[" + Quoted(UnguardId(agents_.Id(row, Role::kProgram))) + "]";
    if (HasCell(row, capacity_)) origins.rows.try_emplace("departures.capacities" + key, number);
    if (HasCell(row, extra_seats_)) origins.rows.try_emplace("extra_seats" + key, number);
  }

  void ReadRow(int row) {
    const std::string applicant = UnguardId(agents_.Id(row, Role::kApplicant));
    const std::string program = UnguardId(agents_.Id(row, Role::kProgram));
    const bool has_listed = ReadIdLists(row, applicant);
    if (applicant.empty() && program.empty()) {
      if (!has_listed) sheet_.AddFault(row, -1, "the row names no applicant or program");
      return;
    }
    const bool is_settled =
        settled_.Mark(row).value_or(!applicant.empty() && applicant == settled_.Id(row));
    if (is_settled && applicant.empty()) {
      return sheet_.AddFault(row, *settled_.column(), "only an applicant can be settled");
    }
    if (is_settled) matching_.mutable_departures()->add_settled(applicant);
    const bool stays = left_.has_marks() ? !left_.Mark(row).value_or(false) : is_settled;
    const bool is_resized = applicant.empty() && HasCell(row, capacity_);
    if (of_departures_ && stays && !is_resized && !HasCell(row, status_)) return;

    const std::optional<Standing> standing = StandingOf(row, applicant, program);
    if (!standing) return;
    if (applicant.empty()) return AddProgram(row, program, *standing);
    AddApplicant(row, applicant, program, *standing);
  }

  // Returns whether the row adds to a column that is a list of its own.
  bool ReadIdLists(int row, const std::string& applicant) {
    const std::string settled = settled_.Id(row);
    const std::string leaver = left_.Id(row);
    if (!settled.empty() && settled != applicant)
      matching_.mutable_departures()->add_settled(settled);
    if (!leaver.empty()) matching_.mutable_departures()->add_applicants(leaver);
    return !settled.empty() || !leaver.empty();
  }

  bool HasCell(int row, std::optional<int> column) const {
    return column && !sheet_.cell(row, *column).empty();
  }

  // None after a fault.
  std::optional<Standing> StandingOf(int row, const std::string& applicant,
                                     const std::string& program) {
    const auto refuse = [&](int column, const std::string& description) {
      sheet_.AddFault(row, column, description);
      return std::nullopt;
    };
    if (HasCell(row, status_)) {
      const std::string_view status = sheet_.cell(row, *status_);
      if (const std::optional<Standing> standing = ParseStanding(status)) return standing;
      return refuse(
          *status_,
          Quoted(status) + " is not placed, unplaced, left, resized, overfull or settled" +
              (of_departures_
                   ? R"(; to tick a roster, replace this column by one "left" of yes and no)"
                   : ""));
    }
    if (left_.Mark(row).value_or(false)) return Standing::kLeft;
    if (applicant.empty() && HasCell(row, capacity_)) return Standing::kResized;
    if (!of_departures_) {
      if (!applicant.empty()) return program.empty() ? Standing::kUnplaced : Standing::kPlaced;
      if (HasCell(row, extra_seats_)) return Standing::kOverfull;
      return refuse(-1, "no applicant is named for " + Quoted(program));
    }
    if (HasCell(row, extra_seats_)) {
      return refuse(*extra_seats_,
                    "extra seats belong to a matching; give the new capacity instead");
    }
    if (settled_.Mark(row).has_value() && !applicant.empty()) {
      return refuse(
          *settled_.column(),
          absl::StrCat("does ", Quoted(applicant),
                       R"( leave, or only stay unsettled? Add a column "left" of yes or no)"));
    }
    if (marks_leavers_by_status_) {
      return refuse(
          *status_,
          absl::StrCat("does ", Quoted(applicant.empty() ? program : applicant),
                       " leave? Other rows say so here; give this one a status, or remove it"));
    }
    if (applicant.empty()) RefuseSeatsOfProgramThatLeaves(sheet_, row, program);
    if (applicant.empty() || program.empty()) return Standing::kLeft;
    return refuse(-1, absl::StrCat("does ", Quoted(applicant), " leave, or ", Quoted(program),
                                   " too? Give each who leaves a row of its own, or remove the "
                                   "column of programs if it only shows places"));
  }

  void AddApplicant(int row, const std::string& id, const std::string& program, Standing standing) {
    if (standing == Standing::kSettled) {
      matching_.mutable_departures()->add_settled(id);
      standing = program.empty() ? Standing::kUnplaced : Standing::kPlaced;
    }
    const auto [earlier, is_new] = applicant_rows_.try_emplace(id, sheet_.place(row, 0).row);
    // Among departures, one who has settled may leave in a later row, and to leave twice does no
    // harm.
    if (!is_new && !of_departures_) {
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
    const bool is_overfull = standing == Standing::kOverfull;
    const std::optional<int> column = is_overfull ? extra_seats_ : capacity_;
    if ((standing != Standing::kResized && !is_overfull) || !column ||
        IsPlaceholder(sheet_.cell(row, *column))) {
      return sheet_.AddFault(
          row, -1,
          Quoted(id) + (is_overfull ? " needs its extra_seats"
                                    : " needs an applicant, a capacity or the status left"));
    }
    if (!is_overfull && sheet_.cell(row, *column).starts_with('+')) {
      return sheet_.AddFault(row, *column, "give the new capacity, not the change");
    }
    const std::optional<double> seats = ReadQuantity(Quantity::kCapacity, sheet_, row, *column);
    auto& by_program = is_overfull ? *matching_.mutable_extra_seats()
                                   : *matching_.mutable_departures()->mutable_capacities();
    if (seats && !by_program.insert({id, static_cast<int>(*seats)}).second) {
      sheet_.AddFault(
          row, *column,
          Quoted(id) + (is_overfull ? " has extra seats already" : " has a new capacity already"));
    }
  }

  bool of_departures_;
  Findings findings_;
  Sheet sheet_;
  AgentColumns agents_;
  MarkColumn settled_;
  MarkColumn left_;
  std::optional<int> extra_seats_;
  std::optional<int> status_;
  std::optional<int> capacity_;
  bool marks_leavers_by_status_ = false;
  absl::flat_hash_map<std::string, int> applicant_rows_;
  v1::Matching matching_;
  std::array<int, 4> noted_{};  // How much of each list NoteOrigins() has seen.
};

// A wrong guess of the code page gives ids that the service does not know, so it needs no warning.
absl::StatusOr<v1::Matching> ParseMatchingOrDepartures(std::string bytes, std::string_view source,
                                                       bool of_departures, FileDetails* details) {
  Account unused;
  FileDetails unwanted;
  if (details == nullptr) details = &unwanted;
  details->origins.source = {std::string(source)};
  const SheetChoice sheet{.meanings = of_departures ? kLeaveWord : 0U};
  ASSIGN_OR_RETURN(Document document,
                   DecodeDocument(std::move(bytes), std::string(source), sheet, "", unused));
  if (!document.StartsWithBrace() && (document.sheet || !HasExtension(source, ".json"))) {
    ASSIGN_OR_RETURN(const Table table, document.TakeTable());
    return MatchingTable(table, of_departures).Read(*details);
  }
  v1::Matching matching;
  RETURN_IF_ERROR(of_departures
                      ? ParseJson(std::move(document.text), source, *matching.mutable_departures())
                      : ParseJson(std::move(document.text), source, matching));
  return matching;
}

}  // namespace

absl::StatusOr<v1::Matching> ParseMatching(std::string bytes, std::string_view source,
                                           FileDetails* details) {
  return ParseMatchingOrDepartures(std::move(bytes), source, false, details);
}

absl::StatusOr<v1::Departures> ParseDepartures(std::string bytes, std::string_view source,
                                               FileDetails* details) {
  ASSIGN_OR_RETURN(const v1::Matching matching,
                   ParseMatchingOrDepartures(std::move(bytes), source, true, details));
  return matching.departures();
}

absl::StatusOr<v1::Matching> ReadMatchingFile(const std::string& path, FileDetails* details) {
  ASSIGN_OR_RETURN(std::string bytes, ReadFile(path));
  return ParseMatching(std::move(bytes), DisplayPath(path), details);
}

absl::StatusOr<v1::Departures> ReadDeparturesFile(const std::string& path, FileDetails* details) {
  ASSIGN_OR_RETURN(std::string bytes, ReadFile(path));
  return ParseDepartures(std::move(bytes), DisplayPath(path), details);
}

}  // namespace steadymatch::formats
