// A Protobuf map on the heap that runs out of memory while it grows is left with a table of the
// wrong size, and destroying it then crashes. A matching's capacities and extra seats are the only
// such maps outside an arena.

#ifndef STEADYMATCH_SERVER_ENGINE_MAP_GUARD_H_
#define STEADYMATCH_SERVER_ENGINE_MAP_GUARD_H_

#include <exception>
#include <memory>

#include "absl/cleanup/cleanup.h"
#include "steadymatch/v1/matching.pb.h"

namespace steadymatch::server {

// Until the guard is destroyed, an exception makes the matching give up its maps unfreed.
[[nodiscard]] inline auto AbandonMapsOnException(v1::Matching& matching) {
  auto* const extra_seats = matching.mutable_extra_seats();
  return absl::MakeCleanup([&matching, extra_seats, before = std::uncaught_exceptions()] {
    if (std::uncaught_exceptions() == before) return;
    matching.unsafe_arena_release_departures();
    std::construct_at(extra_seats);
  });
}

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_MAP_GUARD_H_
