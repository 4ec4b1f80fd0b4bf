// Proto3 JSON for the API's messages, several times faster than Protobuf's own and with errors that
// say where.

#ifndef STEADYMATCH_CLIENT_FORMATS_JSON_JSON_H_
#define STEADYMATCH_CLIENT_FORMATS_JSON_JSON_H_

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "google/protobuf/message.h"
#include "steadymatch/client/formats/json/serialized_parts.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::formats {

// Replaces `message` with what `bytes` hold, which may be UTF-8 or UTF-16. Unknown fields and
// repeated keys are refused. An error gives `source`, the line, the column and the field.
absl::Status ParseJson(std::string bytes, std::string_view source,
                       google::protobuf::Message& message);

// The same, but the bulk of the market goes to `parts`, which must be empty.
absl::Status ParseJson(std::string bytes, std::string_view source, v1::Market& rest,
                       SerializedParts& parts);

// Whether fields that hold zero, false or nothing are printed. Unset optional fields never are.
enum class Zeros { kPrint, kOmit };

// The message with the proto's own field names, one agent or assignment to a line, map keys sorted,
// and a final newline.
std::string ToJson(const google::protobuf::Message& message, Zeros zeros = Zeros::kPrint);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_JSON_JSON_H_
