#include "steadymatch/core/most_placed/most_placed.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/exact/stable_formula.h"
#include "steadymatch/core/exact/unary_count.h"
#include "steadymatch/core/most_placed/cutoff_search.h"
#include "steadymatch/core/most_placed/kiraly.h"
#include "steadymatch/core/relaxed/improve_ties.h"
#include "steadymatch/core/stable/deferred_acceptance.h"

namespace steadymatch {
namespace {

constexpr double kStepsAmongCutoffs = 5e7;
constexpr double kStepsOnTheFormula = 1e7;

class MostPlacedFinder {
 public:
  MostPlacedFinder(const Market& market, Work& work)
      : market_(market), round_(market), bidders_(round_), work_(work) {}

  absl::StatusOr<MostPlaced> Run(MostPlacedSearch search) {
    Consider(bidders_.ChoicesOf(ApplicantOptimal(market_)));
    const int32_t lottery_placed = bounds_.placed;
    ASSIGN_OR_RETURN(const OptionSet possible,
                     PossibleOptions(bidders_, Stability::kWithTies, work_));
    Relaxer relaxer(bidders_, possible);
    bounds_.upper_bound = UpperBound(relaxer);
    if (search == MostPlacedSearch::kAll) RETURN_IF_ERROR(UseHeuristics(relaxer));

    const int32_t heuristics_placed = bounds_.placed;
    const bool needs_search = !bounds_.is_proven();
    if (search != MostPlacedSearch::kOnlyFormula) RETURN_IF_ERROR(SearchCutoffs(relaxer));
    if (search != MostPlacedSearch::kOnlyCutoffs) RETURN_IF_ERROR(SearchFormula(possible));
    const bool search_answered =
        needs_search && (bounds_.is_proven() || bounds_.placed > heuristics_placed);
    return MostPlaced{.market = bounds_.placed == lottery_placed
                                    ? market_
                                    : market_.WithTiesFavouring(bidders_.MatchingOf(bounds_.best)),
                      .lottery_placed = lottery_placed,
                      .placed = bounds_.placed,
                      .upper_bound = bounds_.upper_bound,
                      .method = search_answered ? SearchMethod::kExact : SearchMethod::kHeuristic,
                      .steps = steps_};
  }

 private:
  void Consider(Choices choices) {
    int32_t placed = 0;
    for (Bidder bidder = 0; bidder < bidders_.size(); ++bidder) {
      if (choices[bidder] != bidders_.no_place(bidder)) ++placed;
    }
    if (placed < bounds_.placed) return;
    bounds_.best = std::move(choices);
    bounds_.placed = placed;
  }

  int32_t UpperBound(Relaxer& relaxer) const {
    Relaxation widest = relaxer.widest();
    widest.places = relaxer.PlacesOf(bounds_.best);
    Effort uncounted(0);
    relaxer.Solve(widest, bounds_.placed, uncounted);
    return widest.placed;
  }

  absl::Status UseHeuristics(Relaxer& relaxer) {
    if (bounds_.is_proven()) return absl::OkStatus();
    Consider(Kiraly(bidders_));
    RETURN_IF_ERROR(PlaceMoreAtTheSameCutoffs(relaxer, bounds_, work_));
    // Where only programs have ties, it places no more than the tie-break.
    if (bounds_.is_proven() || !market_.HasTies(Role::kApplicant)) return absl::OkStatus();
    ASSIGN_OR_RETURN(const Market improved, ImproveTies(market_, work_));
    Matching matching = ApplicantOptimal(improved);
    for (Agent applicant = 0; applicant < std::ssize(matching); ++applicant) {
      Entry& place = matching[applicant];
      if (place != kUnplaced) place = *market_.FindPair(applicant, improved.ProgramOf(place));
    }
    Consider(bidders_.ChoicesOf(matching));
    return PlaceMoreAtTheSameCutoffs(relaxer, bounds_, work_);
  }

  absl::Status SearchCutoffs(Relaxer& relaxer) {
    Effort effort = EffortIn(market_, kStepsAmongCutoffs);
    if (bounds_.is_proven() || effort.left() == 0) return absl::OkStatus();
    work_.BeginStage("Searching for the most placed");
    RETURN_IF_ERROR(BranchOnCutoffs(relaxer, bounds_, effort, work_));
    steps_ += effort.spent();
    return absl::OkStatus();
  }

  absl::Status SearchFormula(const OptionSet& possible) {
    Effort effort = EffortIn(market_, kStepsOnTheFormula);
    if (bounds_.is_proven() || effort.left() == 0) return absl::OkStatus();
    Sat sat(effort, work_);
    StableFormula formula(bidders_, possible, sat, Stability::kWithTies);
    formula.ForbidBlocking();
    std::vector<Literal> is_unplaced(bidders_.size());
    for (Bidder bidder = 0; bidder < bidders_.size(); ++bidder) {
      is_unplaced[bidder] = formula.Has(bidders_.no_place(bidder));
    }
    UnaryCount unplaced(bidders_.size() - bounds_.placed);
    unplaced.Add(is_unplaced, sat);
    while (!bounds_.is_proven()) {
      sat.AddClause({-unplaced.AtLeast(bidders_.size() - bounds_.placed)});
      ASSIGN_OR_RETURN(const SatAnswer answer, sat.Solve());
      if (answer == SatAnswer::kUnknown) break;
      if (answer == SatAnswer::kSolved) Consider(formula.Read());
      if (answer == SatAnswer::kImpossible) bounds_.upper_bound = bounds_.placed;
    }
    steps_ += effort.spent();
    return absl::OkStatus();
  }

  const Market& market_;
  const Round round_;
  const Bidders bidders_;
  Work& work_;
  MostPlacedBounds bounds_;
  int64_t steps_ = 0;
};

}  // namespace

absl::StatusOr<MostPlaced> PlaceMost(const Market& market, Work& work, MostPlacedSearch search) {
  work.BeginStage("Placing the most");
  return MostPlacedFinder(market, work).Run(search);
}

}  // namespace steadymatch
