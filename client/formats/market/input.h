// The files that were given to an import, each parsed as a table, a dictionary or plain text.

#ifndef STEADYMATCH_CLIENT_FORMATS_MARKET_INPUT_H_
#define STEADYMATCH_CLIENT_FORMATS_MARKET_INPUT_H_

#include <cstdint>
#include <map>
#include <string>
#include <tuple>
#include <utility>
#include <variant>

#include "absl/status/statusor.h"
#include "steadymatch/client/formats/decode/document.h"
#include "steadymatch/client/formats/decode/table.h"
#include "steadymatch/client/formats/files.h"
#include "steadymatch/client/formats/findings.h"
#include "steadymatch/client/formats/lists/dictionary.h"

namespace steadymatch::formats {

struct GlasgowText {
  Document document;
};
struct PrefLibText {
  Document document;
};
using Input = std::variant<Table, Dictionary, GlasgowText, PrefLibText>;

struct InputRequest {
  std::string path;       // May end in "#SHEET".
  uint32_t meanings = 0;  // Of the words that would name the right sheet.
  Layout layout = Layout::kDetect;
  bool may_be_glasgow = false;
};

// Reads each file once, however often an import is tried: a pipe cannot be read again.
class Inputs {
 public:
  // `read_file` must outlive this object.
  Inputs(std::string code_page, const FileReader& read_file)
      : code_page_(std::move(code_page)), read_file_(read_file) {}

  // Null after a fault. The input lives as long as this object.
  const Input* Open(const InputRequest& request, Findings& findings);

  // Of all files so far.
  int64_t byte_count() const;

 private:
  struct Opened {
    absl::StatusOr<Input> input;
    Account account;
  };

  const absl::StatusOr<std::string>& BytesOf(const std::string& path);
  absl::StatusOr<Input> Parse(const InputRequest& request, Account& account);

  std::string code_page_;
  const FileReader& read_file_;
  std::map<std::string, absl::StatusOr<std::string>> bytes_;
  std::map<std::tuple<std::string, uint32_t, Layout, bool>, Opened> opened_;
};

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_MARKET_INPUT_H_
