// Gives a made-up market its priority classes and its rules.

#ifndef STEADYMATCH_CLIENT_GENERATE_ADD_RULES_H_
#define STEADYMATCH_CLIENT_GENERATE_ADD_RULES_H_

#include <cstdint>

#include "absl/status/status.h"
#include "steadymatch/client/generate/random.h"
#include "steadymatch/v1/market.pb.h"

namespace steadymatch::generate {

// As in Options.
struct RuleOptions {
  int32_t priority_classes = 0;
  int32_t reserve_groups = 0;
  double guaranteed_share = 0;
  double min_size_share = 0;
  int32_t programs_per_cap = 0;
  int32_t couples = 0;
  int32_t pairs = 0;
};

// REQUIRES lists without costs.
absl::Status AddRules(const RuleOptions& options, Random& random, v1::Market& market);

}  // namespace steadymatch::generate

#endif  // STEADYMATCH_CLIENT_GENERATE_ADD_RULES_H_
