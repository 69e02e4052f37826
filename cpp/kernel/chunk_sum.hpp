#pragma once
#include "core/lane_math.hpp"
#include "kernel/layout.hpp"

namespace coblock::COBLOCK_ISA {

// Adds in kChunk partial sums, whatever the number of lanes, to fix the order.
class ChunkSum {
 public:
  COBLOCK_INLINE ChunkSum() {
    for (Lanes& part : parts_) part = splat(0);
  }
  COBLOCK_INLINE void add(int position, Lanes x) { parts_[position % kChunk / kLanes] += x; }
  COBLOCK_INLINE double value() const {
    double x[kChunk];
    std::memcpy(x, parts_, sizeof x);
    return ((x[0] + x[4]) + (x[2] + x[6])) + ((x[1] + x[5]) + (x[3] + x[7]));
  }

 private:
  Lanes parts_[kChunk / kLanes];
};

}  // namespace coblock::COBLOCK_ISA
