// Explain.

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/round/explanation.h"
#include "steadymatch/server/engine/engine.h"
#include "steadymatch/server/engine/loaded_market.h"
#include "steadymatch/server/engine/repair_options.h"
#include "steadymatch/server/engine/write_results.h"
#include "steadymatch/server/engine/write_rules.h"

namespace steadymatch::server {
namespace {

std::string DescribeBlock(const Rules& rules, const BlockCutoff& block) {
  const FilledBlock& filled = block.filled;
  std::string seats =
      block.reserve == nullptr
          ? absl::StrCat(filled.seats, " open")
          : absl::StrCat(filled.seats, block.reserve->exclusive ? " only for " : " for ",
                         Quoted(rules.group_names[block.reserve->group]));
  if (block.attainable)
    return absl::StrCat(seats, ", cut off at rank ", filled.last_rank.within_tier);
  if (block.reserve != nullptr && block.reserve->exclusive) return seats;
  return seats + (filled.members > 0 ? ", taken by that group" : ", taken by guarantees");
}

// For a program with reserves, all of whose seats are beyond her.
std::string DescribeBlocks(const Rules& rules, const MissedProgram& missed) {
  const auto describe = [&](std::string* text, const BlockCutoff& block) {
    text->append(DescribeBlock(rules, block));
  };
  return absl::StrCat("Its seats: ", absl::StrJoin(missed.blocks, "; ", describe),
                      ". This applicant has rank ", missed.rank,
                      missed.reason == MissReason::kLostTie ? ", and lost the tie." : ".");
}

// Names a reserve of her group that is not filled with members, if there is one.
std::string DescribeClaim(const Rules& rules, const MissedProgram& missed) {
  for (const BlockCutoff& block : missed.blocks) {
    if (!block.is_hers || block.filled.members == block.filled.seats) continue;
    return " for its reserve for " + Quoted(rules.group_names[block.reserve->group]);
  }
  return "";
}

std::string DescribeFullCap(const Audit& audit, const MissedProgram& missed) {
  const Rules& rules = audit.round().market().rules();
  const Agent cap = rules.of(missed.program).shared_cap;
  const std::string lead = absl::StrCat("It has a free seat, but its shared cap ",
                                        Quoted(rules.shared_cap_ids->id(cap)));
  if (audit.cap_load(cap) == 0) return lead + " has a capacity of 0.";
  const int32_t cutoff = audit.cap_cutoff_rank(cap);
  return absl::StrCat(lead, " is full, with ", audit.cap_load(cap), " of ",
                      rules.shared_caps[cap].capacity, ". The cut-off there was rank ", cutoff,
                      cutoff == missed.rank
                          ? ", and this applicant lost the tie."
                          : absl::StrCat(", and this applicant has rank ", missed.rank, "."));
}

std::string DescribeNoSeats(const Round& round, Agent program) {
  const Market& market = round.market();
  if (!market.settlement().reverted.contains(program) || market.programs().capacity[program] > 0)
    return "It has no seats.";
  const Agent receiver = market.rules().of(program).reversion->receiver;
  return absl::StrCat("It has no seats: they reverted to ",
                      Quoted(market.program_ids().id(receiver)),
                      " when the match left them empty.");
}

std::string DescribeClosure(const Audit& audit, Agent program) {
  const Rules& rules = audit.round().market().rules();
  const int32_t min_size = rules.of(program).min_size;
  const Agent cap = rules.of(program).shared_cap;
  std::string text =
      absl::StrCat("It is closed: it could not run with its minimum size of ", min_size, ".");
  if (cap != kNobody && audit.cap_room(cap) < min_size) {
    absl::StrAppend(&text, " Its shared cap ", Quoted(rules.shared_cap_ids->id(cap)), " has ",
                    audit.cap_load(cap), " of ", rules.shared_caps[cap].capacity, ".");
  }
  return text;
}

std::pair<v1::MissReason, std::string> WriteReason(const Audit& audit,
                                                   const MissedProgram& missed) {
  const Rules& rules = audit.round().market().rules();
  const std::string seats =
      missed.capacity == 1 ? "its seat" : absl::StrCat("its ", missed.capacity, " seats");
  std::string filled = absl::StrCat("It filled ", seats);
  if (missed.extra_seats > 0) absl::StrAppend(&filled, " and ", missed.extra_seats, " more");
  if (missed.capacity == 0) filled = "It has no seats now, and keeps only those whom it admitted";
  switch (missed.reason) {
    case MissReason::kNotListed:
      return {v1::MISS_REASON_NOT_LISTED, "It does not list this applicant."};
    case MissReason::kUnacceptable:
      return {v1::MISS_REASON_UNACCEPTABLE,
              "For one of the two, this pair costs more than staying unmatched."};
    case MissReason::kProgramLeft:
      return {v1::MISS_REASON_PROGRAM_LEFT, "It has left."};
    case MissReason::kNoSeats:
      return {v1::MISS_REASON_NO_SEATS, DescribeNoSeats(audit.round(), missed.program)};
    case MissReason::kProgramClosed:
      return {v1::MISS_REASON_PROGRAM_CLOSED, DescribeClosure(audit, missed.program)};
    case MissReason::kSharedCapFull:
      return {v1::MISS_REASON_SHARED_CAP_FULL, DescribeFullCap(audit, missed)};
    case MissReason::kSeatsReserved:
      return {v1::MISS_REASON_SEATS_RESERVED,
              "All its seats are only for groups that this applicant is not in."};
    case MissReason::kOutranked:
      if (!missed.blocks.empty()) return {v1::MISS_REASON_OUTRANKED, DescribeBlocks(rules, missed)};
      return {v1::MISS_REASON_OUTRANKED,
              absl::StrCat(filled, " from higher up its list: the cut-off was rank ",
                           missed.cutoff_rank, ", and this applicant has rank ", missed.rank, ".")};
    case MissReason::kLostTie:
      if (!missed.blocks.empty()) return {v1::MISS_REASON_LOST_TIE, DescribeBlocks(rules, missed)};
      return {v1::MISS_REASON_LOST_TIE,
              absl::StrCat(filled, ". This applicant is tied at the cut-off, rank ", missed.rank,
                           ", and lost the tie.")};
    case MissReason::kEquallyLiked:
      return {v1::MISS_REASON_EQUALLY_LIKED,
              "It would take this applicant, who likes the assigned program just as well."};
    case MissReason::kBlockingPair:
      return {v1::MISS_REASON_BLOCKING_PAIR,
              absl::StrCat("It would take this applicant", DescribeClaim(rules, missed),
                           ", so the two are a blocking pair: this matching is not stable.")};
    case MissReason::kSettled:
      return {v1::MISS_REASON_SETTLED,
              "It would take this applicant, who is settled and so gets no offers."};
  }
  return {};
}

void WriteRulesAt(const Audit& audit, const MissedProgram& missed, v1::MissedProgram& written) {
  const Market& market = audit.round().market();
  for (const auto& [reserve, filled, attainable, is_hers] : missed.blocks) {
    v1::SeatCutoff& cutoff = *written.add_seat_cutoffs();
    if (reserve != nullptr) cutoff.set_group(market.rules().group_names[reserve->group]);
    cutoff.set_seats(filled.seats);
    cutoff.set_empty_seat_count(filled.free_seats());
    cutoff.set_cutoff_rank(filled.last_rank.within_tier);
    cutoff.set_attainable(attainable);
  }
  if (const Agent cap = market.rules().of(missed.program).shared_cap; cap != kNobody) {
    *written.mutable_shared_cap() = WriteCapLoad(market, cap, audit.cap_load(cap));
  }
}

// Returns whether she waits there.
bool WriteWaitingPosition(const Market& market, const Publication& published, Agent applicant,
                          Agent program, WaitingOrder order, v1::MissedProgram& written) {
  const std::vector<Waiter> list = WaitingListAt(market, published, program, order);
  const auto hers = std::ranges::find(list, applicant, &Waiter::applicant);
  if (hers == list.end()) return false;
  written.set_waiting_position(hers->position);
  written.set_waiting_count(static_cast<int32_t>(list.size()));
  return true;
}

}  // namespace

absl::StatusOr<v1::Explanation> Explain(const LoadedMarket& loaded, const LoadedMatching& matching,
                                        const v1::ExplainRequest& request, Work& work) {
  const Market& market = loaded.market();
  Faults faults;
  const std::optional<Agent> applicant = market.applicant_ids().Find(request.applicant());
  if (!applicant) faults.Add("applicant", market.applicant_ids().Unknown(request.applicant()));
  const WaitingOrder order =
      ReadWaitingOrder(request.waiting_order(), faults).value_or(WaitingOrder::kLottery);
  const Scenarios scenarios = loaded.ScenariosFor(request, faults);
  RETURN_IF_ERROR(faults.ToStatus());

  v1::Explanation response;
  response.set_applicant(request.applicant());
  const Round round(market, matching.departures);
  response.set_left(round.HasLeft(Role::kApplicant, *applicant));
  if (response.left()) return response;
  response.set_settled(round.IsSettled(*applicant));
  if (const Entry entry = matching.matching[*applicant]; entry != kUnplaced) {
    response.set_program(ProgramId(market, entry));
    response.set_choice(market.applicants().rank[entry]);
  }
  const Audit audit(round, matching.matching);
  if (const Reserve* reserve = audit.ReserveOf(*applicant)) {
    response.set_reserve(market.rules().group_names[reserve->group]);
  }
  if (const Agent program = market.rules().GuaranteedProgramOf(*applicant); program != kNobody) {
    response.set_guaranteed_program(market.program_ids().id(program));
  }
  std::map<Entry, v1::MissedProgram*> awaited;
  for (const MissedProgram& missed : ExplainMisses(audit, *applicant)) {
    v1::MissedProgram& written = *response.add_missed();
    written.set_program(market.program_ids().id(missed.program));
    written.set_choice(missed.choice);
    written.set_rank(missed.rank);
    written.set_cutoff_rank(missed.cutoff_rank);
    written.set_capacity(missed.capacity);
    auto [reason, message] = WriteReason(audit, missed);
    if (reason == v1::MISS_REASON_OUTRANKED && missed.guarantees_used > 0) {
      absl::StrAppend(&message, " Guaranteed places come first, and took ", missed.guarantees_used,
                      ".");
    }
    written.set_guarantee_used_count(missed.guarantees_used);
    written.set_reason(reason);
    written.set_message(std::move(message));
    written.set_extra_seat_count(missed.extra_seats);
    WriteRulesAt(audit, missed, written);
    if (missed.reason != MissReason::kProgramLeft && missed.reason != MissReason::kProgramClosed &&
        WriteWaitingPosition(market, matching, *applicant, missed.program, order, written)) {
      awaited[*market.FindPair(*applicant, missed.program)] = &written;
    }
  }
  if (awaited.empty() || scenarios.size() == 0) return response;

  ASSIGN_OR_RETURN(
      std::optional<OfferChances> chances,
      loaded.mechanism().OfferChancesOf(*applicant, order, round, matching, scenarios, work));
  if (!chances) return response;
  for (const auto& [entry, written] : awaited) written->set_offer_probability((*chances)[entry]);
  return response;
}

}  // namespace steadymatch::server
