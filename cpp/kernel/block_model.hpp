// What a type in links/ derives from. It adds:
//
//   kName, kCell                 its name and the values that it accepts
//   a constructor                from the Data and a PriorReader; sets planes, constant, magnitude
//   tally(value, stats)          adds an observed cell to planes 1 and up
//   score(block)                 the log marginal likelihood from block.cells() and block.stat(p),
//                                less `constant`, and 0 for an empty block
//   posterior(stats, category)   that of a cell's mean; see Link
//
// and may hide any default below.
#pragma once
#include "kernel/rises.hpp"
#include "kernel/family.hpp"
#include "data/moments.hpp"

namespace coblock::COBLOCK_ISA {

// Blocks side by side in memory, one per lane.
struct Blocks {
  Lanes observed;
  const double* first;
  std::ptrdiff_t stride;

  COBLOCK_INLINE Lanes cells() const { return observed; }
  COBLOCK_INLINE Lanes stat(int plane) const { return load(first + plane * stride); }
};

// The same blocks, each with one node's statistics added.
template <class Block>
struct Joined {
  const Block& blocks;
  const double* entry;

  COBLOCK_INLINE Lanes cells() const { return blocks.cells() + entry[0]; }
  COBLOCK_INLINE Lanes stat(int plane) const { return blocks.stat(plane) + entry[plane]; }
};

using JoinedBlocks = Joined<Blocks>;

template <class Model>
struct BlockModel {
  static constexpr bool kAllowsMissing = true;
  static constexpr bool kHasClusterScore = false;
  static constexpr bool kByRank = false;  // whether it sees normal scores, with squares in plane 2
  static constexpr int kCachedPlanes = 1;
  static constexpr int kFixedPlanes = 0;  // Saying `planes` here too, if it is fixed, is faster.

  int planes = 0;
  double constant = 0;
  double magnitude = 0;

  double encode(double value) const { return value; }
  double activity(double, double, double) const { return 1; }
  Lanes cluster_score(Lanes, Lanes) const { return splat(0); }

  // Whether these data need the cached planes at all.
  bool caches() const { return true; }

  // The plane that caches an entry's whole gain, counting the statistics' planes too; 0 if none
  // does. Entries that have one are added without a branch or a call to add_tie_gain.
  COBLOCK_INLINE int ready_plane(const double*) const { return 0; }

  // In these two, `grown` has had a blank node added. Its cached planes follow its statistics.
  COBLOCK_INLINE Lanes cached(const Blocks&, Lanes grown_score, int) const { return grown_score; }

  COBLOCK_INLINE void add_tie_gain(LogSum& gain, const Blocks& grown, const double* entry) const {
    gain.add(static_cast<const Model&>(*this).score(JoinedBlocks{grown, entry}) -
             grown.stat(planes));
  }

  // The same where nothing is cached.
  template <class Block>
  COBLOCK_INLINE void add_plain_gain(LogSum& gain, const Block& grown, const double* entry) const {
    const Model& model = static_cast<const Model&>(*this);
    gain.add(model.score(Joined<Block>{grown, entry}) - model.score(grown));
  }

  // The fewest observed cells that can hold a block's statistics.
  COBLOCK_INLINE Lanes least_cells(const Blocks&) const { return splat(0); }

  // How a block's score rises with one of its statistics. With this, a search among many clusters
  // works out the exact gains of only the likeliest few.
  static constexpr bool kHasSlopes = false;
  COBLOCK_INLINE Lanes slope(const Blocks&, int) const { return splat(0); }
};

}  // namespace coblock::COBLOCK_ISA
