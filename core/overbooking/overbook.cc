#include "steadymatch/core/overbooking/overbook.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/overbooking/cutoffs.h"
#include "steadymatch/core/overbooking/rehearsal.h"
#include "steadymatch/core/round/audit.h"
#include "steadymatch/core/season/season_figures.h"

namespace steadymatch {
namespace {

// A line of corrections ends after this many, or after `kPatience` in a row that gain nothing.
constexpr int kLongestLine = 8;
constexpr int kPatience = 2;
// Chosen so that, in markets of large programs, somewhat over half of the risk is used.
constexpr double kWeightAtFullRisk = 0.39;

struct Candidate {
  Publication published;
  std::optional<CoupleSearch> search;
  int64_t blocking_pairs = 0;  // Only couples cause any.
  // By program, its extra seats; none if it has a seat to spare.
  std::vector<std::optional<int32_t>> held;
  // Means over the orders.
  double moves = 0;
  double extra_seats = 0;
  double loss = 0;
  bool keeps_promise = true;
  std::vector<int32_t> spare_offers;  // The least over the orders.
  EndPlaces end_places;               // Under the first order.
};

double MovesPerLeaver(const Candidate& candidate) {
  const EndPlaces& ends = candidate.end_places;
  double leavers = 0;
  for (const int32_t stays : ends.stays) leavers += 1 - static_cast<double>(stays) / ends.seasons;
  return candidate.moves / std::max(leavers, 1.0);
}

class CandidateJudge {
 public:
  CandidateJudge(const Market& market, StableSolver solve, const Match& plain,
                 const OverbookOptions& options, const Scenarios& leave_model)
      : market_(market),
        solve_(solve),
        plain_(plain),
        risk_(options.risk),
        orders_(OrdersToRehearse(market, options)),
        leave_model_(leave_model),
        seasons_(SeasonsToRehearse(leave_model, risk_)) {}

  absl::StatusOr<Candidate> Judge(const ExtraOffers& extra, Work& work) {
    ++judged_;
    work.BeginStage(absl::StrCat("Rehearsing overbooking, try ", judged_),
                    seasons_ * std::ssize(orders_));
    const Scenarios seasons = leave_model_.Seasons(seasons_, kFreshStream + judged_);
    const Round round(market_);
    ASSIGN_OR_RETURN(Match match,
                     judged_ == 1 ? plain_ : StableWith(market_, solve_, plain_.matching, extra));
    Candidate candidate = {Publication(round, std::move(match.matching)), match.search};
    const Audit audit(round, candidate.published.matching);
    if (candidate.search && candidate.search->verdict != CoupleVerdict::kStable) {
      candidate.blocking_pairs = audit.FindInstabilities().blocking_count();
      // The search also had the extra seats that nobody took.
      if (candidate.blocking_pairs == 0) candidate.search->verdict = CoupleVerdict::kStable;
    }
    candidate.held.resize(extra.size());
    for (Agent program = 0; program < std::ssize(extra); ++program) {
      if (audit.spare_seats(program) == 0)
        candidate.held[program] = audit.judged_extra_seats(program);
    }
    candidate.spare_offers.assign(extra.size(), std::numeric_limits<int32_t>::max());
    for (const WaitingOrder order : orders_) {
      ASSIGN_OR_RETURN(Rehearsal rehearsal,
                       Rehearse(market_, candidate.published, order, seasons, risk_, work));
      candidate.moves += rehearsal.moves / std::ssize(orders_);
      candidate.extra_seats += rehearsal.extra_seats / std::ssize(orders_);
      if (!rehearsal.keeps_promise) candidate.keeps_promise = false;
      std::ranges::transform(candidate.spare_offers, rehearsal.spare_offers,
                             candidate.spare_offers.begin(), std::ranges::min);
      if (order == orders_.front()) candidate.end_places = std::move(rehearsal.end_places);
    }
    if (judged_ == 1) seat_weight_ = kWeightAtFullRisk / risk_ * MovesPerLeaver(candidate);
    candidate.loss = candidate.moves + seat_weight_ * candidate.extra_seats;
    return candidate;
  }

  // How many moves a seat over capacity weighs. The first candidate sets it.
  double seat_weight() const { return seat_weight_; }

 private:
  const Market& market_;
  const StableSolver solve_;
  const Match& plain_;
  const double risk_;
  const std::vector<WaitingOrder> orders_;
  const Scenarios& leave_model_;
  const int32_t seasons_;
  int judged_ = 0;
  double seat_weight_ = 0;
};

// Of the next `offers` at a program, those up to the last that goes to someone with a place. Any
// after it would save no move, since it is none to admit the unplaced later.
int32_t UsefulOffers(const Market& market, const Publication& published, Agent program,
                     int32_t offers) {
  const std::vector<Waiter> list =
      WaitingListAt(market, published, program, WaitingOrder::kLottery);
  int32_t useful = std::min<int64_t>(offers, std::ssize(list));
  while (useful > 0 && published.program[list[useful - 1].applicant] == kNobody) --useful;
  return useful;
}

// Half steps, since each program's extra offers also use up the others' spare ones. While the
// promise is broken, no program gets more.
ExtraOffers Corrected(const Market& market, const Candidate& candidate) {
  ExtraOffers extra(market.programs().size());
  for (Agent program = 0; program < std::ssize(extra); ++program) {
    if (!candidate.held[program]) continue;
    const int32_t spare = candidate.spare_offers[program];
    int32_t step = 0;
    if (spare < 0) {
      step = (spare - 1) / 2;
    } else if (spare > 0 && candidate.keeps_promise) {
      step = UsefulOffers(market, candidate.published, program, (spare + 1) / 2);
    }
    extra[program] = std::clamp(*candidate.held[program] + step, 0, market.MaxExtraSeats(program));
  }
  return extra;
}

// Judges `extra` and its corrections. One that is safe and better takes the place of `best`.
absl::Status FollowCorrections(const Market& market, ExtraOffers extra, CandidateJudge& judge,
                               Candidate& best, Work& work) {
  double least_loss = std::numeric_limits<double>::infinity();
  for (int judged = 0, in_vain = 0; judged < kLongestLine && in_vain < kPatience; ++judged) {
    ASSIGN_OR_RETURN(Candidate candidate, judge.Judge(extra, work));
    const ExtraOffers tried = std::exchange(extra, Corrected(market, candidate));
    if (candidate.keeps_promise) {
      in_vain = candidate.loss < least_loss ? 0 : in_vain + 1;
      least_loss = std::min(least_loss, candidate.loss);
      if (candidate.loss < best.loss && candidate.blocking_pairs <= best.blocking_pairs)
        best = std::move(candidate);
    }
    if (extra == tried) break;
  }
  return absl::OkStatus();
}

}  // namespace

std::vector<WaitingOrder> OrdersToRehearse(const Market& market, const OverbookOptions& options) {
  if (options.order) return {*options.order};
  if (!market.HasTies(Role::kProgram)) return {WaitingOrder::kLottery};
  return {WaitingOrder::kLottery, WaitingOrder::kReverseLottery, WaitingOrder::kFewestMoves};
}

int32_t SeasonsToRehearse(const Scenarios& leave_model, double risk) {
  // If the promise is broken, this many seasons all look safe less than one time in fifty.
  const auto enough = static_cast<int32_t>(risk == 0 ? 0 : std::ceil(4 / risk));
  return std::max<int32_t>(leave_model.sampled() ? leave_model.size() : kDefaultSamples, enough);
}

absl::StatusOr<Match> Overbook(const Market& market, StableSolver solve, const Match& plain,
                               const OverbookOptions& options, const Scenarios& leave_model,
                               Work& work) {
  if (options.risk == 0 || leave_model.size() == 0) return plain;
  CandidateJudge judge(market, solve, plain, options, leave_model);
  ASSIGN_OR_RETURN(Candidate best, judge.Judge(ExtraOffers(market.programs().size()), work));
  const ExtraOffers from_none = Corrected(market, best);
  ASSIGN_OR_RETURN(const ExtraOffers from_cutoffs,
                   ExtraOffersByCutoffs(market, best.published.matching, best.end_places,
                                        judge.seat_weight(), work));
  RETURN_IF_ERROR(FollowCorrections(market, from_cutoffs, judge, best, work));
  // Nobody moves between tied programs, so cut-offs then say little about who stays where. Nor does
  // one cut-off tell whom a program takes under reserves, a cap or couples.
  if (market.HasTies(Role::kApplicant) || market.rules().RestrictSeats() ||
      market.rules().Has(Rule::kCouples)) {
    RETURN_IF_ERROR(FollowCorrections(market, from_none, judge, best, work));
  }
  return Match{std::move(best.published.matching), best.search};
}

}  // namespace steadymatch
