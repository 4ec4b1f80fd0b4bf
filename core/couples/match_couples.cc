#include "steadymatch/core/couples/match_couples.h"

#include <algorithm>
#include <utility>

#include "steadymatch/core/base/status_macros.h"
#include "steadymatch/core/couples/roth_peranson.h"
#include "steadymatch/core/exact/stable_formula.h"
#include "steadymatch/core/exact/unary_count.h"
#include "steadymatch/core/round/audit.h"

namespace steadymatch {
namespace {

constexpr double kStepsToDecide = 1e8;
constexpr double kStepsToLessenBlocking = 2e6;
constexpr double kStepsPerBlockingPair = 5e5;
constexpr int64_t kMostBlockingCounted = 32;
// Up to this many options, anyone may move to lessen the blocking pairs.
constexpr OptionId kOptionsOfASmallMarket = 5000;

class CoupleMatcher {
 public:
  CoupleMatcher(const Round& round, Work& work)
      : market_(round.market()), round_(round), bidders_(round), work_(work) {}

  absl::StatusOr<Match> Run(UseHeuristic use_heuristic) {
    ASSIGN_OR_RETURN(Choices choices, RothPeranson(bidders_, work_));
    Keep(std::move(choices), SearchMethod::kHeuristic);
    if (use_heuristic == UseHeuristic::kNo || blocking_ > 0) RETURN_IF_ERROR(SearchExactly());
    return Match{bidders_.MatchingOf(choices_), search_};
  }

 private:
  void Keep(Choices choices, SearchMethod method) {
    choices_ = std::move(choices);
    search_.method = method;
    const Matching matching = bidders_.MatchingOf(choices_);
    blocking_ = Audit(round_, matching).FindInstabilities().blocking_count();
  }

  absl::Status SearchExactly() {
    search_.verdict = CoupleVerdict::kUndecided;
    if (market_.search_effort() == 0) return absl::OkStatus();
    ASSIGN_OR_RETURN(OptionSet possible,
                     PossibleOptions(bidders_, Stability::kUnderTieBreak, work_));
    search_.searched_applicants = CountUndecided(bidders_, possible);
    RETURN_IF_ERROR(Decide(possible));
    if (search_.verdict == CoupleVerdict::kStable || is_too_large_) return absl::OkStatus();
    // A formula that was hard to refute is about as hard to nearly satisfy. And the more pairs
    // block, the more there is to gain.
    const double steps =
        std::clamp(4 * search_.steps / market_.search_effort() + kStepsPerBlockingPair * blocking_,
                   kStepsToLessenBlocking, kStepsToDecide);
    RETURN_IF_ERROR(LessenBlocking(possible, Stability::kUnderTieBreak, EffortIn(market_, steps)));
    if (bidders_.option_count() <= kOptionsOfASmallMarket) possible.assign(possible.size(), true);
    for (const OptionId choice : choices_) possible[choice] = true;
    RETURN_IF_ERROR(
        LessenBlocking(possible, Stability::kWithTies, EffortIn(market_, kStepsToLessenBlocking)));
    if (blocking_ == 0) search_.verdict = CoupleVerdict::kStable;
    return absl::OkStatus();
  }

  absl::Status Decide(const OptionSet& possible) {
    Effort effort = EffortIn(market_, kStepsToDecide);
    Sat sat(effort, work_);
    StableFormula formula(bidders_, possible, sat, Stability::kUnderTieBreak);
    formula.ForbidBlocking();
    ASSIGN_OR_RETURN(const SatAnswer answer, sat.Solve());
    search_.steps += effort.spent();
    is_too_large_ = sat.has_given_up();
    if (answer == SatAnswer::kUnknown) return absl::OkStatus();
    search_.method = SearchMethod::kExact;
    search_.verdict =
        answer == SatAnswer::kSolved ? CoupleVerdict::kStable : CoupleVerdict::kNoneExists;
    if (answer == SatAnswer::kSolved) Keep(formula.Read(), SearchMethod::kExact);
    return absl::OkStatus();
  }

  // Few blocking pairs are easier to find than a few less than many, so it counts up from below.
  absl::Status LessenBlocking(const OptionSet& allowed, Stability stability, Effort effort) {
    const bool none_may_do = search_.verdict == CoupleVerdict::kUndecided ||
                             (stability == Stability::kWithTies && market_.HasTies());
    int64_t fewest_in_reach = none_may_do ? 0 : 1;
    if (blocking_ <= fewest_in_reach) return absl::OkStatus();

    Sat sat(effort, work_);
    StableFormula formula(bidders_, allowed, sat, stability);
    UnaryCount count(std::min(blocking_, kMostBlockingCounted + 1));
    count.Add(formula.AllowBlocking(), sat);
    while (fewest_in_reach < blocking_ && fewest_in_reach <= kMostBlockingCounted) {
      const int64_t most = std::min({fewest_in_reach * 3 / 2, blocking_ - 1, kMostBlockingCounted});
      ASSIGN_OR_RETURN(const SatAnswer answer, sat.Solve(-count.AtLeast(most + 1), /*share=*/0.5));
      if (answer == SatAnswer::kSolved) {
        Keep(formula.Read(), SearchMethod::kExact);
      } else {
        fewest_in_reach = most + 1;
      }
    }
    search_.steps += effort.spent();
    return absl::OkStatus();
  }

  const Market& market_;
  const Round& round_;
  const Bidders bidders_;
  Work& work_;
  // The best so far.
  Choices choices_;
  int64_t blocking_ = 0;
  CoupleSearch search_;
  bool is_too_large_ = false;  // For any formula.
};

}  // namespace

absl::StatusOr<Match> MatchCouples(const Round& round, Work& work, UseHeuristic use_heuristic) {
  return CoupleMatcher(round, work).Run(use_heuristic);
}

}  // namespace steadymatch
