#include "steadymatch/core/mechanism/plan.h"

#include <limits>
#include <memory>
#include <utility>

#include "absl/strings/str_cat.h"
#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/mechanism/objections.h"
#include "steadymatch/core/relaxed/improve_ties.h"

namespace steadymatch {
namespace {

RepairOptions ByWaitingList(WaitingOrder order) {
  return {.policy = RepairPolicy::kWaitingList, .waiting_order = order};
}

class Planner {
 public:
  Planner(const Mechanism& mechanism, const PlanOptions& options, const Scenarios& leave_model,
          Work& work)
      : mechanism_(mechanism),
        market_(mechanism.market()),
        options_(options),
        leave_model_(leave_model),
        orders_(OrdersToRehearse(market_, {})),
        work_(work) {}

  absl::Status AddDeferredAcceptance() {
    ASSIGN_OR_RETURN(plain_, mechanism_.ApplicantOptimalIn(Round(market_), work_));
    std::vector<std::optional<RepairOptions>> repairs = {std::nullopt};
    for (const WaitingOrder order : orders_) repairs.emplace_back(ByWaitingList(order));
    repairs.emplace_back(RepairOptions{RepairPolicy::kFewestMoves});
    repairs.emplace_back(RepairOptions{RepairPolicy::kRelaxed});
    for (const std::optional<RepairOptions>& repair : repairs) {
      RETURN_IF_ERROR(
          Add(mechanism_, plain_.matching, {Publishing::kDeferredAcceptance, 0, repair}));
    }
    return absl::OkStatus();
  }

  absl::Status AddRobust() {
    if (mechanism_.default_goal() != Goal::kRobust) return absl::OkStatus();
    ASSIGN_OR_RETURN(const Solution robust,
                     mechanism_.Solve({.nu = options_.nu}, leave_model_, work_));
    for (const RepairOptions& repair :
         {ByWaitingList(WaitingOrder::kLottery), RepairOptions{RepairPolicy::kFewestMoves}}) {
      RETURN_IF_ERROR(Add(mechanism_, robust.matching, {Publishing::kRobust, 0, repair}));
    }
    return absl::OkStatus();
  }

  absl::Status AddImprovedTies() {
    if (!options_.tries_improving_ties || !market_.HasTies() ||
        !ObjectionsToImprovingTies(market_).empty()) {
      return absl::OkStatus();
    }
    ASSIGN_OR_RETURN(Market market, ImproveTies(market_, work_));
    ASSIGN_OR_RETURN(const std::unique_ptr<const Mechanism> improved,
                     MechanismFor(std::move(market), Preparation::kAsNeeded, work_));
    ASSIGN_OR_RETURN(const Match published,
                     improved->ApplicantOptimalIn(Round(improved->market()), work_));
    return Add(*improved, published.matching,
               {Publishing::kImprovedTies, 0, ByWaitingList(WaitingOrder::kLottery)});
  }

  // REQUIRES AddDeferredAcceptance.
  absl::Status AddOverbooked() {
    const auto solve = [&](const Round& round) {
      return mechanism_.ApplicantOptimalIn(round, work_);
    };
    for (const WaitingOrder order : orders_) {
      // It lies between the other two in moves, and is the hardest to overbook for.
      if (order == WaitingOrder::kReverseLottery) continue;
      for (const double risk : options_.risks) {
        ASSIGN_OR_RETURN(const Match published,
                         Overbook(market_, solve, plain_, {risk, order}, leave_model_, work_));
        RETURN_IF_ERROR(Add(mechanism_, published.matching,
                            {Publishing::kOverbooked, risk, ByWaitingList(order)}));
      }
    }
    return absl::OkStatus();
  }

  std::vector<PlanRow> TakeRows() { return std::move(rows_); }

 private:
  absl::Status Add(const Mechanism& mechanism, const Matching& matching, PlanRow row) {
    const Market& market = mechanism.market();
    if (row.repair && !mechanism.ObjectionsTo(*row.repair, Round(market)).empty()) {
      return absl::OkStatus();
    }
    const Publication published(Round(market), matching);
    const auto repair = [&](const Round& round) -> absl::StatusOr<Matching> {
      // Seasons already run on all threads, and their stages are not the plan's.
      Work alone(1, [&] { return work_.Check(); }, work_.memory_limit());
      ASSIGN_OR_RETURN(Match repaired, row.repair
                                           ? mechanism.Repair(*row.repair, round, published, alone)
                                           : mechanism.ApplicantOptimalIn(round, alone));
      return std::move(repaired.matching);
    };
    const auto measure = [&](const Scenarios& model) {
      work_.BeginStage(absl::StrCat("Trying way ", rows_.size() + 1), options_.seasons);
      return MeasureSeasons(market, matching, repair, model, options_.seasons, work_);
    };
    ASSIGN_OR_RETURN(row.figures, measure(leave_model_));
    if (row.publishing == Publishing::kOverbooked) {
      ASSIGN_OR_RETURN(const SeasonFigures if_half_leave, measure(leave_model_.Halved()));
      row.extra_seats_if_half_leave = if_half_leave.extra_seats;
    }
    rows_.push_back(row);
    return absl::OkStatus();
  }

  const Mechanism& mechanism_;
  const Market& market_;
  const PlanOptions& options_;
  const Scenarios& leave_model_;
  const std::vector<WaitingOrder> orders_;
  Work& work_;
  Match plain_;
  std::vector<PlanRow> rows_;
};

}  // namespace

absl::StatusOr<Plan> MakePlan(const Mechanism& mechanism, const PlanOptions& options,
                              const Scenarios& leave_model, Work& work) {
  Planner planner(mechanism, options, leave_model, work);
  RETURN_IF_ERROR(planner.AddDeferredAcceptance());
  RETURN_IF_ERROR(planner.AddRobust());
  RETURN_IF_ERROR(planner.AddImprovedTies());
  RETURN_IF_ERROR(planner.AddOverbooked());
  Plan plan = {planner.TakeRows()};
  plan.recommended = RecommendedRow(plan.rows);
  return plan;
}

int32_t RecommendedRow(const std::vector<PlanRow>& rows) {
  constexpr double kMovesPerSeatOver = 10;
  // The later rows ask more of an organiser, so a gain within the seasons' noise is not enough.
  constexpr double kLeastGain = 0.01;
  const SeasonFigures& usual = rows.front().figures;
  int32_t best = 0;
  double least_loss = std::numeric_limits<double>::infinity();
  for (int32_t row = 1; row < std::ssize(rows); ++row) {
    const SeasonFigures& own = rows[row].figures;
    if (own.blocking_pairs > usual.blocking_pairs || own.placed < 0.999 * usual.placed ||
        own.first_choices < 0.99 * usual.first_choices) {
      continue;
    }
    const double loss = own.moves + kMovesPerSeatOver * own.extra_seats;
    if (loss >= (1 - kLeastGain) * least_loss) continue;
    least_loss = loss;
    best = row;
  }
  return best;
}

}  // namespace steadymatch
