// What a table's values look like, whichever model was fitted. Advice follows from it.
#pragma once
#include "data/data.hpp"

namespace coblock {

struct ValueKinds {
  bool counts = true;  // whole numbers from 0
  bool scale = true;   // whole or half points from 0 to 10
  bool binary = true;

  // Points of a scale among so many zeros that those seem to stand for "not rated".
  bool ratings_among_zeros = false;
};

ValueKinds value_kinds(const Data& data);

}  // namespace coblock
