// JSON text under simdjson's on-demand parser, with the line and column of whatever goes wrong.

#ifndef STEADYMATCH_CLIENT_FORMATS_JSON_JSON_DOCUMENT_H_
#define STEADYMATCH_CLIENT_FORMATS_JSON_JSON_DOCUMENT_H_

#include <simdjson.h>

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "steadymatch/client/formats/text/place.h"

namespace steadymatch::formats {

struct JsonMember {
  const char* position = nullptr;
  std::string_view key;
  simdjson::ondemand::value value;
};

class JsonDocument {
 public:
  // `text` is valid UTF-8.
  JsonDocument(std::string text, std::string_view source);
  JsonDocument(const JsonDocument&) = delete;
  JsonDocument& operator=(const JsonDocument&) = delete;

  // Starts on the top level, which must be an object. The caller must visit every value in it.
  absl::Status Open(simdjson::ondemand::object& root);

  absl::Status Unpack(simdjson::simdjson_result<simdjson::ondemand::field>& result,
                      JsonMember& member);

  // Checks that nothing follows the top level.
  absl::Status Close();

  // Fast when called with rising positions.
  Place PlaceOf(const char* position);

  absl::Status ErrorAt(const char* position, std::string description);

  // The error at the parser's position.
  absl::Status SyntaxError(simdjson::error_code error);

 private:
  absl::Status UnbalancedError();

  std::string text_;  // With padding after `size_`.
  size_t size_;
  std::string source_;
  simdjson::ondemand::parser parser_;
  simdjson::ondemand::document document_;
  size_t counted_ = 0;  // The offset of `counted_place_`.
  Place counted_place_{1, 1};
};

// The text of a number or a literal, or the start of any other value.
std::string_view TokenOf(simdjson::ondemand::value& value);

// The position of a token in its document.
inline const char* StartOf(std::string_view token) { return token.data(); }

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_JSON_JSON_DOCUMENT_H_
