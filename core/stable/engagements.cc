#include "steadymatch/core/stable/engagements.h"

#include <algorithm>

namespace steadymatch {

Engagements::Engagements(const Market& market)
    : market_(&market),
      free_seats_(market.programs().size()),
      admitted_(market.programs().links.size()) {
  for (const Role role : kRoles) {
    const Side& side = market.side(role);
    standing_[role].resize(side.size());
    for (Agent agent = 0; agent < side.size(); ++agent) {
      standing_[role][agent] = {side.begin[agent] - 1, kNobody};
    }
  }
}

Matching Engagements::ToMatching() const {
  Matching matching(standing_.applicants.size());
  for (Agent applicant = 0; applicant < std::ssize(matching); ++applicant) {
    matching[applicant] = PlaceOf(applicant);
  }
  return matching;
}

void Engagements::Withdraw(Role role, Agent agent) {
  const Side& side = market_->side(role);
  if (role == Role::kProgram) {
    std::fill(admitted_.begin() + side.begin[agent], admitted_.begin() + side.end(agent), 0);
    free_seats_[agent] = 0;
  } else if (const Entry place = PlaceOf(agent); place != kUnplaced && !admitted_.empty()) {
    admitted_[side.links[place].mirror] = 0;
  }
  standing_[role][agent] = {side.begin[agent] - 1, kNobody};
}

void Engagements::Restore(const Engagements& original, const BySide<std::vector<Agent>>& changed) {
  const std::vector<Link>& links = market_->applicants().links;
  // Every pair that was made or broken has a changed applicant, so no program's list is scanned.
  for (const Agent applicant : changed.applicants) {
    if (const Entry place = PlaceOf(applicant); place != kUnplaced) {
      admitted_[links[place].mirror] = 0;
    }
    if (const Entry place = original.PlaceOf(applicant); place != kUnplaced) {
      admitted_[links[place].mirror] = 1;
    }
    standing_.applicants[applicant] = original.standing_.applicants[applicant];
  }
  for (const Agent program : changed.programs) {
    standing_.programs[program] = original.standing_.programs[program];
    free_seats_[program] = original.free_seats_[program];
  }
}

}  // namespace steadymatch
