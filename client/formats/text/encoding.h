// Turns a file's bytes into UTF-8.

#ifndef STEADYMATCH_CLIENT_FORMATS_TEXT_ENCODING_H_
#define STEADYMATCH_CLIENT_FORMATS_TEXT_ENCODING_H_

#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace steadymatch::formats {

struct DecodedText {
  std::string text;      // Valid UTF-8, without a byte-order mark.
  std::string encoding;  // What it was.
  // If the encoding is a guess: a word that shows whether the guess was right.
  std::string doubtful_word;
};

// Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. Anything else is taken to be
// in `code_page`, which is guessed if empty. Bytes that do not fit are an error, never replaced.
absl::StatusOr<DecodedText> DecodeText(std::string bytes, std::string_view source,
                                       const std::string& code_page);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_TEXT_ENCODING_H_
