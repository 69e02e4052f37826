#pragma once
#include "core/base.hpp"

namespace coblock {

// How many splits (index 0) and combines (index 1) of one kind were proposed and accepted.
struct Tally {
  std::array<double, 2> proposed{}, accepted{};

  bool note(bool is_split, bool was_accepted) {
    proposed[!is_split] += 1;
    accepted[!is_split] += was_accepted;
    return was_accepted;
  }

  void operator+=(const Tally& other) {
    for (const int move : {0, 1}) {
      proposed[move] += other.proposed[move];
      accepted[move] += other.accepted[move];
    }
  }
};

// Tallies are kept for kRows, kCols and this.
constexpr int kBothSides = 2;
using Tallies = std::array<Tally, 3>;

}  // namespace coblock
