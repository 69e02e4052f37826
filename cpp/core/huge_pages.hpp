// Large arrays that are read or written out of order.
#pragma once
#include "core/base.hpp"

namespace coblock {

// Asks the system for large memory pages, where it has them. It changes only the speed.
void prefer_huge_pages(void* start, std::size_t bytes);

// With ordinary pages, nearly every access to hundreds of megabytes waits for its page's address.
template <class T>
std::vector<T> scattered_array(std::size_t size) {
  std::vector<T> items;
  items.reserve(size);
  prefer_huge_pages(items.data(), size * sizeof(T));
  items.resize(size);
  return items;
}

}  // namespace coblock
