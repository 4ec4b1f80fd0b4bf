#include "steadymatch/client/formats/decode/document.h"

#include <utility>

#include "steadymatch/client/formats/decode/csv.h"
#include "steadymatch/client/formats/text/encoding.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::formats {

bool Document::StartsWithBrace() const { return Trim(text).starts_with('{'); }

absl::StatusOr<Table> Document::TakeTable() {
  if (!sheet) {
    ASSIGN_OR_RETURN(sheet, ParseCsv(std::exchange(text, {}), source));
    sheet->form = encoding + ", " + sheet->form;
  }
  if (sheet->row_count() == 0) return InvalidField(sheet->source.name, "the file is empty");
  return *std::move(sheet);
}

absl::StatusOr<Document> DecodeDocument(std::string bytes, const std::string& source,
                                        const SheetChoice& sheet, const std::string& code_page,
                                        Account& account) {
  Document document{.source = source};
  if (bytes.starts_with("PK\x03\x04")) {
    ASSIGN_OR_RETURN(document.sheet, ParseXlsx(bytes, source, sheet));
    return document;
  }
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    return InvalidField(source,
                        "this is an old .xls workbook or one with a password; save it as "
                        "plain xlsx or CSV");
  }
  if (bytes.starts_with("\x1F\x8B"))
    return InvalidField(source, "the file is compressed; unpack it with gunzip");
  if (!sheet.name.empty()) {
    return InvalidField(source, "this is not a workbook, so it has no sheet " + Quoted(sheet.name));
  }
  ASSIGN_OR_RETURN(DecodedText decoded, DecodeText(std::move(bytes), source, code_page));
  if (!decoded.doubtful_word.empty()) {
    account.warnings.push_back(source + ": not Unicode; read as " + decoded.encoding +
                               ", which gives " + Quoted(decoded.doubtful_word) +
                               " (--encoding names another)");
  }
  document.text = std::move(decoded.text);
  document.encoding = std::move(decoded.encoding);
  return document;
}

}  // namespace steadymatch::formats
