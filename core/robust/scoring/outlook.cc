#include "steadymatch/core/robust/scoring/outlook.h"

#include <algorithm>
#include <utility>

namespace steadymatch {
namespace {

constexpr double kFixedPointUnit = 0x1p61;

}  // namespace

size_t Outlook::MemoryBytes() const {
  return BytesOf(applicant_stays, program_stays, both_leave) + applicants.MemoryBytes() +
         seats.MemoryBytes();
}

OutlookBuilder::OutlookBuilder(const Market& market, const Baseline& baseline)
    : market_(market),
      centres_(baseline.costs()),
      leaves_{std::vector<double>(market.applicants().size()),
              std::vector<double>(market.programs().size())},
      applicants_(market.norm(), centres_.applicants),
      seats_(market.norm(), centres_.programs),
      shift_changes_(market.numbered_seats() + 1) {}

void OutlookBuilder::Add(double probability, const Difference& optimum) {
  for (const Role role : kRoles) {
    for (const Agent agent : optimum.leavers[role]) leaves_[role][agent] += probability;
  }
  if (!optimum.leavers.applicants.empty() && !optimum.leavers.programs.empty()) {
    AddPairsThatLeave(probability, optimum);
  }
  for (const auto& [applicant, entry] : optimum.placements) {
    applicants_.Add(applicant, market_.ApplicantCost(applicant, entry), probability);
  }
  for (const auto& [begin, end, cost] : optimum.seat_costs) {
    for (Seat seat = begin; seat < end; ++seat) seats_.Add(seat, cost, probability);
  }
  const auto fixed_point = static_cast<int64_t>(probability * kFixedPointUnit);
  for (const auto& [begin, end, offset] : optimum.shifts) {
    if (offset == 1 || offset == -1) {
      shift_changes_[begin][offset > 0] += fixed_point;
      shift_changes_[end][offset > 0] -= fixed_point;
      continue;
    }
    for (Seat seat = begin; seat < end; ++seat) {
      seats_.Add(seat, centres_.programs[seat + offset], probability);
    }
  }
}

void OutlookBuilder::AddPairsThatLeave(double probability, const Difference& optimum) {
  const Side& applicants = market_.applicants();
  both_leave_.resize(applicants.links.size());
  std::vector<bool> program_leaves(market_.programs().size());
  for (const Agent program : optimum.leavers.programs) program_leaves[program] = true;
  for (const Agent applicant : optimum.leavers.applicants) {
    for (Entry entry = applicants.begin[applicant]; entry < applicants.end(applicant); ++entry) {
      if (program_leaves[market_.ProgramOf(entry)]) both_leave_[entry] += probability;
    }
  }
}

Outlook OutlookBuilder::Build() && {
  for (const int offset : {-1, 1}) {
    int64_t shifted = 0;
    for (Seat seat = 0; seat < market_.numbered_seats(); ++seat) {
      shifted += shift_changes_[seat][offset > 0];
      if (shifted == 0) continue;
      seats_.Add(seat, centres_.programs[seat + offset],
                 static_cast<double>(shifted) / kFixedPointUnit);
    }
  }
  LeaveRates stays = std::move(leaves_);
  for (const Role role : kRoles) {
    for (Agent agent = 0; agent < market_.side(role).size(); ++agent) {
      double& probability = stays[role][agent];
      probability = market_.side(role).capacity[agent] == 0 ? 0 : std::max(1 - probability, 0.0);
    }
  }
  std::vector<double> seat_stays;
  for (Agent program = 0; program < market_.programs().size(); ++program) {
    seat_stays.resize(market_.end_seat(program), stays.programs[program]);
  }
  Outlook outlook{.both_leave = std::move(both_leave_),
                  .applicants = std::move(applicants_).Build(stays.applicants),
                  .seats = std::move(seats_).Build(seat_stays)};
  outlook.applicant_stays = std::move(stays.applicants);
  outlook.program_stays = std::move(stays.programs);
  return outlook;
}

}  // namespace steadymatch
