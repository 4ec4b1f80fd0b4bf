#include "steadymatch/client/cli/flags/leave_flags.h"

#include "absl/strings/str_cat.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/client/formats/market_file.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/market/scenarios.h"

namespace steadymatch::cli {

void LeaveFlags::AddTo(CLI::App& app) {
  CLI::Option* rate =
      AddParsedFlag(app, "--leave-rate",
                    "Each applicant leaves with this probability; if unsure, a range: 8%..12%",
                    "a probability or a rising range, such as 0.1, 10% or 8%..12%",
                    [this](const std::string& text) { return ParseRate(text); })
          ->type_name("P");
  CLI::Option* program_rate = AddProbabilityFlag(app, "--program-leave-rate", program_rate_,
                                                 "Each program leaves with this probability");
  CLI::Option* file = AddFileFlag(app, "--leave-model", file_, "A leave model in JSON");
  file->excludes(rate, program_rate);
  for (CLI::Option* option : {rate, program_rate, file}) {
    option->group(kGroup);
    if (CLI::Option* sheet = app.get_option_no_throw("--leave-probabilities")) {
      option->excludes(sheet);
    }
  }
  AddNumberFlag(app, "--samples", samples_,
                absl::StrCat("Scenarios to draw from the rates (default ", kDefaultSamples, ")"))
      ->group(kGroup);
  AddNumberFlag(app, "--sample-seed", seed_, "Selects those scenarios")->group(kGroup);
}

bool LeaveFlags::ParseRate(const std::string& text) {
  const size_t dots = text.find("..");
  const std::string first = text.substr(0, dots);
  const std::string last = dots == std::string::npos ? first : text.substr(dots + 2);
  std::optional<double> low = ParseProbability(first);
  const std::optional<double> high = ParseProbability(last);
  if (last.ends_with('%') && (!low || low > high)) low = ParseProbability(first + "%");  // 8..12%
  if (!low || !high || *low > *high) return false;
  applicant_rate_ = (*low + *high) / 2;
  rate_spread_ = low == high ? 0 : (*high - *low) / (*high + *low);
  return true;
}

bool LeaveFlags::given() const { return replaces() || samples_ || seed_; }

absl::Status LeaveFlags::ApplyTo(v1::LeaveModel& model) const {
  if (model.kind_case() != v1::LeaveModel::KIND_NOT_SET && replaces()) {
    Note("The leave flags replace the market's own leave model.");
  }
  if (!file_.empty()) {
    ASSIGN_OR_RETURN(model, formats::ReadLeaveModelFile(file_));
  } else if (applicant_rate_ || program_rate_) {
    model.Clear();
    model.mutable_independent()->set_default_applicant_probability(applicant_rate_.value_or(0));
    model.mutable_independent()->set_default_program_probability(program_rate_.value_or(0));
    model.mutable_independent()->set_rate_spread(rate_spread_);
  }
  if ((samples_ || seed_) && !model.has_independent()) {
    return absl::InvalidArgumentError(
        "--samples and --sample-seed need --leave-rate, or an independent leave model");
  }
  if (samples_) model.mutable_independent()->set_samples(*samples_);
  if (seed_) model.mutable_independent()->set_seed(*seed_);
  return absl::OkStatus();
}

}  // namespace steadymatch::cli
