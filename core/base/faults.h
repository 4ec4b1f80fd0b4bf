// Collects everything that is wrong with an input, so that it can be mended in one go.

#ifndef STEADYMATCH_CORE_BASE_FAULTS_H_
#define STEADYMATCH_CORE_BASE_FAULTS_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"

namespace steadymatch {

struct Fault {
  std::string field;  // Such as "applicants[3].costs[1]".
  std::string description;
};

class Faults {
 public:
  // Further faults are only counted.
  static constexpr size_t kMaxKept = 10'000;

  // The faults that ToStatus() put in `status`; none for any other status.
  static Faults Of(const absl::Status& status);

  void Add(std::string field, std::string description);
  void Append(const Faults& others);

  bool empty() const { return count_ == 0; }
  int64_t count() const { return count_; }
  const std::vector<Fault>& kept() const { return kept_; }

  // OK, or INVALID_ARGUMENT with the first few faults in its message.
  absl::Status ToStatus() const;

 private:
  std::vector<Fault> kept_;
  int64_t count_ = 0;
};

// The status of a single fault.
absl::Status InvalidField(std::string field, std::string description);

// A user's text for a message: in quotes, of bounded length, with control characters escaped.
std::string Quoted(std::string_view text);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_BASE_FAULTS_H_
