// Fits a leave model to past seasons: a rate for each class of places, and how far the overall rate
// may stray in the next season.
//
// Thin classes are pooled with their neighbours by their size alone, never by who left, which would
// bias the rates. Intervals are Wilson's (J. Amer. Statist. Assoc. 22(158), 1927), at 95%.

#ifndef STEADYMATCH_CORE_SEASON_FIT_H_
#define STEADYMATCH_CORE_SEASON_FIT_H_

#include <cstdint>
#include <span>
#include <vector>

#include "steadymatch/core/round/round.h"

namespace steadymatch {

// Of some agents, how many left.
struct LeaveCount {
  double rate() const { return agents == 0 ? 0 : static_cast<double>(leavers) / agents; }
  LeaveCount& operator+=(const LeaveCount& other) {
    agents += other.agents;
    leavers += other.leavers;
    return *this;
  }

  int64_t agents = 0;
  int64_t leavers = 0;
};

struct SeasonCounts {
  std::vector<LeaveCount> by_choice;  // From the first choice on.
  LeaveCount unplaced;
  LeaveCount programs;
  LeaveCount unlisted;  // At a program that they did not list.
};

// Counts those who were there in `round`, by their places in `published`.
SeasonCounts CountLeavers(const Round& round, const Matching& published, const LeaverSet& leavers);

struct FittedRate {
  static FittedRate Of(LeaveCount count);

  LeaveCount count;
  double low = 0;
  double high = 1;
};

// The choices from `first_choice` up to the next class's, or all later ones; none if that is 0.
struct LeaveClass {
  int32_t first_choice = 0;
  bool has_unplaced = false;
  FittedRate rate;
};

struct LeaveFit {
  std::vector<LeaveClass> classes;  // Best places first; the last has the unplaced.
  FittedRate programs;
  // As in Scenarios::Independent. It covers the error of the overall rate and, given several
  // seasons, how they differ beyond chance.
  double spread = 0;
};

LeaveFit FitLeaveModel(std::span<const SeasonCounts> seasons);

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_SEASON_FIT_H_
