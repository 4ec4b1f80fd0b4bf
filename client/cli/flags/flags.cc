#include "steadymatch/client/cli/flags/flags.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "steadymatch/client/cli/terminal/terminal.h"
#include "steadymatch/client/report/enum_words.h"
#include "steadymatch/core/base/faults.h"

namespace steadymatch::cli {
namespace {

std::string FaultOfText(const std::string& text) {
  if (text.empty()) return "the value is empty";
  return IsUtf8(text) ? "" : "the value is not UTF-8";
}

}  // namespace

CLI::Option* AddParsedFlag(CLI::App& app, const std::string& name, const std::string& description,
                           const std::string& expected,
                           std::function<bool(const std::string&)> parse) {
  return app.add_option(name, description)
      ->check([expected, parse = std::move(parse)](const std::string& text) {
        return parse(text) ? "" : absl::StrCat(Quoted(text), " is not ", expected);
      });
}

std::optional<double> ParseProbability(absl::string_view text) {
  const double divisor = absl::ConsumeSuffix(&text, "%") ? 100 : 1;
  double number = 0;
  if (!absl::SimpleAtod(text, &number)) return std::nullopt;
  number /= divisor;
  return number >= 0 && number <= 1 ? std::optional(number) : std::nullopt;
}

CLI::Option* AddProbabilityFlag(CLI::App& app, const std::string& name,
                                std::optional<double>& value, const std::string& description) {
  const auto parse = [&value](const std::string& text) {
    value = ParseProbability(text);
    return value.has_value();
  };
  return AddParsedFlag(app, name, description, "a probability, such as 0.1 or 10%", parse)
      ->type_name("P");
}

CLI::Option* AddEnumFlag(CLI::App& app, const std::string& name, const std::string& description,
                         const google::protobuf::EnumDescriptor& type,
                         std::function<void(int)> set) {
  std::vector<std::string> words;
  for (int i = 1; i < type.value_count(); ++i) words.push_back(report::WordFor(*type.value(i)));
  const auto parse = [words, &type, set = std::move(set)](const std::string& text) {
    const auto word = std::ranges::find(words, absl::AsciiStrToLower(text));
    if (word != words.end()) set(type.value(word - words.begin() + 1)->number());
    return word != words.end();
  };
  return AddParsedFlag(app, name, description, "one of " + absl::StrJoin(words, ", "), parse)
      ->type_name(absl::StrJoin(words, "|"));
}

CLI::Option* AddTextFlag(CLI::App& app, const std::string& name, std::string& value,
                         const std::string& description) {
  return app.add_option(name, value, description)
      ->check(FaultOfText)
      ->type_name(name.starts_with('-') ? "ID" : "");
}

CLI::Option* AddTextFlag(CLI::App& app, const std::string& name, std::vector<std::string>& values,
                         const std::string& description) {
  return app.add_option(name, values, description)
      ->check(FaultOfText)
      ->allow_extra_args(false)
      ->type_name("ID");
}

CLI::Option* AddFileFlag(CLI::App& app, const std::string& name, std::string& path,
                         const std::string& description) {
  return app.add_option(name, path, description)
      ->check([](const std::string& text) { return text.empty() ? "the value is empty" : ""; })
      ->type_name(name.starts_with('-') ? "FILE" : "");
}

CLI::Option* AddNuFlag(CLI::App& app, std::optional<double>& nu) {
  return AddNumberFlag(app, "--nu", nu,
                       "From 0, least regret, to 1, least expected cost (default 0.5)");
}

CLI::Option* AddPolicyFlag(CLI::App& app, std::optional<v1::RematchPolicy>& policy) {
  return AddEnumFlag(app, "--policy", policy,
                     "How to repair (default fewest-moves; waiting-list with extra seats, shared "
                     "caps or couples)");
}

CLI::Option* AddWaitingOrderFlag(CLI::App& app, std::optional<v1::WaitingOrder>& order) {
  return AddEnumFlag(app, "--waiting-order", order,
                     "Who comes first of a tie on a waiting list (default lottery)");
}

}  // namespace steadymatch::cli
