#include "sampler/chain.hpp"

#include "model/choice.hpp"
#include "sampler/joint.hpp"
#include "sampler/split_combine.hpp"

namespace coblock {
namespace {

// draw_slot, arranged for the usual outcome: the node stays, and the processor that guesses so goes
// on to the next node. The gain of staying is 0, so its weight is 1.
int gibbs_slot(double* gains, int slots, int own, Random& random) {
  constexpr double kSafeExponent = 600;
  if (std::any_of(gains, gains + slots, [](double gain) { return gain > kSafeExponent; })) {
    return draw_slot(gains, slots, 1, random);
  }
  kernel().exponentiate(gains, slots, 0, 1);
  double total = 0;
  for (int k = 0; k < slots; ++k) total += gains[k];
  double left = total * random.uniform() - 1;
  int slot = own;
  for (int k = 0; k < slots && left >= 0; ++k) {
    if (k == own || gains[k] == 0) continue;
    slot = k;
    left -= gains[k];
  }
  return slot;
}

}  // namespace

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
    const int own = mixture.labels()[node];
    const int slot = gibbs_slot(mixture.gains(node, scratch_), mixture.slots(), own, random_);
    if (slot == own) continue;
    mixture.move(node, slot);
    changed = true;
  }
  return changed;
}

}  // namespace coblock
