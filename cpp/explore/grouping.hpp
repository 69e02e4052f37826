// Groups of fine clusters that depart from the average in the same direction.
//
// Merging by the ICL joins the clusters that are nearest, so it puts the faint members of several
// classes together. Directions put each with the clear members of its own class.
#pragma once
#include "core/base.hpp"

namespace coblock {

struct Groupings {
  std::vector<Labels> labels;     // [k - 1]: the group of each fine cluster, with k groups
  std::vector<double> explained;  // [k - 1]: the lengths of the groups' summed directions, added up
};

// `products` are those of direction_products.
Groupings groupings_of(const std::vector<double>& products, int clusters);

}  // namespace coblock
