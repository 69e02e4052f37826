// How many clusters a side may have.
#pragma once
#include "model/mixture.hpp"
#include "search/search.hpp"

namespace coblock {

struct Limit {
  int least, most;
};
using Limits = std::array<Limit, 2>;

inline Limits limits_of(const Problem& problem, const SearchOptions& options) {
  Limits limits;
  for (const int side : {kRows, kCols}) {
    const int exact = options.n_clusters[side], cap = options.max_clusters[side];
    const int most = cap > 0 ? std::min(cap, problem.nodes(side)) : problem.nodes(side);
    limits[side] = exact > 0 ? Limit{exact, exact} : Limit{1, most};
  }
  return limits;
}

// The ICL's count score within a limit, for a mixture that leaves `elsewhere` clusters out.
inline Mixture::CountScore limited_count_score(const Profiles& profiles, Limit limit,
                                               int elsewhere = 0) {
  return [&problem = profiles.problem(), side = profiles.side(), limit, elsewhere](int clusters) {
    const bool allowed = clusters >= limit.least && clusters <= limit.most;
    return allowed ? problem.count_score(side, clusters + elsewhere) : -kInfinity;
  };
}

}  // namespace coblock
