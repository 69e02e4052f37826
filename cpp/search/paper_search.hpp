// The greedy search of Wyse, Friel and Latouche: A0, A1, A2 and A3.
#pragma once
#include "core/random.hpp"
#include "search/limits.hpp"

namespace coblock {

// Climbs until no move and no merge gains. Leaves the run's `icl` to the caller.
Run paper_search(const Parts& parts, const SearchOptions& options, Random& random,
                 Workers& workers);

}  // namespace coblock
