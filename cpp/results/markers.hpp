// The opposite nodes, or clusters, that set each cluster apart from the others.
#pragma once
#include "model/parts.hpp"
#include "results/contrasts.hpp"

namespace coblock {

enum class MarkerKind { kNode, kCluster };

struct Marker {
  int part;
  int item;           // a node or a cluster of the opposite side: a shared row, or within the part
  Contrast contrast;  // under the ranks model, a column's are in its own units
};

// For each cluster of `side`, up to `top` markers, the strongest first. Column clusters are
// numbered on from part to part.
std::vector<std::vector<Marker>> markers_of(const Parts& parts, const JointPartition& partition,
                                            int side, MarkerKind kind, int top, Workers& workers);

// For columns that mark row clusters: [marker][row cluster], the correlation.
std::vector<double> marker_correlations(const Parts& parts, const JointPartition& partition,
                                        const std::vector<Marker>& markers);

}  // namespace coblock
