// A matrix as a binding hands it over, read in place.
#pragma once
#include "core/workers.hpp"
#include "data/data.hpp"

namespace coblock {

// How bindings mark a missing integer.
constexpr int kMissingInteger = std::numeric_limits<int>::min();

// Numbers, or integers, or with neither a pattern of ones.
struct CellValues {
  Array<double> numbers;
  Array<int> integers;

  bool is_pattern() const { return numbers.empty() && integers.empty(); }

  double operator[](std::size_t i) const {
    if (!numbers.empty()) return numbers[i];
    if (integers.empty()) return 1;
    return integers[i] == kMissingInteger ? kMissing : integers[i];
  }
};

// Dense, or compressed with valid indices that rise within each line.
struct Cells {
  std::array<int, 2> shape{};
  int major = kRows;        // the side whose lines are contiguous
  Array<int> start, index;  // `start` is empty for a dense matrix
  CellValues values;

  double total() const { return static_cast<double>(shape[kRows]) * shape[kCols]; }
  double listed() const { return start.empty() ? total() : static_cast<double>(index.size()); }
  double unlisted() const { return total() - listed(); }

  // Calls visit(row, col, value) for the listed cells. Within each row, columns rise.
  template <class Visit>
  void for_each(Workers& workers, Visit visit) const {
    const bool dense = start.empty();
    const std::size_t width = shape[1 - major];
    std::size_t next_checkpoint = 0;
    for (int line = 0; line < shape[major]; ++line) {
      const std::size_t first = dense ? line * width : start[line];
      const std::size_t end = dense ? first + width : start[line + 1];
      if (first >= next_checkpoint) {
        workers.checkpoint();
        next_checkpoint = first + 100'000;
      }
      for (std::size_t i = first; i < end; ++i) {
        const int across = dense ? static_cast<int>(i - first) : index[i];
        visit(major == kRows ? line : across, major == kRows ? across : line, values[i]);
      }
    }
  }
};

}  // namespace coblock
