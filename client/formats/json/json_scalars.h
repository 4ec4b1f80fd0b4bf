// The strings, numbers, booleans and enums of proto3 JSON.

#ifndef STEADYMATCH_CLIENT_FORMATS_JSON_JSON_SCALARS_H_
#define STEADYMATCH_CLIENT_FORMATS_JSON_JSON_SCALARS_H_

#include <string>
#include <string_view>

#include "google/protobuf/message.h"

namespace steadymatch::formats {

// Sets a singular field, or adds to a repeated one. False if the text does not suit the field.
bool StoreJsonScalar(std::string_view text, bool quoted, google::protobuf::Message& message,
                     const google::protobuf::FieldDescriptor& field);

// What would suit it, in words: "true or false".
std::string ExpectedJsonScalar(const google::protobuf::FieldDescriptor& field);

}  // namespace steadymatch::formats

#endif  // STEADYMATCH_CLIENT_FORMATS_JSON_JSON_SCALARS_H_
