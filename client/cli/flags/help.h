// Lays out --help: the few flags that most people need, and then the others in their groups.

#ifndef STEADYMATCH_CLIENT_CLI_FLAGS_HELP_H_
#define STEADYMATCH_CLIENT_CLI_FLAGS_HELP_H_

#include <CLI/CLI.hpp>
#include <string>
#include <vector>

namespace steadymatch::cli {

class Help : public CLI::Formatter {
 public:
  // CLI11 would list what each flag needs and excludes, which buries the descriptions.
  std::string make_option_opts(const CLI::Option* option) const override;
  std::string make_positionals(const CLI::App* app) const override;
  std::string make_group(std::string group, bool is_positional,
                         std::vector<const CLI::Option*> options) const override;

 private:
  // Of the command at hand. CLI11 asks for the positionals first.
  mutable std::vector<const CLI::Option*> main_flags_;
};

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_FLAGS_HELP_H_
