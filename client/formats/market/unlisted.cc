#include "steadymatch/client/formats/market/unlisted.h"

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/market/market_spec.h"

namespace steadymatch::formats {
namespace {

constexpr int64_t kMostPairs = 20'000'000;

double ValueAfter(double last, Values values) {
  return values == Values::kCosts ? std::min(last + 1, kMaxCost) : last + 1;
}

// `newcomers` did not list the program. It keeps its own order among them, or else goes by merit.
void AppendNewcomers(const std::vector<int>& newcomers, const Lists& applicants, Values values,
                     ListOwner& program) {
  absl::flat_hash_map<int, double> keys;
  for (const int index : newcomers) {
    const std::optional<double> merit = applicants.agents[index].merit;
    keys[index] =
        merit ? SortKey(*merit, applicants.merit_values) : std::numeric_limits<double>::infinity();
  }
  std::erase_if(program.entries, [&](const ListItem& entry) {
    const auto found = keys.find(entry.name);
    if (found != keys.end()) found->second = entry.value;
    return found != keys.end();
  });
  std::vector<std::pair<double, int>> in_order;
  in_order.reserve(newcomers.size());
  for (const int index : newcomers) in_order.emplace_back(keys[index], index);
  std::ranges::sort(in_order);
  double value = program.entries.empty() ? 0 : program.entries.back().value;
  program.first_unlisted_value = ValueAfter(value, values);
  for (size_t i = 0; i < in_order.size(); ++i) {
    if (i == 0 || in_order[i].first != in_order[i - 1].first) value = ValueAfter(value, values);
    program.entries.push_back({in_order[i].second, {}, value});
  }
}

}  // namespace

void AcceptUnlisted(Lists& applicants, Lists& programs, Findings& findings) {
  const int64_t pair_count = std::ssize(applicants.agents) * std::ssize(programs.agents);
  if (pair_count > kMostPairs) {
    return findings.faults.Add("--accept-unlisted",
                               absl::StrCat("this would make ", Counted(pair_count, "pair"),
                                            ", and the limit is ", Counted(kMostPairs, "pair")));
  }
  absl::flat_hash_set<std::pair<int, int>> refused;  // By a program; its index comes first.
  for (int program = 0; program < std::ssize(programs.agents); ++program) {
    for (const int applicant : programs.agents[program].struck_out)
      refused.emplace(program, applicant);
  }
  std::vector<std::vector<int>> newcomers(programs.agents.size());
  std::vector<int> last_named_by(programs.agents.size(), -1);
  int64_t added = 0;
  for (int index = 0; index < std::ssize(applicants.agents); ++index) {
    ListOwner& applicant = applicants.agents[index];
    if (applicant.is_in_couple) continue;
    for (const ListItem& entry : applicant.entries) last_named_by[entry.name] = index;
    for (const int program : applicant.struck_out) last_named_by[program] = index;
    const auto next_value = [&] {
      return ValueAfter(applicant.entries.empty() ? 0 : applicant.entries.back().value,
                        applicants.values);
    };
    applicant.first_unlisted_value = next_value();
    // Her guaranteed place comes before those that she has nothing to do with.
    if (applicant.guaranteed && last_named_by[*applicant.guaranteed] != index) {
      last_named_by[*applicant.guaranteed] = index;
      applicant.entries.push_back({*applicant.guaranteed, applicant.place, next_value()});
    }
    const double value = next_value();
    for (int program = 0; program < std::ssize(programs.agents); ++program) {
      if (last_named_by[program] == index || refused.contains({program, index})) continue;
      applicant.entries.push_back({program, {}, value});
      newcomers[program].push_back(index);
      ++added;
    }
  }
  for (size_t program = 0; program < newcomers.size(); ++program) {
    AppendNewcomers(newcomers[program], applicants, programs.values, programs.agents[program]);
  }
  findings.Note("added " + Counted(added, "unlisted pair") + ", as each applicant's last tie");
}

}  // namespace steadymatch::formats
