#include "steadymatch/client/formats/results/leaver_column.h"

#include <algorithm>
#include <array>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/detect/capacity_columns.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// "Withdrawn?" or "Left on", but not "Reason for leaving".
bool IsAboutLeaving(const Heading& heading) {
  return heading.Has(kLeaveWord) && !heading.Has(kRemarkWord | kProbabilityWord);
}

// "End date" and "Last day".
bool HeadsLastDay(const Heading& heading) {
  return heading.Says("end ended last final exit") &&
         (heading.Has(kTimeWord) || heading.Says("day on"));
}

// Whether a yes can only mean that she leaves. Any word that is not known to be harmless may turn
// the sense, as in "Not withdrawn" and "Withdrawal cancelled".
bool AsksWhetherSheLeft(const Heading& heading) {
  return IsAboutLeaving(heading) && std::ranges::all_of(heading.words, [&](const auto& text) {
           const Heading word = Heading::Of(text);
           if (text == "no") return heading.Says("yes");
           return word.ordinal >= 0 ||
                  word.Has(kLeaveWord | kRoleWords | kStatusWord | kFillerWord) ||
                  word.Says(
                      "has have had is are was did do does will would like want wants wish wishes "
                      "i you he she they this from if tick yes y n x already since round match");
         });
}

constexpr auto kStayingWords = std::to_array<std::string_view>(
    {"accept", "acceptance", "acceptances", "accepted", "active", "attending", "confirmed",
     "deposit", "enrolled", "settled", "paid", "signed", "stays", "staying"});

// "Date accepted" and "Signed on" head a list of those who stay.
bool HeadsThoseWhoStay(const Heading& heading) {
  return !heading.Has(kLeaveWord | kRemarkWord) &&
         std::ranges::any_of(kStayingWords, [&](auto word) { return heading.Says(word); });
}

// Whether the column is mostly yes and no, or has a word such as "accepted".
bool MayTellWhoStays(const Sheet& sheet, int column) {
  int filled = 0;
  int marks = 0;
  bool only_ones = true;
  for (const int row : sheet.rows()) {
    const std::string cell = FoldCase(CleanName(sheet.cell(row, column)));
    if (cell.empty()) continue;
    if (std::ranges::count(kStayingWords, cell) > 0) return true;
    ++filled;
    if (!ParseMark(cell)) continue;
    ++marks;
    if (cell != "1") only_ones = false;  // That may be a count, such as the round.
  }
  return 2 * marks >= filled && !only_ones;
}

// Whether the column sorts the rows into a few kinds, under a heading that does not say into what.
// "Coming" and "Not coming" have this form in any language.
bool MaySortIntoReplies(const Sheet& sheet, int column) {
  const Heading& heading = sheet.heading(column);
  const bool is_harmless =
      heading.Has(kRemarkWord | kTimeWord | kLabelWords | kRoleWords | kPreferenceWords |
                  kLeaveWord | kSideWord) ||
      heading.Says(
          "class grade year group gender sex teacher supervisor round change reserve town city "
          "grund klasse motif raison motivo reden vorname nachname");
  const bool is_reply = heading.Says("response reply answer decision rsvp outcome antwort");
  if (is_harmless && (!is_reply || heading.Has(kRemarkWord | kTimeWord | kLabelWords)))
    return false;
  const std::vector<std::string_view> cells = sheet.Sample(column);
  std::set<std::string> kinds;
  for (const std::string_view text : cells) {
    if (text.find_first_of("0123456789@") != std::string_view::npos) return false;
    kinds.insert(FoldCase(text));
  }
  return kinds.size() == 2 ||
         (kinds.size() > 2 &&
          (is_reply || (kinds.size() <= 4 && cells.size() >= 2 * kinds.size())));
}

}  // namespace

std::optional<int> TakeLeaverColumn(Sheet& sheet, const AgentColumns& agents,
                                    const MarkColumn& settled) {
  const std::vector<int> columns = sheet.Unused([&](int column) {
    const Heading& heading = sheet.heading(column);
    if (!AsksWhetherSheLeft(heading)) return false;
    if (sheet.BlankCount(column) == std::ssize(sheet.rows())) return settled.column().has_value();
    return HasMarks(sheet, agents, column) ||
           (!agents.Has(Role::kApplicant) && heading.IsOnly(kLeaveWord));
  });
  if (columns.empty()) return std::nullopt;
  sheet.Use(columns[0]);
  return columns[0];
}

void RefuseColumnsThatMayTellWhoStays(Sheet& sheet, const AgentColumns& agents,
                                      const MarkColumn& left) {
  const std::vector<int> unused = sheet.Unused();
  for (const int column : unused) {
    const Heading& heading = sheet.heading(column);
    if (IsAboutLeaving(heading) && !AsksWhetherSheLeft(heading) && !sheet.Sample(column).empty() &&
        HasMarks(sheet, agents, column)) {
      return sheet.AddHeaderFault(
          absl::StrCat("does a yes under ", sheet.Label(column),
                       R"( leave or stay? Keep one column of yes and no, and head it "left")"));
    }
  }
  if (left.has_marks()) return;
  for (const int column : unused) {
    if (sheet.title(column) == "waiting_at") {
      return sheet.AddHeaderFault("this table has waiting lists, not departures");
    }
    const bool is_partly_ticked =
        (IsAboutLeaving(sheet.heading(column)) || HeadsLastDay(sheet.heading(column))) &&
        sheet.BlankCount(column) > 0;
    if (!is_partly_ticked && !HeadsThoseWhoStay(sheet.heading(column)) &&
        !MayTellWhoStays(sheet, column) && !MaySortIntoReplies(sheet, column)) {
      continue;
    }
    sheet.AddHeaderFault(absl::StrCat(
        "do all rows leave, whatever stands under ", sheet.Label(column),
        R"(? If so, remove that column; if not, give a column "left" or "settled" of yes and no)"));
  }
}

void RefuseSeatsOfProgramThatLeaves(Sheet& sheet, int row, const std::string& program) {
  for (const int column : sheet.Unused()) {
    if (!IsDigits(CleanName(sheet.cell(row, column))) ||
        CountsSomethingElse(sheet.heading(column)) || sheet.heading(column).Says("round")) {
      continue;
    }
    return sheet.AddFault(
        row, column,
        absl::StrCat(
            "does ", Quoted(program),
            R"( leave, or is this its new capacity? Head the column "capacity", or remove it)"));
  }
}

void RefuseColumnsThatTellWhoLeft(Sheet& sheet) {
  for (const int column : sheet.Unused()) {
    const auto says_yes = [](std::string_view text) { return ParseMark(text).value_or(true); };
    if (!IsAboutLeaving(sheet.heading(column)) || sheet.heading(column).Has(kPercentWord) ||
        sheet.heading(column).Says("rate risk") || std::ranges::none_of(sheet.rows(), [&](int row) {
          return !IsPlaceholder(sheet.cell(row, column)) && says_yes(sheet.cell(row, column));
        })) {
      continue;
    }
    sheet.AddHeaderFault(
        absl::StrCat("a matching cannot say under ", sheet.Label(column),
                     " who has left; give them as --departures, or with the status left"));
  }
}

bool ListsIds(const Sheet& sheet, const MarkColumn& list) {
  return list.column() && !MayTellWhoStays(sheet, *list.column());
}

}  // namespace steadymatch::formats
