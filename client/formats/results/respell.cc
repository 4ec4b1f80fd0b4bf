#include "steadymatch/client/formats/results/respell.h"

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "steadymatch/client/formats/remedy.h"
#include "steadymatch/client/formats/text/name_set.h"
#include "steadymatch/client/formats/text/text.h"
#include "steadymatch/core/base/faults.h"

namespace steadymatch::formats {
namespace {

class Speller {
 public:
  template <typename Agents>
  explicit Speller(const Agents& agents) {
    ids_.reserve(agents.size());
    for (const auto& agent : agents) ids_.insert(agent.id());
  }

  void Respell(std::string& id) {
    if (ids_.contains(id)) return;
    if (by_key_.empty()) {
      for (const std::string_view known : ids_) {
        const auto [entry, is_new] = by_key_.try_emplace(KeyOf(known), known);
        if (!is_new) entry->second = {};
      }
    }
    const auto found = by_key_.find(KeyOf(id));
    if (found != by_key_.end() && !found->second.empty()) id = found->second;
  }

 private:
  static std::string KeyOf(std::string_view id) { return FoldCase(CleanName(id)); }

  absl::flat_hash_set<std::string_view> ids_;
  absl::flat_hash_map<std::string, std::string_view> by_key_;  // Empty where several share a key.
};

void RespellKeys(Speller& programs, google::protobuf::Map<std::string, int32_t>& by_program) {
  for (const auto& [given, seats] :
       std::map<std::string, int>(by_program.begin(), by_program.end())) {
    std::string id = given;
    programs.Respell(id);
    // Of two spellings of one program, the second stays for the service to refuse.
    if (by_program.insert({id, seats}).second) by_program.erase(given);
  }
}

void RespellDepartures(Speller& applicants, Speller& programs, v1::Departures& departures) {
  for (std::string& id : *departures.mutable_applicants()) applicants.Respell(id);
  for (std::string& id : *departures.mutable_settled()) applicants.Respell(id);
  for (std::string& id : *departures.mutable_programs()) programs.Respell(id);
  RespellKeys(programs, *departures.mutable_capacities());
}

}  // namespace

void RespellIds(const v1::Market& market, v1::Matching& matching) {
  Speller applicants(market.applicants());
  Speller programs(market.programs());
  for (v1::Assignment& pair : *matching.mutable_assignments()) {
    applicants.Respell(*pair.mutable_applicant());
    programs.Respell(*pair.mutable_program());
  }
  for (std::string& id : *matching.mutable_unplaced()) applicants.Respell(id);
  RespellKeys(programs, *matching.mutable_extra_seats());
  if (matching.has_departures())
    RespellDepartures(applicants, programs, *matching.mutable_departures());
}

void RespellIds(const v1::Market& market, v1::Departures& departures) {
  Speller applicants(market.applicants());
  Speller programs(market.programs());
  RespellDepartures(applicants, programs, departures);
}

absl::Status CheckSameIdColumn(const Particulars& applicants, const v1::Matching& matching,
                               const std::string& source) {
  constexpr int kSampleSize = 50;
  if (applicants.columns.empty()) return absl::OkStatus();
  std::vector<std::string_view> ids;
  for (int i = 0; i < std::min(matching.assignments_size(), kSampleSize); ++i) {
    ids.push_back(matching.assignments(i).applicant());
  }
  NameSet current;
  for (const Particulars::Agent& agent : applicants.agents) current.Add(agent.id);
  if (current.Share(ids) >= 0.5) return absl::OkStatus();
  for (size_t column = 0; column < applicants.columns.size(); ++column) {
    NameSet cells;
    for (const Particulars::Agent& agent : applicants.agents) {
      if (column < agent.cells.size()) cells.Add(agent.cells[column]);
    }
    if (cells.Share(ids) < 0.75) continue;
    const OtherColumn& found = applicants.columns[column];
    return InvalidField(
        source, absl::StrCat("this matching has the ids under ", Quoted(found.title), ", such as ",
                             Quoted(ids[0]), ", but the applicants are read with ids such as ",
                             Quoted(applicants.agents[0].id), "; to go on with it, pass ",
                             Remedy::OfIdColumn(Role::kApplicant, found.flag_value).flags));
  }
  return absl::OkStatus();
}

void RespellId(const v1::Market& market, Role role, std::string& id) {
  (role == Role::kApplicant ? Speller(market.applicants()) : Speller(market.programs()))
      .Respell(id);
}

}  // namespace steadymatch::formats
