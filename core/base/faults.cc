#include "steadymatch/core/base/faults.h"

#include <algorithm>
#include <utility>

#include "absl/strings/cord.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"

namespace steadymatch {
namespace {

// The payload is the count, then each field and description, all parted by NUL. Users' text has
// been through Quoted(), so it holds none.
constexpr char kFaultsPayload[] = "steadymatch/faults";

bool IsContinuationByte(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

}  // namespace

Faults Faults::Of(const absl::Status& status) {
  Faults faults;
  const auto payload = status.GetPayload(kFaultsPayload);
  if (!payload.has_value()) return faults;
  std::vector<std::string> parts = absl::StrSplit(std::string(*payload), '\0');
  for (size_t i = 1; i + 1 < parts.size(); i += 2) {
    faults.Add(std::move(parts[i]), std::move(parts[i + 1]));
  }
  if (int64_t count = 0; absl::SimpleAtoi(parts[0], &count)) faults.count_ = count;
  return faults;
}

void Faults::Add(std::string field, std::string description) {
  ++count_;
  if (kept_.size() < kMaxKept) kept_.push_back({std::move(field), std::move(description)});
}

void Faults::Append(const Faults& others) {
  for (const Fault& fault : others.kept_) Add(fault.field, fault.description);
  count_ += others.count_ - std::ssize(others.kept_);
}

absl::Status Faults::ToStatus() const {
  if (empty()) return absl::OkStatus();
  const int64_t shown = std::min<int64_t>(count_, 5);
  std::string message;
  for (int64_t i = 0; i < shown; ++i) {
    absl::StrAppend(&message, i > 0 ? "; " : "", kept_[i].field, ": ", kept_[i].description);
  }
  if (count_ > shown) absl::StrAppend(&message, "; and ", count_ - shown, " more");

  std::string payload = absl::StrCat(count_);
  for (const Fault& fault : kept_) {
    payload.append(1, '\0').append(fault.field).append(1, '\0').append(fault.description);
  }
  absl::Status status = absl::InvalidArgumentError(message);
  status.SetPayload(kFaultsPayload, absl::Cord(std::move(payload)));
  return status;
}

absl::Status InvalidField(std::string field, std::string description) {
  Faults faults;
  faults.Add(std::move(field), std::move(description));
  return faults.ToStatus();
}

std::string Quoted(std::string_view text) {
  size_t length = std::min<size_t>(text.size(), 100);
  while (length > 0 && length < text.size() && IsContinuationByte(text[length])) --length;
  std::string quoted = "\"";
  for (size_t i = 0; i < length; ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if (byte == 0xC2 && i + 1 < length &&
        (static_cast<unsigned char>(text[i + 1]) & 0xE0) == 0x80) {
      absl::StrAppendFormat(&quoted, "\\u%04x", static_cast<unsigned char>(text[++i]));
    } else if (byte < 0x20 || byte == 0x7F) {
      absl::StrAppendFormat(&quoted, "\\u%04x", byte);
    } else {
      if (byte == '"' || byte == '\\') quoted += '\\';
      quoted += text[i];
    }
  }
  return quoted + (length < text.size() ? "...\"" : "\"");
}

}  // namespace steadymatch
