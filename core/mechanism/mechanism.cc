#include "steadymatch/core/mechanism/mechanism.h"

#include <utility>

#include "steadymatch/core/mechanism/lattice_mechanism.h"

namespace steadymatch {

absl::StatusOr<std::unique_ptr<const Mechanism>> MechanismFor(Market market,
                                                              Preparation preparation, Work& work) {
  return LatticeMechanism::Create(std::move(market), preparation, work);
}

}  // namespace steadymatch
