// Checks of single fields. Each returns whether the value is valid, and adds a fault if not.

#ifndef STEADYMATCH_SERVER_ENGINE_READ_REQUEST_FIELDS_H_
#define STEADYMATCH_SERVER_ENGINE_READ_REQUEST_FIELDS_H_

#include <cstdint>
#include <string>

#include "absl/strings/str_cat.h"
#include "google/protobuf/descriptor.h"
#include "google/protobuf/generated_enum_reflection.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/mechanism/options.h"

namespace steadymatch::server {

// From 0 to 1. `what` names the kind of value, such as "a probability".
bool CheckShare(const std::string& field, const char* what, double value, Faults& faults);

bool CheckNotNegative(const std::string& field, int64_t value, Faults& faults);

// A newer client may send a value that this server must not take for the default.
inline void AddUnknownValueFault(const std::string& field, int value, Faults& faults) {
  faults.Add(field, absl::StrCat("this server does not know the value ", value));
}

template <typename Enum>
bool CheckEnum(const std::string& field, Enum value, Faults& faults) {
  if (google::protobuf::GetEnumDescriptor<Enum>()->FindValueByNumber(value) != nullptr) return true;
  AddUnknownValueFault(field, value, faults);
  return false;
}

template <typename Request>
double ReadNu(const Request& request, Faults& faults) {
  const double nu = request.has_nu() ? request.nu() : kDefaultNu;
  CheckShare("nu", "nu", nu, faults);
  return nu;
}

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_READ_REQUEST_FIELDS_H_
