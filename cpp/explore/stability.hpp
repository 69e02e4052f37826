// Whether a level comes back when some of the rows are left out.
#pragma once
#include "explore/coarse_search.hpp"

namespace coblock {

// For each of the row labellings, its mean adjusted Rand index with the same number of clusters
// found anew, three times, without another third of the rows. `cells` are those of the parts, as
// prepared. It is NaN if the model cannot be fitted to fewer rows.
std::vector<double> stabilities(const std::vector<Data>& cells, const Parts& parts,
                                const SearchOptions& options, const std::vector<Labels>& levels,
                                double share_of_progress, Workers& workers);

}  // namespace coblock
