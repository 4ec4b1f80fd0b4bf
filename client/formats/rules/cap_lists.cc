#include "steadymatch/client/formats/rules/cap_lists.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/market/join.h"
#include "steadymatch/client/formats/market/resolve_names.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

// Of each applicant who lists a program of the cap: whether she only got it as an unlisted one.
using Demand = std::map<int, bool>;

std::vector<Demand> DemandByCap(const SharedCaps& caps, const Lists& applicants,
                                size_t program_count) {
  std::vector<int> cap_of(program_count, -1);
  for (int cap = 0; cap < std::ssize(caps.programs); ++cap) {
    for (const int program : caps.programs[cap]) cap_of[program] = cap;
  }
  std::vector<Demand> demand(caps.programs.size());
  for (int applicant = 0; applicant < std::ssize(applicants.agents); ++applicant) {
    for (const ListItem& entry : applicants.agents[applicant].entries) {
      if (cap_of[entry.name] < 0) continue;
      bool& is_unlisted = demand[cap_of[entry.name]].try_emplace(applicant, true).first->second;
      if (entry.place.row > 0) is_unlisted = false;
    }
  }
  return demand;
}

// Adds those who are not on the list, by merit or tied. With `unlisted`, those who did not choose
// any of its programs; otherwise those who did.
void AppendApplicants(const Demand& demand, bool unlisted, const Lists& applicants,
                      ListOwner& cap) {
  std::set<int> listed;
  for (const ListItem& entry : cap.entries) listed.insert(entry.name);
  std::vector<std::pair<double, int>> newcomers;
  for (const auto& [applicant, is_unlisted] : demand) {
    if (is_unlisted != unlisted || listed.contains(applicant)) continue;
    newcomers.emplace_back(
        SortKey(applicants.agents[applicant].merit.value_or(0), applicants.merit_values),
        applicant);
  }
  std::ranges::sort(newcomers);
  double value = cap.entries.empty() ? 0 : cap.entries.back().value;
  if (unlisted && !newcomers.empty()) cap.first_unlisted_value = value + 1;
  for (size_t i = 0; i < newcomers.size(); ++i) {
    if (i == 0 || newcomers[i].first != newcomers[i - 1].first) ++value;
    cap.entries.push_back({newcomers[i].second, {}, value});
  }
}

// The entries that stood in the file, as they would be compared: by name, and tied or not.
std::vector<std::pair<int, int>> RankingOf(const ListOwner& program) {
  std::vector<std::pair<int, int>> ranking;
  int rank = 0;
  for (size_t i = 0; i < program.entries.size(); ++i) {
    if (i == 0 || program.entries[i].value != program.entries[i - 1].value) ++rank;
    if (program.entries[i].place.row > 0) ranking.emplace_back(rank, program.entries[i].name);
  }
  std::ranges::sort(ranking);
  return ranking;
}

// How two projects' lists interleave cannot be told, so they must be the same.
void AdoptListOfPrograms(const std::vector<int>& members, const Lists& programs, ListOwner& cap,
                         Findings& findings) {
  const ListOwner* first = nullptr;
  std::vector<std::pair<int, int>> first_ranking;
  for (const int member : members) {
    const ListOwner& program = programs.agents[member];
    const std::vector<std::pair<int, int>> ranking = RankingOf(program);
    if (ranking.empty()) continue;
    if (first == nullptr) {
      first = &program;
      first_ranking = ranking;
    }
    if (ranking == first_ranking) continue;
    return findings.faults.Add(
        programs.source.At(program.place),
        absl::StrCat(Quoted(program.id), " and ", Quoted(first->id),
                     " have different lists, but share the cap of ", Quoted(cap.id),
                     "; give that one list, in the file of --shared-caps"));
  }
  if (first == nullptr) return;
  cap.entries = first->entries;
  std::erase_if(cap.entries, [](const ListItem& entry) { return entry.place.row == 0; });
}

}  // namespace

void AddSharedCaps(SharedCaps& caps, const Lists& applicants, const Lists& programs,
                   v1::Market& market, Findings& findings) {
  if (caps.programs.empty()) return;
  const bool programs_have_lists = programs.layout != Layout::kIds;
  ResolveNames(caps.lists, applicants, Role::kApplicant, findings);
  DropRepeats(caps.lists, applicants, findings);
  const std::vector<Demand> demand = DemandByCap(caps, applicants, programs.agents.size());
  for (size_t index = 0; index < caps.programs.size(); ++index) {
    const std::vector<int>& members = caps.programs[index];
    ListOwner& agent = caps.lists.agents[index];
    const bool has_own_list = !agent.entries.empty();
    caps.has_own_list.push_back(has_own_list);
    if (members.empty()) continue;
    if (programs_have_lists) {
      ListOwner of_programs = {.id = agent.id};
      AdoptListOfPrograms(members, programs, has_own_list ? of_programs : agent, findings);
      if (!of_programs.entries.empty()) {
        findings.faults.Add(caps.lists.source.At(agent.place),
                            Quoted(agent.id) + " has a list, and so have its programs; keep one");
      }
    } else if (!has_own_list) {
      if (caps.have_lists())
        findings.Warn(absl::StrCat(caps.lists.source.name, ": ", Quoted(agent.id),
                                   " has no list, and so takes all who apply"));
      AppendApplicants(demand[index], /*unlisted=*/false, applicants, agent);
    }
    AppendApplicants(demand[index], /*unlisted=*/true, applicants, agent);

    v1::SharedCap& cap = *market.add_shared_caps();
    FillAgent(agent, has_own_list ? caps.lists.values : programs.values, applicants, cap);
    cap.set_capacity(static_cast<int>(*agent.capacity));
    for (const int member : members) {
      v1::Program& program = *market.mutable_programs(member);
      cap.add_programs(program.id());
      program.clear_preferences();
      program.clear_costs();
    }
  }
  findings.Note("read " + Counted(market.shared_caps_size(), "shared cap"));
}

}  // namespace steadymatch::formats
