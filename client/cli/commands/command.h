// The subcommands of `steadymatch`. Each declares its flags, and once they are parsed sets `action`
// to its work.

#ifndef STEADYMATCH_CLIENT_CLI_COMMANDS_COMMAND_H_
#define STEADYMATCH_CLIENT_CLI_COMMANDS_COMMAND_H_

#include <CLI/CLI.hpp>
#include <functional>
#include <memory>
#include <string>

#include "absl/status/status.h"

namespace steadymatch::cli {

using Action = std::function<absl::Status()>;

// Adds the subcommand `name`. `Command` has `void AddFlags(CLI::App&)` and `absl::Status Run()`.
// `examples` are lines for the end of its --help.
template <typename Command>
void AddCommand(CLI::App& parent, Action& action, const std::string& name,
                const std::string& description, const std::string& examples) {
  const auto command = std::make_shared<Command>();
  CLI::App* app = parent.add_subcommand(name, description);
  app->footer("Examples:\n" + examples);
  command->AddFlags(*app);
  app->callback([&action, command] { action = [command] { return command->Run(); }; });
}

void AddPlanCommand(CLI::App& app, Action& action);
void AddFitCommand(CLI::App& app, Action& action);
void AddSolveCommand(CLI::App& app, Action& action);
void AddRematchCommand(CLI::App& app, Action& action);
void AddFrontierCommand(CLI::App& app, Action& action);
// evaluate, risk, explain and waiting-lists.
void AddAnalysisCommands(CLI::App& app, Action& action);
void AddReportCommand(CLI::App& app, Action& action);
void AddImportCommand(CLI::App& app, Action& action);
void AddValidateCommand(CLI::App& app, Action& action);
void AddGenerateCommand(CLI::App& app, Action& action);
void AddMarketCommands(CLI::App& app, Action& action);
void AddMatchingCommands(CLI::App& app, Action& action);
void AddHealthCommand(CLI::App& app, Action& action);

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_COMMANDS_COMMAND_H_
