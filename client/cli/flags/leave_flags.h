// The flags that say who may leave.

#ifndef STEADYMATCH_CLIENT_CLI_FLAGS_LEAVE_FLAGS_H_
#define STEADYMATCH_CLIENT_CLI_FLAGS_LEAVE_FLAGS_H_

#include <CLI/CLI.hpp>
#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "steadymatch/v1/leave_model.pb.h"

namespace steadymatch::cli {

class LeaveFlags {
 public:
  static constexpr char kGroup[] = "Who may leave (in place of the market's own leave model)";

  void AddTo(CLI::App& app);

  bool given() const;
  // Whether they adjust the market's own leave model rather than replace it.
  bool adjusts_only() const { return given() && !replaces(); }

  // A rate or a file replaces `model`. The sample flags change an independent model, wherever it
  // came from.
  absl::Status ApplyTo(v1::LeaveModel& model) const;

 private:
  bool ParseRate(const std::string& text);
  bool replaces() const { return applicant_rate_ || program_rate_ || !file_.empty(); }

  std::optional<double> applicant_rate_;
  double rate_spread_ = 0;
  std::optional<double> program_rate_;
  std::string file_;
  std::optional<int32_t> samples_;
  std::optional<uint64_t> seed_;
};

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_FLAGS_LEAVE_FLAGS_H_
