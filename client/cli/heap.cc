#include "steadymatch/client/cli/heap.h"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <cstdlib>

namespace steadymatch::cli {

void UseHugePagesForHeap() {
#ifdef __GLIBC__
  // Address space only: a page takes memory once it is used.
  constexpr size_t kReserve = 512 << 20;
  constexpr size_t kHugePage = 2 << 20;
  constexpr int kUsualMmapMax = 65'536;

  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
  }
  // All threads share the reserve. This fails under a sanitizer, which has its own allocator.
  if (mallopt(M_ARENA_MAX, 1) != 1) return;
  mallopt(M_TRIM_THRESHOLD, -1);
  mallopt(M_MMAP_THRESHOLD, 32 << 20);

  mallopt(M_MMAP_MAX, 0);
  if (void* reserve = std::aligned_alloc(kHugePage, kReserve)) {
    madvise(reserve, kReserve, MADV_HUGEPAGE);
    std::free(reserve);
  }
  mallopt(M_MMAP_MAX, kUsualMmapMax);
#endif
}

}  // namespace steadymatch::cli
