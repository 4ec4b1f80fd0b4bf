#include "steadymatch/core/exact/sat.h"

#include <algorithm>
#include <cadical.hpp>
#include <limits>

// Takes the place of getenv in our copy of CaDiCaL: see cmake/sealed_cadical.cmake.
extern "C" char* steadymatch_empty_environment(const char* /*name*/) { return nullptr; }

namespace steadymatch {
namespace {

// About 600 MB. A larger formula is not solved within any effort that people would wait for.
constexpr int64_t kMostClauses = 4'000'000;
constexpr int64_t kClausesPerCheck = 4096;
// With its share of the variables and watches.
constexpr size_t kBytesPerClause = 160;

// A dead end takes longer in a larger formula, since more follows from each guess.
int64_t StepsPerConflict(int64_t clauses) { return 100 + clauses / 500; }

}  // namespace

class Sat::Solver : private CaDiCaL::Terminator, private CaDiCaL::Learner {
 public:
  explicit Solver(Work& work) : work_(work) {
    // For a program that links another CaDiCaL than our copy: that one has read the environment.
    cadical_.configure("default");
    cadical_.set("quiet", 1);
    cadical_.connect_terminator(this);
    cadical_.connect_learner(this);
    cadical_.add(kTrue);
    cadical_.add(0);
  }

  CaDiCaL::Solver& cadical() { return cadical_; }
  int64_t conflicts() const { return conflicts_; }
  const absl::Status& status() const { return status_; }

  void Check(int64_t clauses) {
    clauses_ = clauses;
    terminate();
  }

 private:
  // CaDiCaL cannot be asked what it holds while it searches. It forgets most of what it learns, so
  // a quarter of all that it ever learnt is a generous estimate.
  bool terminate() override {
    if (status_.ok()) status_ = work_.Check();
    if (status_.ok()) {
      status_ = work_.CheckMemory(clauses_ * kBytesPerClause + learnt_bytes_ / 4,
                                  "the exact search; lower search_effort");
    }
    return !status_.ok();
  }

  bool learning(int size) override {
    ++conflicts_;
    learnt_bytes_ += 64 + size * sizeof(Literal);
    return false;
  }
  void learn(int /*literal*/) override {}

  Work& work_;
  absl::Status status_;
  int64_t clauses_ = 0;
  int64_t conflicts_ = 0;
  size_t learnt_bytes_ = 0;
  CaDiCaL::Solver cadical_;
};

Sat::Sat(Effort& effort, Work& work) : effort_(effort), solver_(std::make_unique<Solver>(work)) {}

Sat::~Sat() = default;

bool Sat::has_given_up() const { return is_too_large_ || !solver_->status().ok(); }

void Sat::AddClause(std::span<const Literal> literals) {
  if (has_given_up() || std::ranges::count(literals, kTrue) > 0) return;
  if (effort_.left() == 0 || clauses_ == kMostClauses) {
    is_too_large_ = true;
    return;
  }
  for (const Literal literal : literals) {
    if (literal != kFalse) solver_->cadical().add(literal);
  }
  solver_->cadical().add(0);
  effort_.Spend(1);
  if (++clauses_ % kClausesPerCheck == 0) solver_->Check(clauses_);
}

Literal Sat::Or(std::span<const Literal> literals) {
  gate_inputs_.clear();
  for (const Literal literal : literals) {
    if (literal == kTrue) return kTrue;
    if (literal != kFalse) gate_inputs_.push_back(literal);
  }
  if (gate_inputs_.empty()) return kFalse;
  if (gate_inputs_.size() == 1) return gate_inputs_.front();
  const Literal any = NewVariable();
  for (const Literal input : gate_inputs_) AddClause({-input, any});
  gate_inputs_.push_back(-any);
  AddClause(gate_inputs_);
  return any;
}

absl::StatusOr<SatAnswer> Sat::Solve(Literal assumption, double share) {
  constexpr int kSatisfiable = 10;
  constexpr int kUnsatisfiable = 20;
  solver_->Check(clauses_);
  if (!solver_->status().ok()) return solver_->status();
  const int64_t price = StepsPerConflict(clauses_);
  const int64_t affordable = static_cast<int64_t>(share * effort_.left()) / price;
  if (is_too_large_ || affordable == 0) return SatAnswer::kUnknown;

  CaDiCaL::Solver& cadical = solver_->cadical();
  cadical.reserve(last_variable_);
  cadical.assume(assumption);
  cadical.limit("conflicts",
                static_cast<int>(std::min<int64_t>(affordable, std::numeric_limits<int>::max())));
  const int64_t before = solver_->conflicts();
  const int answer = cadical.solve();
  if (!solver_->status().ok()) return solver_->status();
  effort_.Spend(std::min(solver_->conflicts() - before + 1, affordable) * price);
  if (answer == kSatisfiable) return SatAnswer::kSolved;
  return answer == kUnsatisfiable ? SatAnswer::kImpossible : SatAnswer::kUnknown;
}

bool Sat::IsTrue(Literal literal) const {
  const bool variable_is_true = solver_->cadical().val(std::abs(literal)) > 0;
  return variable_is_true == (literal > 0);
}

}  // namespace steadymatch
