// Kinds of flags that several commands use. A flag that is not given leaves its value empty, so
// that defaults live in the service alone.

#ifndef STEADYMATCH_CLIENT_CLI_FLAGS_FLAGS_H_
#define STEADYMATCH_CLIENT_CLI_FLAGS_FLAGS_H_

#include <CLI/CLI.hpp>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "absl/strings/numbers.h"
#include "google/protobuf/descriptor.h"
#include "google/protobuf/generated_enum_reflection.h"
#include "steadymatch/v1/matching_service.pb.h"

namespace steadymatch::cli {

// `parse` returns false for text that is not `expected`, such as "a whole number".
CLI::Option* AddParsedFlag(CLI::App& app, const std::string& name, const std::string& description,
                           const std::string& expected,
                           std::function<bool(const std::string&)> parse);

// CLI11's own conversion would read 010 as 8, and -1 as a very large seed.
template <typename Number>
CLI::Option* AddNumberFlag(CLI::App& app, const std::string& name, std::optional<Number>& value,
                           const std::string& description) {
  if constexpr (std::is_floating_point_v<Number>) {
    return AddParsedFlag(app, name, description, "a number",
                         [&value](const std::string& text) {
                           return absl::SimpleAtod(text, &value.emplace()) && std::isfinite(*value);
                         })
        ->type_name("X");
  } else {
    return AddParsedFlag(app, name, description, "a whole number, 0 or more",
                         [&value](const std::string& text) {
                           return absl::SimpleAtoi(text, &value.emplace()) &&
                                  !std::cmp_less(*value, 0);
                         })
        ->type_name("N");
  }
}

// Both take 0.1 or 10%.
std::optional<double> ParseProbability(absl::string_view text);
CLI::Option* AddProbabilityFlag(CLI::App& app, const std::string& name,
                                std::optional<double>& value, const std::string& description);

// Takes the word for any value of `type` but the unspecified one.
CLI::Option* AddEnumFlag(CLI::App& app, const std::string& name, const std::string& description,
                         const google::protobuf::EnumDescriptor& type,
                         std::function<void(int)> set);

template <typename Enum>
CLI::Option* AddEnumFlag(CLI::App& app, const std::string& name, std::optional<Enum>& value,
                         const std::string& description) {
  return AddEnumFlag(app, name, description, *google::protobuf::GetEnumDescriptor<Enum>(),
                     [&value](int number) { value = static_cast<Enum>(number); });
}

// Text that may go into a request, so it must be UTF-8. It may not be empty, which in a script is a
// variable that was never set.
CLI::Option* AddTextFlag(CLI::App& app, const std::string& name, std::string& value,
                         const std::string& description);
// The same, for a flag that may be repeated.
CLI::Option* AddTextFlag(CLI::App& app, const std::string& name, std::vector<std::string>& values,
                         const std::string& description);

CLI::Option* AddFileFlag(CLI::App& app, const std::string& name, std::string& path,
                         const std::string& description);

// --nu.
CLI::Option* AddNuFlag(CLI::App& app, std::optional<double>& nu);
// --policy and --waiting-order.
CLI::Option* AddPolicyFlag(CLI::App& app, std::optional<v1::RematchPolicy>& policy);
CLI::Option* AddWaitingOrderFlag(CLI::App& app, std::optional<v1::WaitingOrder>& order);

}  // namespace steadymatch::cli

#endif  // STEADYMATCH_CLIENT_CLI_FLAGS_FLAGS_H_
