#include "steadymatch/client/cli/run.h"

#include <grpc/support/log.h>

#include <CLI/CLI.hpp>
#include <cstdlib>
#include <memory>
#include <new>
#include <sstream>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/cli/commands/command.h"
#include "steadymatch/client/cli/flags/help.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/client/formats/refusal.h"

namespace steadymatch::cli {
namespace {

constexpr int kFailure = 1;
constexpr int kBadUsage = 2;

void Declare(CLI::App& app, Action& action) {
  app.formatter(std::make_shared<Help>());
  app.get_formatter()->column_width(30);
  app.set_version_flag("--version", "steadymatch " STEADYMATCH_VERSION, "Print the version");
  app.set_help_flag("-h,--help", "Print this help");
  app.require_subcommand(0, 1);
  app.group("Commands");
  for (const auto add :
       {AddPlanCommand, AddSolveCommand, AddRematchCommand, AddFitCommand, AddFrontierCommand,
        AddAnalysisCommands, AddReportCommand, AddImportCommand, AddValidateCommand,
        AddGenerateCommand, AddMarketCommands, AddMatchingCommands, AddHealthCommand}) {
    add(app, action);
  }
  app.footer(
      "Examples:\n"
      "  steadymatch solve --applicants students.csv --programs projects.csv --output "
      "matching.xlsx\n"
      "  steadymatch plan market.json --leave-rate 8%..12%\n"
      "  steadymatch solve market.json --leave-rate 0.1 --output matching.csv\n"
      "  steadymatch rematch market.json --matching matching.csv --leave-applicant ann\n"
      "  steadymatch report market.json --output report.html\n"
      "  steadymatch solve --help");
}

// The command as far as it was understood, such as "steadymatch market get".
std::string ParsedCommand(const CLI::App* app) {
  std::string words = app->get_name();
  while (!app->get_subcommands().empty()) {
    app = app->get_subcommands().front();
    words += " " + app->get_name();
  }
  return words;
}

// The value after an unknown flag passes for MARKET, of which CLI11 may then complain.
std::string CauseOf(const CLI::ParseError& error, const CLI::App& app) {
  if (error.get_name() != "ExcludesError") return error.what();
  for (const std::string& word : app.remaining(/*recurse=*/true)) {
    if (word.starts_with("--")) return "this command has no flag " + word;
  }
  return error.what();
}

std::string HintFor(const absl::Status& status) {
  if (absl::IsUnauthenticated(status)) {
    return absl::StrContains(status.message(), "certificate")
               ? " (see --tls-client-cert)"
               : " (see --key-file and STEADYMATCH_KEY)";
  }
  if (absl::IsDeadlineExceeded(status)) return " (see --timeout)";
  return "";
}

int ExitCodeOf(const absl::Status& status) {
  if (status.ok()) return 0;
  std::vector<std::string> lines = formats::RefusalLines(status, formats::Detail::kOneScreen);
  lines[0] += HintFor(status);
  for (const std::string& line : lines) Note(line);
  return kFailure;
}

int ParseAndRun(int argc, const char* const* argv) {
  CLI::App app("Stable matchings that withstand withdrawals", "steadymatch");
  Action action;
  Declare(app, action);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& help_or_version) {
    std::ostringstream text;
    app.exit(help_or_version, text);
    return ExitCodeOf(Print(text.str()));
  } catch (const CLI::ParseError& error) {
    Note(absl::StrCat("error: ", CauseOf(error, app), "\nSee `", ParsedCommand(&app), " --help`."));
    return kBadUsage;
  }
  if (action) return ExitCodeOf(action());
  Note(app.help());
  return kBadUsage;
}

}  // namespace

int Run(int argc, const char* const* argv) {
  HandleInterrupts();
  // gRPC logs each failed attempt to connect, where the command reports the failure once.
  if (std::getenv("GRPC_VERBOSITY") == nullptr) gpr_set_log_function([](gpr_log_func_args*) {});
  try {
    return ParseAndRun(argc, argv);
  } catch (const std::bad_alloc&) {
    return ExitCodeOf(absl::ResourceExhaustedError("out of memory"));
  }
}

}  // namespace steadymatch::cli
