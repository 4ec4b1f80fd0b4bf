#include "steadymatch/client/formats/market/agent_quantities.h"

#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/market/directory.h"
#include "steadymatch/client/formats/text/text.h"

namespace steadymatch::formats {
namespace {

template <typename Model>
void CopyProbabilities(const Lists& applicants, const Lists& programs, Model& model) {
  for (const auto& [lists, map] : {std::pair(&applicants, model.mutable_applicants()),
                                   std::pair(&programs, model.mutable_programs())}) {
    for (const ListOwner& agent : lists->agents) {
      if (agent.probability > 0) (*map)[agent.id] = *agent.probability;
    }
  }
}

}  // namespace

void ApplyQuantities(const QuantityFile& file, Quantity quantity, Lists& applicants,
                     Lists& programs, Findings& findings) {
  const bool is_capacity = quantity == Quantity::kCapacity;
  const auto field = is_capacity ? &ListOwner::capacity : &ListOwner::probability;
  Directory applicant_directory(applicants, Role::kApplicant);
  Directory program_directory(programs, Role::kProgram);
  absl::flat_hash_map<const ListOwner*, int> rows;
  std::vector<std::string> overridden;
  for (const QuantityRow& row : file.rows) {
    const std::optional<Role> role = is_capacity ? Role::kProgram : row.role;
    const auto applicant =
        role == Role::kProgram ? std::nullopt : applicant_directory.Find(row.name);
    const auto program = role == Role::kApplicant ? std::nullopt : program_directory.Find(row.name);
    const auto fault = [&](std::string description) {
      findings.faults.Add(file.source.At(row.place), std::move(description));
    };
    if (applicant && program) {
      fault(Quoted(row.name) + R"( is on both sides; head the ids "applicant" or "program")");
    } else if (!applicant && !program) {
      fault((role == Role::kProgram ? program_directory : applicant_directory).Miss(row.name));
    } else {
      ListOwner& agent = applicant ? applicants.agents[*applicant] : programs.agents[*program];
      if (row.max_extra_seats) agent.max_extra_seats = row.max_extra_seats;
      // They go first, and so override the programs' own.
      agent.rule_cells.insert(agent.rule_cells.begin(), row.rule_cells.begin(),
                              row.rule_cells.end());
      if (const auto [first, is_new] = rows.try_emplace(&agent, row.place.row); !is_new) {
        fault(Quoted(agent.id) + " appears twice; the first is in " +
              file.source.Row(first->second));
      } else if (row.value) {
        if (agent.*field && agent.*field != row.value) overridden.push_back(Quoted(agent.id));
        agent.*field = row.value;
      }
    }
  }
  programs.has_capacities |= is_capacity;
  programs.rule_fields.insert(programs.rule_fields.end(), file.rule_fields.begin(),
                              file.rule_fields.end());
  if (!overridden.empty())
    findings.Warn(file.source.name + ": overrides other values for " + Abridged(overridden));
}

void CompleteCapacities(std::optional<int> default_capacity, Lists& programs, Findings& findings) {
  if (!default_capacity && !programs.has_capacities) {
    return findings.Note(
        "no capacities are given, so each program has one seat (see --capacities, "
        "--default-capacity)");
  }
  for (ListOwner& program : programs.agents) {
    if (!program.capacity) program.capacity = default_capacity;
    if (program.capacity) continue;
    findings.Ask(programs.source.At(program.place), Quoted(program.id) + " has no capacity",
                 {Remedy::OfDefaultCapacity(1)});
  }
}

void SetLeaveModel(Leavers leavers, const Lists& applicants, const Lists& programs,
                   v1::Market& market, Findings& findings) {
  int64_t count = 0;
  double sum = 0;
  for (const Lists* lists : {&applicants, &programs}) {
    for (const ListOwner& agent : lists->agents) {
      count += agent.probability > 0;
      sum += agent.probability.value_or(0);
    }
  }
  if (count == 0) {
    if (leavers != Leavers::kDetect)
      findings.Warn("--leavers has no effect, as no file gives a leave probability");
    return;
  }
  const std::string total =
      absl::StrCat("the leave probabilities of ", Counted(count, "agent"), " add up to ", sum);
  const bool fits_single = sum <= 1 + 1e-9;
  if (leavers == Leavers::kIndependent || (leavers == Leavers::kDetect && !fits_single)) {
    CopyProbabilities(applicants, programs, *market.mutable_leave_model()->mutable_independent());
    findings.Note(total + "; each leaves independently");
  } else if (fits_single) {
    CopyProbabilities(applicants, programs, *market.mutable_leave_model()->mutable_single());
    findings.Note(total + "; at most one leaves (--leavers independent lets several)");
  } else {
    findings.faults.Add("--leavers single", total + ", which is more than 1");
  }
}

}  // namespace steadymatch::formats
