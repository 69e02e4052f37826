#include "core/huge_pages.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace coblock {

void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kPage = std::size_t{1} << 21;
  if (bytes < 2 * kPage) return;
  const std::size_t before = -reinterpret_cast<std::uintptr_t>(start) % kPage;
  madvise(static_cast<char*>(start) + before, (bytes - before) / kPage * kPage, MADV_HUGEPAGE);
#endif
}

}  // namespace coblock
