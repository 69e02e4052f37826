// Replaces the allocator of the whole test program with one that can be told to run out.
#include "support/tour.hpp"

#include <doctest/doctest.h>

#include <atomic>
#include <cstdlib>
#include <new>

namespace {

constexpr long kPlenty = std::numeric_limits<long>::max();
std::atomic<long> allocations_left{kPlenty};

}  // namespace

void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  return allocations_left.fetch_sub(1, std::memory_order_relaxed) > 0 ? std::malloc(size ? size : 1)
                                                                      : nullptr;
}

void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }

namespace coblock::test {
namespace {

// Null if the memory ran out.
Value call_with(long allocations, const Stop& stop) {
  Monitor monitor;
  Value result;
  allocations_left = allocations;
  try {
    result = call(stop.command, stop.arguments, monitor);
  } catch (const std::bad_alloc&) {
    result = {};
  }
  return result;
}

TEST_CASE("running out of memory at any point, on any thread, throws bad_alloc") {
  std::vector<Stop> stops = tour(planted_case("poisson", {20, 15}, {2, 2}, 1, 0.1));
  for (const Stop& stop : tour(effect_case(0, {7, 6}))) stops.push_back(stop);
  for (const Stop& stop : tour_of_parts(table_input(1, 9))) stops.push_back(stop);
  for (Stop& stop : stops) {
    CAPTURE(stop.command);
    stop.arguments.set("threads", 2);
    const std::uint64_t whole = hash_of(call_with(kPlenty, stop));
    const long needed = kPlenty - allocations_left;
    int failures = 0;
    for (long allowed = 0; allowed < needed; allowed += 1 + allowed / seeds(8)) {
      const Value result = call_with(allowed, stop);
      allocations_left = kPlenty;
      failures += result.is_null();
      CHECK((result.is_null() || hash_of(result) == whole));
    }
    CHECK(failures > 0);
  }
}

}  // namespace
}  // namespace coblock::test
