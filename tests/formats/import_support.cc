#include "steadymatch/tests/formats/import_support.h"

#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "steadymatch/client/formats/refusal.h"

namespace steadymatch::formats {
namespace {

template <typename Message>
std::string ListText(const Message& agent) {
  std::string text = ":";
  for (int i = 0; i < agent.preferences_size(); ++i) {
    absl::StrAppend(&text, " ", agent.preferences(i),
                    agent.costs().empty() ? "" : absl::StrCat("=", agent.costs(i)));
  }
  return text;
}

std::string MarketText(const v1::Market& market) {
  std::vector<std::string> agents;
  for (const v1::Applicant& agent : market.applicants())
    agents.push_back(agent.id() + ListText(agent));
  for (const v1::Program& agent : market.programs()) {
    agents.push_back(agent.id() +
                     (agent.has_capacity() ? absl::StrCat("*", agent.capacity()) : "") +
                     ListText(agent));
  }
  return absl::StrJoin(agents, " | ");
}

}  // namespace

Outcome Import(const Files& files, ImportOptions options) {
  for (const auto& [name, content] : files) {
    if (name[0] == 'a' && options.applicants.path.empty()) options.applicants.path = name;
    if (name[0] == 'p' && options.programs.path.empty()) options.programs.path = name;
    if (name[0] == 'c' && options.capacities_path.empty()) options.capacities_path = name;
    if (name[0] == 'l') options.probability_paths.push_back(name);
  }
  Outcome outcome;
  Account account;
  const absl::Status status =
      ImportMarket(options, outcome.market, account,
                   [&](const std::string& path) -> absl::StatusOr<std::string> {
                     if (!files.contains(path)) return absl::NotFoundError("no such file");
                     return files.at(path);
                   });
  outcome.text = status.ok() ? MarketText(outcome.market) : FaultLines(status);
  outcome.account =
      absl::StrJoin(account.notes, "\n") + "\n" + absl::StrJoin(account.warnings, "\n");
  return outcome;
}

std::string FaultLines(const absl::Status& status) {
  std::string text;
  for (const std::string& line : RefusalLines(status, Detail::kEveryFault)) {
    absl::StrAppend(&text, absl::StripPrefix(line, "error: "), "\n");
  }
  return text;
}

}  // namespace steadymatch::formats
