// The mechanism for a market with reserves. It is that of the lattice, on the market of blocks that
// core/market/rules/blocks.h describes. No block is seen from outside.

#ifndef STEADYMATCH_CORE_MECHANISM_BLOCK_MECHANISM_H_
#define STEADYMATCH_CORE_MECHANISM_BLOCK_MECHANISM_H_

#include <memory>
#include <optional>
#include <utility>

#include "steadymatch/core/mechanism/lattice_mechanism.h"

namespace steadymatch {

class BlockMechanism : public Mechanism {
 public:
  static absl::StatusOr<std::unique_ptr<const Mechanism>> Create(Market market,
                                                                 Preparation preparation,
                                                                 Work& work);
  BlockMechanism(Market market, std::unique_ptr<const LatticeMechanism> lattice)
      : market_(std::move(market)),
        lattice_(std::move(lattice)),
        market_bytes_(market_.MemoryBytes()) {}

  const Market& market() const override { return market_; }

  absl::StatusOr<Match> ApplicantOptimalIn(const Round& round, Work& work) const override;
  absl::StatusOr<Frontiers> TraceFrontiers(const Scenarios& scenarios,
                                           const std::optional<FrontierLimits>& relaxed,
                                           Work& work) const override;
  absl::StatusOr<Appraisal> Appraise(const Round& round, const Matching& matching,
                                     const Scenarios& scenarios, double nu,
                                     Work& work) const override;

  Survey survey() const override;
  int64_t computed_optima() const override { return lattice_->computed_optima(); }
  size_t MemoryBytes() const override { return market_bytes_ + lattice_->MemoryBytes(); }

 private:
  absl::StatusOr<Solution> SolveWithinCapacities(const SolveOptions& options,
                                                 const Scenarios& scenarios,
                                                 Work& work) const override;
  absl::StatusOr<Match> Rematch(const RepairOptions& options, const Round& round,
                                const Matching& published, Work& work) const override;
  absl::StatusOr<Repairs> RematchesOf(const RepairOptions& options, const Round& round,
                                      const Matching& published, Work& work) const override;

  const Market& blocks() const { return lattice_->market(); }

  const Market market_;
  const std::unique_ptr<const LatticeMechanism> lattice_;
  const size_t market_bytes_;
};

}  // namespace steadymatch

#endif  // STEADYMATCH_CORE_MECHANISM_BLOCK_MECHANISM_H_
