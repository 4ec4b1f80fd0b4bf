#include "steadymatch/client/formats/decode/xlsx.h"

#include <simdjson.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "steadymatch/client/formats/decode/number_format.h"
#include "steadymatch/client/formats/decode/zip_archive.h"
#include "steadymatch/client/formats/text/heading.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::formats {
namespace {

constexpr int kMaxSheetColumns = 16'384;

// Writers differ in their namespace prefixes.
bool HasLocalName(std::string_view name, std::string_view local) {
  return name.substr(name.find(':') + 1) == local;
}

pugi::xml_node Child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return HasLocalName(node.name(), name); });
}

// "_x000D_" stands for a control character, which XML cannot hold, and "_x005F_" for "_".
std::string UnescapeControls(std::string text) {
  constexpr size_t kLength = std::size("_x000D_") - 1;
  for (size_t at = text.find("_x00"); at != std::string::npos && at + kLength <= text.size();
       at = text.find("_x00", at + 1)) {
    unsigned code = 0;
    const char* const last = &text[at + kLength - 1];
    const bool is_escape = std::from_chars(&text[at + 2], last, code, 16).ptr == last;
    if (is_escape && *last == '_' && code > 0 && code < 0x80) {
      text.replace(at, kLength, 1, static_cast<char>(code));
    }
  }
  return text;
}

// The text of a string item, whole or in formatted runs.
std::string RichText(pugi::xml_node item) {
  std::string text = Child(item, "t").text().get();
  for (const pugi::xml_node run : item) {
    if (HasLocalName(run.name(), "r")) text += Child(run, "t").text().get();
  }
  return UnescapeControls(std::move(text));
}

// The column of a reference such as "AB12", from 1; 0 if it has none.
int ColumnOfReference(std::string_view reference) {
  int column = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (!absl::ascii_isupper(letter)) break;
    column = 26 * column + (letter - 'A' + 1);
  }
  return column;
}

// Calls `visit(cell, column)` for a row's cells, with columns from 1, until it returns false.
template <typename Visit>
bool ForEachCell(pugi::xml_node row, Visit visit) {
  int column = 0;
  for (const pugi::xml_node cell : row) {
    if (!HasLocalName(cell.name(), "c")) continue;
    const int stated = ColumnOfReference(cell.attribute("r").value());
    column = stated > 0 ? stated : column + 1;
    if (!visit(cell, column)) return false;
  }
  return true;
}

// The columns in which some formula has a saved value other than 0.
std::set<int> ColumnsWithResults(pugi::xml_node rows) {
  std::set<int> columns;
  for (const pugi::xml_node row : rows) {
    ForEachCell(row, [&](pugi::xml_node cell, int column) {
      const std::string_view value = Child(cell, "v").text().get();
      if (!Child(cell, "f").empty() && !value.empty() && value != "0") columns.insert(column);
      return true;
    });
  }
  return columns;
}

class Workbook {
 public:
  struct Tab {
    std::string name;
    std::string part;
    bool hidden = false;
  };

  Workbook(std::string_view bytes, const std::string& source)
      : archive_(bytes, source), source_(source) {}

  absl::Status Open() {
    if (!archive_.is_open()) return InvalidField(source_, "the workbook is damaged or cut short");
    if (!archive_.Has("xl/workbook.xml")) {
      return InvalidField(source_, "this archive is not an xlsx workbook; save it as xlsx or CSV");
    }
    XmlPart relations;
    RETURN_IF_ERROR(archive_.Read("xl/_rels/workbook.xml.rels", relations));
    std::map<std::string, std::string> sheet_parts;
    for (const pugi::xml_node relation : relations.document.document_element()) {
      const std::string_view type = relation.attribute("Type").value();
      const std::string part = (std::filesystem::path("/xl") / relation.attribute("Target").value())
                                   .lexically_normal()
                                   .relative_path();
      if (type.ends_with("/worksheet")) sheet_parts[relation.attribute("Id").value()] = part;
      if (type.ends_with("/sharedStrings")) RETURN_IF_ERROR(ReadStrings(part));
      if (type.ends_with("/styles")) RETURN_IF_ERROR(ReadStyles(part));
    }
    XmlPart book;
    RETURN_IF_ERROR(archive_.Read("xl/workbook.xml", book));
    awaits_calculation_ =
        Child(book.document.document_element(), "calcPr").attribute("fullCalcOnLoad").as_bool();
    for (const pugi::xml_node sheet : Child(book.document.document_element(), "sheets")) {
      const pugi::xml_attribute id = sheet.find_attribute(
          [](pugi::xml_attribute attribute) { return HasLocalName(attribute.name(), "id"); });
      const auto part = sheet_parts.find(id.value());
      if (part == sheet_parts.end()) continue;  // A chart.
      const std::string_view state = sheet.attribute("state").as_string("visible");
      tabs_.push_back({sheet.attribute("name").value(), part->second, state != "visible"});
    }
    return absl::OkStatus();
  }

  const std::vector<Tab>& tabs() const { return tabs_; }

  absl::StatusOr<Table> Read(const Tab& tab) {
    XmlPart sheet;
    RETURN_IF_ERROR(archive_.Read(tab.part, sheet));
    Table table;
    table.source.name = tabs_.size() > 1 ? source_ + ", sheet " + Quoted(tab.name) : source_;
    const pugi::xml_node rows = Child(sheet.document.document_element(), "sheetData");
    const std::set<int> calculated =
        awaits_calculation_ ? ColumnsWithResults(rows) : std::set<int>();
    Place place;
    for (const pugi::xml_node row : rows) {
      place = {std::clamp(row.attribute("r").as_int(place.row + 1), 1, 1 << 30), 0};
      const bool is_sound = ForEachCell(row, [&](pugi::xml_node cell, int column) {
        const int gap = column - std::exchange(place.column, column) - 1;
        if (gap < 0 || column > kMaxSheetColumns) return false;
        for (int i = 0; i < gap; ++i) table.AddCell("");
        if (FormatOf(cell).is_date()) table.date_columns.insert(column - 1);
        return AddCell(cell, awaits_calculation_ && !calculated.contains(column), table) &&
               table.byte_count() <= kMaxUnpackedSize;
      });
      // Shared strings and empty cells can make a table far larger than its XML.
      if (table.byte_count() > kMaxUnpackedSize) {
        return InvalidField(table.source.name, "the sheet is too large; save it as CSV");
      }
      if (!is_sound) {
        return InvalidField(table.source.At(place),
                            "the cell is damaged; open the workbook and save it again");
      }
      table.EndRow(place.row);
    }
    return table;
  }

 private:
  absl::Status ReadStrings(const std::string& name) {
    XmlPart part;
    RETURN_IF_ERROR(archive_.Read(name, part));
    for (const pugi::xml_node item : part.document.document_element())
      strings_.push_back(RichText(item));
    return absl::OkStatus();
  }

  absl::Status ReadStyles(const std::string& name) {
    XmlPart part;
    RETURN_IF_ERROR(archive_.Read(name, part));
    std::map<int, std::string_view> codes;
    for (const pugi::xml_node format : Child(part.document.document_element(), "numFmts")) {
      codes[format.attribute("numFmtId").as_int()] = format.attribute("formatCode").value();
    }
    for (const pugi::xml_node style : Child(part.document.document_element(), "cellXfs")) {
      const int id = style.attribute("numFmtId").as_int();
      formats_.emplace_back(codes.contains(id) ? codes[id] : NumberFormat::BuiltIn(id));
    }
    return absl::OkStatus();
  }

  NumberFormat FormatOf(pugi::xml_node cell) const {
    const size_t index = cell.attribute("s").as_uint();
    return index < formats_.size() ? formats_[index] : NumberFormat();
  }

  // False if the cell is damaged.
  bool AddCell(pugi::xml_node cell, bool in_uncalculated_column, Table& table) const {
    const std::optional<std::string> text = CellText(cell);
    if (!text || !simdjson::validate_utf8(*text)) return false;
    const std::string_view type = cell.attribute("t").value();
    const bool lacks_value = text->empty() && type != "str";
    if (!Child(cell, "f").empty() && (lacks_value || in_uncalculated_column)) {
      table.AddFlawedCell(
          "the formula was never calculated; open the workbook, recalculate it and save it");
    } else if (type == "e") {
      table.AddFlawedCell(DescribeErrorCell(*text));
    } else {
      table.AddCell(*text);
    }
    return true;
  }

  std::optional<std::string> CellText(pugi::xml_node cell) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    if (type == "inlineStr") return RichText(Child(cell, "is"));
    std::string value = Child(cell, "v").text().get();
    if (value.empty()) return value;
    if (type == "s") {
      size_t index = 0;
      if (!absl::SimpleAtoi(value, &index) || index >= strings_.size()) return std::nullopt;
      return strings_[index];
    }
    if (type == "b") return value == "0" ? "FALSE" : "TRUE";
    double number = 0;
    if (type != "n" || !absl::SimpleAtod(value, &number)) return value;
    return FormatOf(cell).Show(value, number);
  }

  ZipArchive archive_;
  std::string source_;
  std::vector<Tab> tabs_;
  std::vector<std::string> strings_;
  std::vector<NumberFormat> formats_;
  // Scripts that write formulas save 0 as their values, and ask the spreadsheet to calculate them.
  bool awaits_calculation_ = false;
};

// The sheets that may be meant, the likeliest first.
std::vector<Workbook::Tab> CandidateTabs(std::vector<Workbook::Tab> tabs,
                                         const SheetChoice& choice) {
  std::erase_if(tabs, [&](const Workbook::Tab& tab) {
    return choice.name.empty() ? tab.hidden
                               : FoldCase(CleanName(tab.name)) != FoldCase(CleanName(choice.name));
  });
  const auto fitting = std::ranges::find_if(tabs, [&](const Workbook::Tab& tab) {
    const Heading heading = Heading::Of(tab.name);
    // "Project choices of students" is not the students' sheet by its last word.
    const uint32_t role = heading.role == Role::kApplicant ? kApplicantWord : kProgramWord;
    return (heading.meanings & (~kRoleWords | role) & choice.meanings) != 0;
  });
  if (fitting != tabs.end()) return {*fitting};
  return tabs;
}

// A cover sheet has a few lines of text and no columns.
bool HasColumns(const Table& table) {
  int wide_rows = 0;
  for (int row = 0; row < table.row_count() && wide_rows < 2; ++row)
    wide_rows += table.FilledCount(row) > 1;
  return wide_rows == 2;
}

}  // namespace

absl::StatusOr<Table> ParseXlsx(std::string_view bytes, const std::string& source,
                                const SheetChoice& choice) {
  Workbook workbook(bytes, source);
  RETURN_IF_ERROR(workbook.Open());
  std::vector<std::string> names;
  for (const Workbook::Tab& tab : workbook.tabs()) names.push_back(Quoted(tab.name));

  std::optional<Table> chosen;
  for (const Workbook::Tab& tab : CandidateTabs(workbook.tabs(), choice)) {
    ASSIGN_OR_RETURN(Table table, workbook.Read(tab));
    const bool has_columns = HasColumns(table);
    if (has_columns || !chosen || chosen->row_count() == 0) chosen = std::move(table);
    if (has_columns) break;
  }
  if (!chosen) {
    const std::string wanted =
        choice.name.empty() ? "visible sheet" : "sheet " + Quoted(choice.name);
    return InvalidField(source, "there is no " + wanted + "; the sheets are " + Abridged(names));
  }
  chosen->form = "xlsx";
  if (choice.name.empty() && names.size() > 1) {
    chosen->form += " with the sheets " + Abridged(names) + ", of which FILE#SHEET selects one";
  }
  return *std::move(chosen);
}

}  // namespace steadymatch::formats
