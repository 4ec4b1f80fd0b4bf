#include "steadymatch/server/engine/read/request_fields.h"

#include "absl/strings/str_format.h"

namespace steadymatch::server {

bool CheckShare(const std::string& field, const char* what, double value, Faults& faults) {
  if (value >= 0 && value <= 1) return true;
  faults.Add(field, absl::StrFormat("is %.15g, but %s is a number from 0 to 1", value, what));
  return false;
}

bool CheckNotNegative(const std::string& field, int64_t value, Faults& faults) {
  if (value >= 0) return true;
  faults.Add(field, absl::StrCat("is ", value, ", but must not be negative"));
  return false;
}

}  // namespace steadymatch::server
