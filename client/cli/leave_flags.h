// The flags that say who may leave.

#ifndef STEADYMATCH_CLIENT_CLI_LEAVE_FLAGS_H_
#define STEADYMATCH_CLIENT_CLI_LEAVE_FLAGS_H_

#include <CLI/CLI.hpp>
#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "steadymatch/v1/leave_model.pb.h"

namespace steadymatch::cli {

class LeaveFlags {
 public:
  void AddTo(CLI::App& app);

  bool given() const;

  // A rate or a file replaces `model`. The sample flags change an independent model, wherever it
  // came from.
  absl::Status ApplyTo(v1::LeaveModel& model) const;

 private:
  std::optional<double> applicant_rate_;
  std::optional<double> program_rate_;
  std::string file_;
  std::optional<int32_t> samples_;
  std::optional<uint64_t> seed_;
};

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_LEAVE_FLAGS_H_
