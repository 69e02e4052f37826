// The default search.
#pragma once
#include "core/random.hpp"
#include "search/limits.hpp"

namespace coblock {

// Ends where no move and no merge gains. Leaves the run's `icl` to the caller.
Run auto_search(const Parts& parts, const SearchOptions& options, Random& random, Workers& workers);

}  // namespace coblock
