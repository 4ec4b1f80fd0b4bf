#include "steadymatch/tests/formats/forms.h"

#include <unicode/unistr.h>
#include <zip.h>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "steadymatch/client/formats/text/place.h"

namespace steadymatch::formats {

std::string ToCsv(const Grid& grid, char delimiter, const std::string& line_end) {
  std::string text;
  for (const std::vector<std::string>& row : grid) {
    text += absl::StrJoin(
        row, std::string(1, delimiter), [&](std::string* out, const std::string& cell) {
          const bool is_plain = cell.find_first_of({delimiter, '"', '\n'}) == std::string::npos;
          *out += is_plain ? cell : "\"" + absl::StrReplaceAll(cell, {{"\"", "\"\""}}) + "\"";
        });
    text += line_end;
  }
  return text;
}

std::string Encode(const std::string& text, const char* encoding) {
  const icu::UnicodeString unicode = icu::UnicodeString::fromUTF8(text);
  std::string bytes(4 * text.size(), '\0');
  bytes.resize(unicode.extract(0, unicode.length(), bytes.data(), bytes.size(), encoding));
  return bytes;
}

std::string Zip(const std::map<std::string, std::string>& parts) {
  zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  for (const auto& [name, content] : parts) {
    zip_file_add(archive, name.c_str(),
                 zip_source_buffer(archive, content.data(), content.size(), 0), 0);
  }
  zip_close(archive);
  zip_stat_t info{};
  zip_source_stat(buffer, &info);
  std::string bytes(info.size, '\0');
  zip_source_open(buffer);
  zip_source_read(buffer, bytes.data(), bytes.size());
  zip_source_free(buffer);
  return bytes;
}

std::string SheetXml(const Grid& grid) {
  std::string xml;
  for (int row = 0; row < std::ssize(grid); ++row) {
    absl::StrAppend(&xml, "<row r='", row + 1, "'>");
    for (int column = 0; column < std::ssize(grid[row]); ++column) {
      const std::string text =
          absl::StrReplaceAll(grid[row][column], {{"&", "&amp;"}, {"<", "&lt;"}});
      if (text.empty()) continue;
      double number = 0;
      const bool is_number = absl::SimpleAtod(text, &number) && absl::StrCat(number) == text;
      absl::StrAppend(&xml, "<c r='", ColumnLetters(column + 1), row + 1,
                      is_number ? "'><v>" + text + "</v></c>"
                                : "' t='inlineStr'><is><t>" + text + "</t></is></c>");
    }
    xml += "</row>";
  }
  return xml;
}

std::string ToXlsx(const std::vector<TestSheet>& sheets, const std::string& strings,
                   const std::string& settings) {
  std::map<std::string, std::string> parts;
  std::string tabs;
  std::string relations =
      "<Relationship Id='s' Type='x/sharedStrings' Target='sharedStrings.xml'/>"
      "<Relationship Id='t' Type='x/styles' Target='/xl/styles.xml'/>";
  for (size_t i = 0; i < sheets.size(); ++i) {
    absl::StrAppend(&tabs, "<sheet name='", sheets[i].name, "' r:id='r", i,
                    sheets[i].hidden ? "' state='hidden'/>" : "'/>");
    absl::StrAppend(&relations, "<Relationship Id='r", i, "' Type='x/worksheet' Target='s", i,
                    ".xml'/>");
    parts[absl::StrCat("xl/s", i, ".xml")] =
        "<worksheet><sheetData>" + sheets[i].xml + "</sheetData></worksheet>";
  }
  parts["xl/workbook.xml"] = "<workbook><sheets>" + tabs + "</sheets>" + settings + "</workbook>";
  parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relations + "</Relationships>";
  parts["xl/sharedStrings.xml"] = "<sst>" + strings + "</sst>";
  parts["xl/styles.xml"] =
      "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='000'/></numFmts>"
      "<cellXfs><xf numFmtId='0'/><xf numFmtId='164'/><xf numFmtId='9'/></cellXfs></styleSheet>";
  return Zip(parts);
}

}  // namespace steadymatch::formats
