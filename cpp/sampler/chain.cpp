#include "sampler/chain.hpp"

#include "model/choice.hpp"
#include "sampler/joint.hpp"
#include "sampler/split_combine.hpp"

namespace coblock {

void Chain::iterate() {
  if (moves_.joint) split_and_combine_jointly(state_, allocation_, random_, tallies[kBothSides]);
  for (const int side : {kRows, kCols}) {
    bool changed = moves_.gibbs && gibbs_sweep(state_.mixture(side));
    if (moves_.split_combine) {
      changed |= split_and_combine(state_, side, allocation_, random_, tallies[side]);
    }
    if (changed) state_.commit(side);
  }
}

// A step may open a cluster, or close the node's own.
bool Chain::gibbs_sweep(Mixture& mixture) {
  bool changed = false;
  for (int node = 0; node < length(mixture.labels()); ++node) {
    if (node % 256 == 0) state_.workers().checkpoint();
    const int slot = draw_slot(mixture.gains(node, scratch_), mixture.slots(), 1, random_);
    if (slot == mixture.labels()[node]) continue;
    mixture.move(node, slot);
    changed = true;
  }
  return changed;
}

}  // namespace coblock
