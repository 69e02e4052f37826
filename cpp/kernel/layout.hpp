// How block statistics lie in memory. docs/glossary.md defines the terms.
//
// The statistics of a block, or of one node's cells in a group, are `planes` numbers that add up
// when blocks are joined. Plane 0 counts observed cells beyond the background's: a block of `size`
// nodes has size * unit + plane 0 observed cells. So a node's statistics are all zero in the groups
// where it stores no cell.
#pragma once
#include "core/base.hpp"

namespace coblock {

// Arrays that vector lanes run over are padded with zeros to a multiple of this.
constexpr int kChunk = 8;
constexpr int padded(int count) { return (count + kChunk - 1) / kChunk * kChunk; }

// One node's statistics in the groups that it touches.
struct Profile {
  int length = 0;
  const int* group = nullptr;
  const double* stats = nullptr;  // [entry][plane]
  double mass = 0;                // the sum of plane 1, where the model has cluster scores
};

// Adds sign * node to statistics held as [plane][group].
inline void add_to_strip(const Profile& node, std::size_t planes, double sign, double* strip,
                         std::size_t groups) {
  const int entries = node.length;
  const int* const group = node.group;
  const double* stats = node.stats;
  if (planes == 2) {  // Most models have two, and a known number makes this twice as fast.
    for (int e = 0; e < entries; ++e, stats += 2) {
      strip[group[e]] += sign * stats[0];
      strip[groups + group[e]] += sign * stats[1];
    }
    return;
  }
  for (int e = 0; e < entries; ++e) {
    for (std::size_t p = 0; p < planes; ++p) strip[p * groups + group[e]] += sign * *stats++;
  }
}

// Where Link::tally adds up a node's ties. It is all zero between calls.
struct TallySheet {
  TallySheet(std::size_t groups, std::size_t planes) : ties(groups), stats(groups * planes) {}
  std::vector<int> ties;
  std::vector<double> stats;  // [group][plane]
};

// One cluster's blocks; lanes run across the groups.
struct Strip {
  const double* stats;  // [plane][group]
  double size;
  double mass;
};

// A few clusters, wherever they lie; lanes run across them.
struct Shortlist {
  static constexpr int kMost = 2 * kChunk;

  int count = 0;
  const double* stats[kMost];  // of each one's strip
  double size[kMost], mass[kMost];
  double holds[kMost];  // 1 for a cluster that the node is in, and else 0
};

// The blocks of all clusters; lanes run across the clusters.
struct BlockTable {
  const double* cells;  // [chunk][group][planes, then cached planes][cluster in the chunk]
  const double* size;
  const double* mass;
  int count;  // lanes from here on need no answer
};

}  // namespace coblock
