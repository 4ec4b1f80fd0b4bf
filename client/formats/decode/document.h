// A file decoded as far as can be done without knowing what it is for.

#ifndef STEADYMATCH_CLIENT_FORMATS_DECODE_DOCUMENT_H_
#define STEADYMATCH_CLIENT_FORMATS_DECODE_DOCUMENT_H_

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "steadymatch/client/formats/decode/table.h"
#include "steadymatch/client/formats/decode/xlsx.h"
#include "steadymatch/client/formats/import_options.h"

namespace steadymatch::formats {

struct Document {
  // Whether the text opens as a JSON object does.
  bool StartsWithBrace() const;

  // The sheet, or the text as CSV; an error if it has no cells. Uses the document up.
  absl::StatusOr<Table> TakeTable();

  std::string source;
  std::optional<Table> sheet;  // If it is a workbook.
  std::string text;            // Otherwise.
  std::string encoding;
};

// Warns if it has to guess the code page.
absl::StatusOr<Document> DecodeDocument(std::string bytes, const std::string& source,
                                        const SheetChoice& sheet, const std::string& code_page,
                                        Account& account);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_DECODE_DOCUMENT_H_
