#include "steadymatch/server/engine/write/write_misses.h"

#include <string>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "steadymatch/server/engine/write/write_rules.h"

namespace steadymatch::server {
namespace {

// For the ranks of the program that was missed.
using NameOfRank = absl::FunctionRef<std::string(int32_t rank)>;

std::string DescribeBlock(const Rules& rules, const BlockCutoff& block, NameOfRank name_of) {
  const FilledBlock& filled = block.filled;
  std::string seats =
      block.reserve == nullptr
          ? absl::StrCat(filled.seats, " open")
          : absl::StrCat(filled.seats, block.reserve->exclusive ? " only for " : " for ",
                         Quoted(rules.group_names[block.reserve->group]));
  if (block.attainable)
    return absl::StrCat(seats, ", cut off at ", name_of(filled.last_rank.within_tier));
  if (block.reserve != nullptr && block.reserve->exclusive) return seats;
  return seats + (filled.members > 0 ? ", taken by that group" : ", taken by guarantees");
}

const char* DescribeTie(const MissedProgram& missed) {
  return missed.would_win_tie ? "would win the tie, but a tie takes no seat from its holder."
                              : "lost the tie.";
}

// For a program with reserves, all of whose seats are beyond her.
std::string DescribeBlocks(const Rules& rules, const MissedProgram& missed, NameOfRank name_of) {
  const auto describe = [&](std::string* text, const BlockCutoff& block) {
    text->append(DescribeBlock(rules, block, name_of));
  };
  return absl::StrCat(
      "Its seats: ", absl::StrJoin(missed.blocks, "; ", describe), ". This applicant has ",
      name_of(missed.rank),
      missed.reason == MissReason::kLostTie ? absl::StrCat(", and ", DescribeTie(missed)) : ".");
}

// Names a reserve of her group that is not filled with members, if there is one.
std::string DescribeClaim(const Rules& rules, const MissedProgram& missed) {
  for (const BlockCutoff& block : missed.blocks) {
    if (!block.is_hers || block.filled.members == block.filled.seats) continue;
    return " for its reserve for " + Quoted(rules.group_names[block.reserve->group]);
  }
  return "";
}

std::string DescribeFullCap(const Audit& audit, const MissedProgram& missed, NameOfRank name_of) {
  const Rules& rules = audit.round().market().rules();
  const Agent cap = rules.of(missed.program).shared_cap;
  const std::string lead = absl::StrCat("It has a free seat, but its shared cap ",
                                        Quoted(rules.shared_cap_ids->id(cap)));
  if (audit.cap_load(cap) == 0) return lead + " has a capacity of 0.";
  const int32_t cutoff = audit.cap_cutoff_rank(cap);
  return absl::StrCat(lead, " is full, with ", audit.cap_load(cap), " of ",
                      rules.shared_caps[cap].capacity, ". The cut-off there was ", name_of(cutoff),
                      cutoff == missed.rank
                          ? absl::StrCat(", and this applicant ", DescribeTie(missed))
                          : absl::StrCat(", and this applicant has ", name_of(missed.rank), "."));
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

std::pair<v1::MissReason, std::string> WriteReason(const Audit& audit, const MissedProgram& missed,
                                                   NameOfRank name_of) {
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
      return {v1::MISS_REASON_SHARED_CAP_FULL, DescribeFullCap(audit, missed, name_of)};
    case MissReason::kSeatsReserved:
      return {v1::MISS_REASON_SEATS_RESERVED,
              "All its seats are only for groups that this applicant is not in."};
    case MissReason::kOutranked:
      if (!missed.blocks.empty())
        return {v1::MISS_REASON_OUTRANKED, DescribeBlocks(rules, missed, name_of)};
      return {v1::MISS_REASON_OUTRANKED,
              absl::StrCat(filled, " from higher up its list: the cut-off was ",
                           name_of(missed.cutoff_rank), ", and this applicant has ",
                           name_of(missed.rank), ".")};
    case MissReason::kLostTie:
      if (!missed.blocks.empty())
        return {v1::MISS_REASON_LOST_TIE, DescribeBlocks(rules, missed, name_of)};
      return {v1::MISS_REASON_LOST_TIE,
              absl::StrCat(filled, ". This applicant is tied at the cut-off, ",
                           name_of(missed.rank), ", and ", DescribeTie(missed))};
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
    case MissReason::kPartnerRefused:
      return {
          v1::MISS_REASON_PARTNER_REFUSED,
          "It would have this applicant, but the partner's program would not have the partner."};
    case MissReason::kNoRoomForBoth:
      return {v1::MISS_REASON_NO_ROOM_FOR_BOTH,
              "It would have either member of the couple, but not both."};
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

std::string DescribePair(const Audit& audit, const v1::MissedPair& pair, Agent applicant) {
  const v1::MissedProgram& either = pair.has_own() ? pair.own() : pair.partner();
  if (either.reason() == v1::MISS_REASON_NO_ROOM_FOR_BOTH) return either.message();
  if (either.reason() == v1::MISS_REASON_SETTLED) {
    return "They would be taken, but one who would have to move is settled.";
  }
  if (either.reason() == v1::MISS_REASON_BLOCKING_PAIR) {
    return "They would be taken, so this is a blocking pair: this matching is not stable.";
  }
  std::vector<std::string> refusals;
  const Market& market = audit.round().market();
  const auto add = [&](const v1::MissedProgram& place, Agent member) {
    if (place.program().empty() || place.reason() == v1::MISS_REASON_PARTNER_REFUSED) return;
    refusals.push_back(absl::StrCat(Quoted(market.applicant_ids().id(member)), " at ",
                                    Quoted(place.program()), ": ", place.message()));
    const Entry partners = audit.matching()[market.rules().PartnerOf(member)];
    if (place.reason() == v1::MISS_REASON_OUTRANKED && partners != kUnplaced &&
        place.program() == market.program_ids().id(market.ProgramOf(partners))) {
      refusals.emplace_back("The partner's own seat there counts as filled.");
    }
  };
  add(pair.own(), applicant);
  add(pair.partner(), market.rules().PartnerOf(applicant));
  return absl::StrJoin(refusals, " ");
}

}  // namespace

v1::MissedProgram WriteMiss(const Audit& audit, const RankNames& names,
                            const MissedProgram& missed) {
  const Market& market = audit.round().market();
  v1::MissedProgram written;
  written.set_program(market.program_ids().id(missed.program));
  written.set_choice(missed.choice);
  written.set_rank(missed.rank);
  written.set_cutoff_rank(missed.cutoff_rank);
  written.set_capacity(missed.capacity);
  auto [reason, message] = WriteReason(
      audit, missed, [&](int32_t rank) { return names.Of(market, missed.program, rank); });
  if (reason == v1::MISS_REASON_OUTRANKED && missed.guarantees_used > 0) {
    absl::StrAppend(&message, " Guaranteed places come first, and took ", missed.guarantees_used,
                    ".");
  }
  written.set_guarantee_used_count(missed.guarantees_used);
  written.set_reason(reason);
  written.set_message(std::move(message));
  written.set_extra_seat_count(missed.extra_seats);
  WriteRulesAt(audit, missed, written);
  return written;
}

v1::MissedPair WriteMiss(const Audit& audit, const RankNames& names, const MissedPair& missed,
                         Agent applicant) {
  const Market& market = audit.round().market();
  const Member member = market.rules().MemberOf(applicant);
  v1::MissedPair written;
  written.set_choice(missed.position + 1);
  if (const auto& own = missed.places[member])
    *written.mutable_own() = WriteMiss(audit, names, *own);
  if (const auto& his = missed.places[1 - member])
    *written.mutable_partner() = WriteMiss(audit, names, *his);
  written.set_message(DescribePair(audit, written, applicant));
  return written;
}

}  // namespace steadymatch::server
