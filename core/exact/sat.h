// A Boolean formula and the search for its solutions, by CaDiCaL (Biere, Fazekas, Fleury and
// Heisinger, SAT Competition 2020). It knows nothing of markets.
//
// Constants are folded as clauses are added, so a formula about a large market in which little is
// open is small. A clause costs one step, and a dead end of the search more in a larger formula.

#ifndef STEADYMATCH_CORE_EXACT_SAT_H_
#define STEADYMATCH_CORE_EXACT_SAT_H_

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "steadymatch/core/base/work.h"
#include "steadymatch/core/exact/effort.h"

namespace steadymatch {

// A variable, or with a minus sign its negation.
using Literal = int;
inline constexpr Literal kTrue = 1;
inline constexpr Literal kFalse = -kTrue;

enum class SatAnswer { kSolved, kImpossible, kUnknown };

// The effort and the work must outlive it.
class Sat {
 public:
  Sat(Effort& effort, Work& work);
  ~Sat();

  Literal NewVariable() { return ++last_variable_; }
  // At least one of them is true.
  void AddClause(std::span<const Literal> literals);
  void AddClause(std::initializer_list<Literal> literals) {
    AddClause(std::span(literals.begin(), literals.size()));
  }
  Literal Or(std::span<const Literal> literals);
  Literal Or(std::initializer_list<Literal> literals) {
    return Or(std::span(literals.begin(), literals.size()));
  }
  Literal And(Literal left, Literal right) { return -Or({-left, -right}); }

  // The formula has outgrown the effort or the memory, or the work was stopped. Further clauses are
  // dropped, and Solve finds nothing.
  bool has_given_up() const;

  // For a solution in which `assumption` holds, within a share of the effort that is left.
  absl::StatusOr<SatAnswer> Solve(Literal assumption = kTrue, double share = 1);
  // REQUIRES a solution, and no clause since.
  bool IsTrue(Literal literal) const;

 private:
  class Solver;

  Effort& effort_;
  const std::unique_ptr<Solver> solver_;
  Literal last_variable_ = kTrue;
  int64_t clauses_ = 0;
  bool is_too_large_ = false;
  std::vector<Literal> gate_inputs_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_EXACT_SAT_H_
