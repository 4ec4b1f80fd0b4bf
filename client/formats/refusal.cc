#include "steadymatch/client/formats/refusal.h"

#include <algorithm>
#include <string_view>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/cord.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/faults.h"

namespace steadymatch::formats {
namespace {

constexpr char kAdvicePayload[] = "steadymatch/advice";
constexpr size_t kFaultLines = 12;

// A description without its names and numbers, and without the suggestion that may end it.
std::string KindOf(std::string_view description) {
  description = description.substr(0, description.find("; the nearest"));
  std::string kind;
  bool in_quotes = false;
  for (size_t i = 0; i < description.size(); ++i) {
    const char letter = description[i];
    if (letter == '"') in_quotes = !in_quotes;
    if (letter == '\\') ++i;
    if (!in_quotes && absl::ascii_islower(letter)) kind += letter;
  }
  return kind;
}

std::string LineOf(const Fault& fault) {
  return absl::StrCat("error: ", fault.field, ": ", fault.description);
}

struct FaultKind {
  std::vector<const Fault*> distinct;  // The first with each description.
  int64_t count = 0;
};

std::vector<FaultKind> GroupByKind(const std::vector<Fault>& faults) {
  std::vector<FaultKind> kinds;
  absl::flat_hash_map<std::string, size_t> indices;
  absl::flat_hash_map<std::string, size_t> index_of_description;
  for (const Fault& fault : faults) {
    const auto [seen, is_new] = index_of_description.try_emplace(fault.description);
    if (is_new) {
      seen->second = indices.try_emplace(KindOf(fault.description), kinds.size()).first->second;
      kinds.resize(indices.size());
      kinds[seen->second].distinct.push_back(&fault);
    }
    ++kinds[seen->second].count;
  }
  return kinds;
}

// Returns how many faults the lines show or count.
int64_t AddGrouped(const std::vector<Fault>& faults, std::vector<std::string>& lines) {
  std::vector<FaultKind> kinds = GroupByKind(faults);
  kinds.resize(std::min(kinds.size(), kFaultLines / 2));
  const size_t examples = std::min<size_t>(kFaultLines / kinds.size() - 1, 5);
  int64_t covered = 0;
  for (FaultKind& kind : kinds) {
    kind.distinct.resize(std::min(kind.distinct.size(), examples));
    for (const Fault* fault : kind.distinct) lines.push_back(LineOf(*fault));
    if (const int64_t rest = kind.count - std::ssize(kind.distinct); rest > 0) {
      lines.push_back("  and " + Counted(rest, "more fault") + " of this kind");
    }
    covered += kind.count;
  }
  return covered;
}

}  // namespace

absl::Status WithAdvice(absl::Status status, const std::vector<std::string>& lines) {
  absl::Cord advice = status.GetPayload(kAdvicePayload).value_or(absl::Cord());
  for (const std::string& line : lines) advice.Append(line + "\n");
  status.SetPayload(kAdvicePayload, advice);
  return status;
}

std::vector<std::string> RefusalLines(const absl::Status& status, Detail detail) {
  const Faults faults = Faults::Of(status);
  std::vector<std::string> lines;
  if (faults.empty()) lines.push_back(absl::StrCat("error: ", status.message()));
  int64_t covered = std::ssize(faults.kept());
  if (detail == Detail::kEveryFault || faults.kept().size() <= kFaultLines) {
    for (const Fault& fault : faults.kept()) lines.push_back(LineOf(fault));
  } else {
    covered = AddGrouped(faults.kept(), lines);
  }
  if (faults.count() > covered) {
    lines.push_back("and " + Counted(faults.count() - covered, "more fault"));
  }
  const std::string advice(status.GetPayload(kAdvicePayload).value_or(absl::Cord()));
  for (const absl::string_view line : absl::StrSplit(advice, '\n', absl::SkipEmpty())) {
    lines.emplace_back(line);
  }
  return lines;
}

}  // namespace steadymatch::formats
