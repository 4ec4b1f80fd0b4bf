// GetWaitingLists.

#include <algorithm>
#include <ranges>
#include <vector>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/server/engine/closures.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/misfit.h"
#include "steadymatch/server/engine/read/repair_options.h"
#include "steadymatch/server/engine/read/request_fields.h"
#include "steadymatch/server/engine/write/write_results.h"
#include "steadymatch/server/engine/write/write_rules.h"

namespace steadymatch::server {
namespace {

void WriteWaitingList(const Round& round, const Publication& published, Agent program,
                      const std::vector<Waiter>& list, int32_t most, v1::WaitingList& written) {
  const Market& market = round.market();
  written.set_program(market.program_ids().id(program));
  written.set_capacity(round.capacity(Role::kProgram, program));
  written.set_admitted_count(published.admitted[program]);
  written.set_waiting_count(static_cast<int32_t>(list.size()));
  const Rules& rules = market.rules();
  if (const Agent cap = rules.of(program).shared_cap; cap != kNobody) {
    *written.mutable_shared_cap() = WriteCapLoad(market, cap, published.cap_load[cap]);
  }
  for (const Waiter& waiter : list | std::views::take(most)) {
    v1::WaitingApplicant& row = *written.add_applicants();
    row.set_applicant(market.applicant_ids().id(waiter.applicant));
    row.set_position(waiter.position);
    row.set_choice(market.ChoiceAt(waiter.applicant, waiter.choice));
    if (published.IsInCouple(waiter.applicant)) {
      row.set_partner(market.applicant_ids().id(rules.PartnerOf(waiter.applicant)));
    }
    const Entry place = published.matching[waiter.applicant];
    if (place != kUnplaced) row.set_current_program(ProgramId(market, place));
    for (const Group group : rules.GroupsOf(waiter.applicant)) {
      if (std::ranges::count(rules.of(program).reserves, group, &Reserve::group) == 0) continue;
      row.add_reserves(rules.group_names[group]);
    }
  }
}

}  // namespace

absl::StatusOr<v1::WaitingLists> GetWaitingLists(const LoadedMarket& loaded,
                                                 const LoadedMatching& matching,
                                                 const v1::GetWaitingListsRequest& request,
                                                 Work& work) {
  const Market& market = loaded.market();
  Faults faults;
  const WaitingOrder order =
      ReadWaitingOrder(request.waiting_order(), faults).value_or(WaitingOrder::kLottery);
  const std::vector<Agent> asked =
      ReadAgents(request.programs(), "programs", market.program_ids(), faults);
  CheckNotNegative("max_applicants", request.max_applicants(), faults);
  RETURN_IF_ERROR(faults.ToStatus());

  const int32_t most =
      request.has_max_applicants() ? request.max_applicants() : market.applicants().size();
  const Round round(market, matching.departures);
  v1::WaitingLists response;
  WarnOfMisfit(matching, Reliance::kWaitingLists, *response.mutable_warnings(), order);
  WarnOfOtherClosures(round, matching.other_closures, *response.mutable_warnings());
  WarnOfOrderNotKept(market, order, *response.mutable_warnings());
  for (Agent program = 0; program < market.programs().size(); ++program) {
    if (!asked.empty() && !std::ranges::binary_search(asked, program)) continue;
    const bool is_closed = round.IsClosed(program) && matching.admitted[program] == 0;
    if (round.HasLeft(Role::kProgram, program) || is_closed) continue;
    RETURN_IF_ERROR(work.Check());
    WriteWaitingList(round, matching, program, WaitingListAt(market, matching, program, order),
                     most, *response.add_programs());
  }
  return response;
}

}  // namespace steadymatch::server
