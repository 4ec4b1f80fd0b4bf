#include "steadymatch/client/cli/output/output.h"

#include <filesystem>
#include <system_error>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/output/result_files.h"
#include "steadymatch/client/cli/output/summary_parts.h"
#include "steadymatch/client/formats/files.h"
#include "steadymatch/core/base/faults.h"
#include "steadymatch/core/base/status_macros.h"

namespace steadymatch::cli {
namespace {

std::string HintFor(v1::WarningKind kind) {
  if (kind == v1::WARNING_KIND_CERTAIN_RATE) return " A range does so: --leave-rate 8%..12%.";
  if (kind == v1::WARNING_KIND_LOPSIDED_COSTS) return " The flag is --cost-scale relative.";
  if (kind == v1::WARNING_KIND_NO_DEPARTURES) return " Try --leave-rate 0.1.";
  if (kind == v1::WARNING_KIND_PLACES_TAKEN_AWAY) return " The flag is --policy waiting-list.";
  return "";
}

// Catches before a long solve what would go wrong after it.
std::string FaultOfOutput(const CLI::App& app, const std::filesystem::path& path) {
  std::error_code ignored;
  if (path.has_parent_path() && !std::filesystem::is_directory(path.parent_path(), ignored)) {
    return "there is no folder " + Quoted(path.parent_path().string());
  }
  if (std::filesystem::is_directory(path, ignored)) return Quoted(path.string()) + " is a folder";
  if (!std::filesystem::is_regular_file(path, ignored)) return "";
  for (const CLI::Option* option : app.get_options()) {
    const std::string name = option->get_name();
    // A rematch may bring its own matching file up to date, but not with changes alone.
    const CLI::Option* changes_only = app.get_option_no_throw("--changes-only");
    if (name == "--matching" && changes_only != nullptr && changes_only->count() == 0) continue;
    if (name == "--output") continue;
    for (const std::string& input : option->results()) {
      if (std::filesystem::equivalent(input, path, ignored)) {
        return "it would overwrite the input " + name;
      }
    }
  }
  return "";
}

}  // namespace

void PrintWarnings(const google::protobuf::RepeatedPtrField<v1::Warning>& warnings,
                   bool summarized) {
  for (const v1::Warning& warning : warnings) {
    if (summarized && warning.kind() == v1::WARNING_KIND_SINGLE_STABLE_MATCHING) continue;
    Warn(warning.message() + HintFor(warning.kind()));
  }
}

void OutputFlags::AddJsonTo(CLI::App& app) {
  app.add_flag("--json", json_, "Print the whole answer as JSON, not a summary");
}

void OutputFlags::AddFileTo(CLI::App& app, const std::string& description) {
  AddFileFlag(app, "--output", path_, description)->check([&app](const std::string& path) {
    return FaultOfOutput(app, path);
  });
}

void OutputFlags::AddForMatchingTo(CLI::App& app) {
  AddJsonTo(app);
  AddTableFileTo(app);
}

void OutputFlags::AddTableFileTo(CLI::App& app) {
  AddFileTo(app, "Write the result to this .csv, .xlsx or .json file");
  app.get_option("--output")->check([](const std::string& path) {
    return std::string(CheckResultPath(path).message());
  });
}

absl::Status OutputFlags::WriteFile(
    const std::function<absl::StatusOr<std::string>()>& content) const {
  return Uninterrupted([&] {
    ASSIGN_OR_RETURN(const std::string bytes, content());
    return formats::WriteFileAtomically(path_, bytes);
  });
}

absl::Status OutputFlags::ShowMatching(const v1::Matching& matching, const MarketHandle& market,
                                       v1::WaitingOrder order,
                                       std::string (*summarize)(const v1::Matching&)) const {
  if (!path_.empty()) {
    RETURN_IF_ERROR(WriteFile([&] { return ResultFile(path_, matching, market, order); }));
  }
  RETURN_IF_ERROR(Show(matching, summarize));
  const int listed =
      summarize == SummarizeRematch ? matching.changes_size() : matching.assignments_size();
  if (!path_.empty()) {
    Note("Wrote " + formats::DisplayPath(path_) + ".");
  } else if (!json_ && matching.name().empty() && listed > kMaxListed) {
    Note("To see who goes where, add --output FILE.csv or --json.");
  }
  return absl::OkStatus();
}

absl::Status OutputFlags::ShowWaitingLists(const v1::WaitingLists& lists,
                                           const MarketHandle& market) const {
  if (path_.empty()) return Show(lists);
  RETURN_IF_ERROR(WriteFile([&] { return ResultFile(path_, lists, market); }));
  if (path_ == "-") {
    PrintWarnings(lists.warnings(), /*summarized=*/false);
    return absl::OkStatus();
  }
  RETURN_IF_ERROR(Show(lists));
  Note("Wrote " + formats::DisplayPath(path_) + ".");
  return absl::OkStatus();
}

absl::Status OutputFlags::ShowFit(const v1::LeaveModelFit& fit) const {
  if (json_) {
    RETURN_IF_ERROR(Show(fit));
    if (path_.empty()) return absl::OkStatus();
  } else {
    PrintWarnings(fit.warnings(), /*summarized=*/true);
    Note(Summarize(fit));
  }
  return Write(formats::ToJson(fit.leave_model(), formats::Zeros::kOmit));
}

absl::Status OutputFlags::Write(const std::string& content) const {
  if (path_.empty() || path_ == "-") return Print(content);
  for (const char* extension : {".csv", ".tsv", ".xlsx"}) {
    if (formats::HasExtension(path_, extension)) {
      return absl::InvalidArgumentError("--output " + formats::DisplayPath(path_) +
                                        ": this result is not a table; choose another extension");
    }
  }
  RETURN_IF_ERROR(WriteFile([&] { return content; }));
  Note("Wrote " + formats::DisplayPath(path_) + ".");
  return absl::OkStatus();
}

}  // namespace steadymatch::cli
