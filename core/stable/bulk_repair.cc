#include "steadymatch/core/stable/bulk_repair.h"

#include "steadymatch/core/stable/deferred_acceptance.h"

namespace steadymatch {

class BulkRepair::Guide {
 public:
  explicit Guide(BulkRepair& repair) : repair_(repair) {}

  // An applicant no longer wants an offer that she has accepted, so the start is always known.
  Offer FindOffer(Agent program, Entry /*from*/) const {
    const AgentLists<Offer>& shortlists = repair_.base_.shortlists;
    const int32_t end = shortlists.begin[program + 1];
    int32_t next = repair_.next_offer_[program];
    for (; next < end; ++next) {
      const Offer& offer = shortlists.elements[next];
      if (repair_.engagements_.Wants(Role::kApplicant, offer.receiver, offer.mirror)) break;
    }
    repair_.next_offer_[program] = next;
    return next < end ? shortlists.elements[next] : Offer();
  }
  void Changed(Role /*role*/, Agent /*agent*/) const {}

 private:
  BulkRepair& repair_;
};

BulkRepairBase::BulkRepairBase(const Market& market)
    : engagements(DeferredAcceptance(Round(market), Role::kProgram)),
      shortlists(FindShortlists(engagements, Role::kProgram)) {
  engagements.ForgetCohorts();
}

BulkRepair::BulkRepair(const BulkRepairBase& base)
    : base_(base), engagements_(base.engagements), walk_(engagements_.market()) {}

Lattice BulkRepair::Without(std::span<const Agent> applicants) {
  engagements_ = base_.engagements;
  next_offer_ = base_.shortlists.begin;
  vacancies_.clear();
  for (const Agent leaver : applicants) {
    const Agent program = engagements_.worst(Role::kApplicant, leaver);
    if (program != kNobody) vacancies_.push_back(program);
    engagements_.Withdraw(Role::kApplicant, leaver);
  }
  Guide guide(*this);
  FillVacancies(guide);

  Lattice lattice;
  for (Agent program = 0; program < engagements_.market().programs().size(); ++program) {
    walk_.From(program, engagements_, guide, &lattice.rotations);
  }
  walk_.Reset();
  lattice.rotations.Reverse();
  lattice.applicant_optimal = engagements_.ToMatching();
  return lattice;
}

// All chains advance in turn, so that one's wait for memory is hidden behind the others.
void BulkRepair::FillVacancies(Guide& guide) {
  constexpr size_t kLookAhead = 8;
  for (size_t turn = 0; turn < vacancies_.size(); ++turn) {
    if (turn + kLookAhead < vacancies_.size()) {
      __builtin_prefetch(base_.shortlists.elements.data() +
                         next_offer_[vacancies_[turn + kLookAhead]]);
    }
    const Agent program = vacancies_[turn];
    const Offer offer = guide.FindOffer(program, kUnplaced);
    if (!offer) {
      engagements_.AddFreeSeats(Role::kProgram, program, 1);
    } else if (const Agent given_up = engagements_.Accept<Role::kProgram>(program, offer);
               given_up != kNobody) {
      vacancies_.push_back(given_up);
    }
  }
}

}  // namespace steadymatch
