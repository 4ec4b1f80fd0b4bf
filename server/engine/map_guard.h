// A Protobuf map on the heap that runs out of memory while it grows is left with a table of the
// wrong size, and destroying it then crashes. A matching's capacities are the only such map outside
// an arena.

#ifndef STEADYMATCH_SERVER_ENGINE_MAP_GUARD_H_
#define STEADYMATCH_SERVER_ENGINE_MAP_GUARD_H_

#include <exception>

#include "absl/cleanup/cleanup.h"
#include "steadymatch/v1/matching.pb.h"

namespace steadymatch::server {

// Until the guard is destroyed, an exception makes the matching give up its departures unfreed.
[[nodiscard]] inline auto AbandonDeparturesOnException(v1::Matching& matching) {
  return absl::MakeCleanup([&matching, before = std::uncaught_exceptions()] {
    if (std::uncaught_exceptions() > before) matching.unsafe_arena_release_departures();
  });
}

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_MAP_GUARD_H_
