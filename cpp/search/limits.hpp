// How many clusters a side may have.
#pragma once
#include "model/mixture.hpp"
#include "search/search.hpp"

namespace coblock {

struct Limit {
  int least, most;
};
using Limits = std::array<Limit, 2>;

inline Limits limits_of(const Parts& parts, const SearchOptions& options) {
  Limits limits;
  for (const int side : {kRows, kCols}) {
    const int exact = options.n_clusters[side], cap = options.max_clusters[side];
    const int most = cap > 0 ? std::min(cap, parts.nodes(side)) : parts.nodes(side);
    limits[side] = exact > 0 ? Limit{exact, exact} : Limit{side == kRows ? 1 : parts.size(), most};
  }
  return limits;
}

// The ICL's count score within a limit, of which other axes take up `elsewhere` clusters.
inline Mixture::CountScore limited_count_score(const Profiles& profiles, Limit limit,
                                               int elsewhere = 0) {
  return [&prior = profiles.label_prior(), limit, elsewhere](int clusters) {
    const bool allowed = clusters + elsewhere >= limit.least && clusters + elsewhere <= limit.most;
    return allowed ? prior.count_score(clusters) : -kInfinity;
  };
}

}  // namespace coblock
