#include "steadymatch/core/mechanism/mechanism.h"

#include "steadymatch/core/mechanism/lattice_mechanism.h"

namespace steadymatch {

std::unique_ptr<const Mechanism> MechanismFor(const PreparedMarket& prepared) {
  return std::make_unique<LatticeMechanism>(prepared);
}

}  // namespace steadymatch
