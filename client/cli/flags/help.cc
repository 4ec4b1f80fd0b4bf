#include "steadymatch/client/cli/flags/help.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "absl/strings/str_cat.h"

namespace steadymatch::cli {
namespace {

// In the order of a task: what to read, what happens, and what to write.
constexpr auto kMainFlags = std::to_array<std::string_view>(
    {"--applicants", "--programs", "--merit-column", "--matching", "--applicant", "--departures",
     "--leave-applicant", "--settled", "--amended", "--goal", "--leave-rate", "--overbook",
     "--policy", "--output"});

// Those of a command that has too many to read at a glance.
std::vector<const CLI::Option*> MainFlagsOf(const CLI::App& app) {
  constexpr size_t kReadAtAGlance = 20;
  std::vector<const CLI::Option*> flags;
  if (app.get_options().size() <= kReadAtAGlance) return flags;
  for (const std::string_view name : kMainFlags) {
    if (const CLI::Option* flag = app.get_option_no_throw(std::string(name))) flags.push_back(flag);
  }
  return flags;
}

}  // namespace

std::string Help::make_option_opts(const CLI::Option* option) const {
  const bool has_value = option->get_type_size() != 0 && !option->get_type_name().empty();
  return absl::StrCat(has_value ? " " + option->get_type_name() : "",
                      option->get_required() && !option->get_positional() ? " (required)" : "");
}

std::string Help::make_positionals(const CLI::App* app) const {
  main_flags_ = MainFlagsOf(*app);
  std::string positionals = Formatter::make_positionals(app);
  if (main_flags_.empty()) return positionals;
  return positionals + Formatter::make_group("Most people need only these", false, main_flags_);
}

std::string Help::make_group(std::string group, bool is_positional,
                             std::vector<const CLI::Option*> options) const {
  std::erase_if(options,
                [&](const CLI::Option* flag) { return std::ranges::count(main_flags_, flag) > 0; });
  if (group == "Options" && !main_flags_.empty()) group = "Further options";
  return options.empty() ? "" : Formatter::make_group(group, is_positional, options);
}

}  // namespace steadymatch::cli
