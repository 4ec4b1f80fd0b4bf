#include "steadymatch/client/cli/flags/sheet_flags.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "steadymatch/client/cli/flags/flags.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/client/formats/import.h"

namespace steadymatch::cli {
namespace {

using formats::Layout;
using formats::Values;

template <typename Value>
CLI::Option* AddWordFlag(CLI::App& app, const std::string& name, Value& value,
                         const std::vector<std::pair<std::string, Value>>& words,
                         const std::string& description) {
  const std::string listed =
      absl::StrJoin(words, ", ", [](std::string* out, const auto& word) { *out += word.first; });
  const auto parse = [&value, words](const std::string& text) {
    const auto found = std::ranges::find(words, text, &std::pair<std::string, Value>::first);
    if (found != words.end()) value = found->second;
    return found != words.end();
  };
  return AddParsedFlag(app, name, description + ": " + listed, "one of " + listed, parse)
      ->type_name("WORD");
}

CLI::Option* AddValuesFlag(CLI::App& app, const std::string& name, Values& values,
                           const std::string& description) {
  return AddWordFlag(app, name, values,
                     {formats::kValuesWords.begin(), formats::kValuesWords.end()}, description);
}

CLI::Option* AddColumnFlag(CLI::App& app, const std::string& name, std::string& column,
                           const std::string& description) {
  return AddTextFlag(app, name, column, description)->type_name("COLUMN");
}

std::vector<CLI::Option*> AddSideFlags(CLI::App& app, const std::string& side,
                                       formats::SideOptions& options) {
  std::vector<std::pair<std::string, Layout>> layouts(formats::kLayoutWords.begin(),
                                                      formats::kLayoutWords.end());
  std::erase_if(layouts, [&](const auto& word) {
    return side == "program" ? word.first.starts_with("glasgow") : word.second == Layout::kIds;
  });
  const std::string flag = "--" + side + "-";
  return {AddWordFlag(app, flag + "layout", options.layout, layouts, "One of"),
          AddColumnFlag(app, flag + "id-column", options.id_column,
                        "The column of ids; A+B joins two, and none numbers the rows"),
          AddTextFlag(app, flag + "columns", options.preference_columns,
                      "The choices in order, the list, or the numbers")
              ->delimiter(',')
              ->type_name("COLUMN,..."),
          AddTextFlag(app, flag + "ignore-columns", options.ignored_columns,
                      "Columns that are not preferences, whatever they hold")
              ->delimiter(',')
              ->type_name("COLUMN,..."),
          AddTextFlag(app, flag + "scale", options.scale,
                      "The words that a grid has in place of numbers, best first")
              ->delimiter(',')
              ->type_name("WORD,..."),
          AddValuesFlag(app, flag + "values", options.values, "As --values, for this side"),
          AddTextFlag(app, flag + "unacceptable", options.unacceptable,
                      "As --unacceptable, for this side")
              ->type_name("VALUE")};
}

}  // namespace

CLI::Option* SheetFlags::AddTo(CLI::App& command) {
  const std::string files =
      "A market from spreadsheets (CSV, TSV, xlsx, JSON or YAML; FILE#SHEET selects a sheet)";
  CLI::Option* applicants = AddFileFlag(command, "--applicants", options_.applicants.path,
                                        "The applicants and their preferences")
                                ->group(files);
  const auto put_in = [&](const std::string& group, const std::vector<CLI::Option*>& flags) {
    for (CLI::Option* flag : flags) flag->group(group)->needs(applicants);
  };
  put_in(files, {AddFileFlag(command, "--programs", options_.programs.path,
                             "The programs, with any preferences and capacities"),
                 AddFileFlag(command, "--capacities", options_.capacities_path,
                             "A capacity for each program"),
                 AddNumberFlag(command, "--default-capacity", options_.default_capacity,
                               "For programs that have none"),
                 command
                     .add_option("--leave-probabilities", options_.probability_paths,
                                 "A probability for each who may leave; may be repeated")
                     ->allow_extra_args(false)
                     ->type_name("FILE"),
                 AddWordFlag(command, "--leavers", options_.leavers,
                             {{"single", formats::Leavers::kSingle},
                              {"independent", formats::Leavers::kIndependent}},
                             "The model that the probabilities make"),
                 AddColumnFlag(command, "--merit-column", options_.merit_column,
                               "Ranks the applicants, for programs without lists"),
                 command.add_flag("--keep-latest", options_.keep_latest,
                                  "Of those who answered twice, take the latest answer"),
                 command.add_flag("--accept-unlisted", options_.accept_unlisted,
                                  "Give seats that are left to those whose choices are all full")});

  put_in("Rules from spreadsheets (a column needs naming only if its heading does not tell)",
         {AddFileFlag(command, "--shared-caps", options_.shared_caps_path,
                      "Each supervisor's limit over her programs, and any ranking"),
          AddColumnFlag(command, "--cap-column", options_.cap_column, "Each program's supervisor"),
          AddColumnFlag(command, "--min-size-column", options_.min_size_column,
                        "The size below which a program is closed"),
          AddColumnFlag(command, "--guarantee-column", options_.guarantee_column,
                        "Each applicant's guaranteed place"),
          AddColumnFlag(command, "--partner-column", options_.partner_column,
                        "Each applicant's partner; a couple's lists are read side by side"),
          AddTextFlag(command, "--group-columns", options_.group_columns,
                      "The applicants' groups, by name or as yes and no")
              ->delimiter(',')
              ->type_name("COLUMN,..."),
          command.add_flag("--open-seats-first", options_.open_seats_first,
                           "Reserves come on top of the open seats that their members win")});

  const std::string doubts = "Where a spreadsheet leaves a doubt";
  const auto parse_group = [this](const std::string& text) {
    int& group = options_.applicants.choice_group;
    return absl::SimpleAtoi(text, &group) && group > 0;
  };
  put_in(doubts,
         {AddValuesFlag(command, "--values", options_.values,
                        "What the numbers of a matrix or long table are"),
          AddTextFlag(command, "--unacceptable", options_.unacceptable,
                      "The value that strikes a pair out, or none")
              ->type_name("VALUE"),
          AddParsedFlag(command, "--choice-group", "Which of a form's groups of choice columns",
                        "a whole number, 1 or more", parse_group)
              ->type_name("N"),
          AddColumnFlag(command, "--capacity-column", options_.capacity_column,
                        "The heading or letter of the capacities"),
          AddWordFlag(command, "--merit-values", options_.merit_values,
                      {{"scores", Values::kScores}, {"ranks", Values::kRanks}},
                      "What the merit column holds"),
          AddTextFlag(command, "--encoding", options_.encoding,
                      "Of files that are not Unicode, such as windows-1250")
              ->type_name("NAME"),
          AddWordFlag(
              command, "--decimal-mark", options_.decimal_mark,
              {{"point", formats::DecimalMark::kPoint}, {"comma", formats::DecimalMark::kComma}},
              "Decides numbers such as 1,200")});
  put_in(doubts, AddSideFlags(command, "applicant", options_.applicants));
  put_in(doubts, AddSideFlags(command, "program", options_.programs));
  return applicants;
}

absl::Status SheetFlags::Read(v1::Market& market, formats::Account& account,
                              std::ostream& log) const {
  absl::Status status = formats::ImportMarket(options_, market, account);
  for (const std::string& line : account.notes) log << Harmless(line) << '\n';
  for (const std::string& line : account.warnings) log << "warning: " << Harmless(line) << '\n';
  return status;
}

}  // namespace steadymatch::cli
