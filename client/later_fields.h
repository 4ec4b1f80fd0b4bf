// A server of release 0.1 passes over the fields that came later, and answers as if a rule or an
// option had not been given. Later servers refuse what they do not know, and say so in the metadata
// of every answer. Internal to the client library.

#ifndef STEADYMATCH_CLIENT_LATER_FIELDS_H_
#define STEADYMATCH_CLIENT_LATER_FIELDS_H_

#include <optional>
#include <string>

#include "absl/status/status.h"
#include "google/protobuf/message.h"

namespace steadymatch::client {

inline constexpr char kChecksFieldsKey[] = "steadymatch-checks-fields";

// The name of a field that the request sets, and that release 0.1 would pass over.
std::optional<std::string> FindLaterField(const google::protobuf::Message& request);

// Whether the call leaves something in the store.
bool Stores(const google::protobuf::Message& request);

absl::Status IgnoredFieldError(const std::string& field, bool has_stored);

}  // namespace steadymatch::client

#endif  // STEADYMATCH_CLIENT_LATER_FIELDS_H_
