#include "sampler/split_combine.hpp"

#include "core/math.hpp"

namespace coblock {
namespace {

constexpr double kSplitsPerCluster = 0.05;  // offered in one iteration

bool split(Mixture& mixture, double count_gain, Anchors anchors, Allocation& allocation,
           Random& random) {
  if (count_gain == -kInfinity) return false;
  const std::vector<int> members = anchored_members(mixture.labels(), anchors, random);
  const double log_proposal = allocation.draw(mixture.profiles(), members, random);
  const double gain = count_gain - allocation.halves().pair_gain(0, 1);
  if (!(math::log(random.uniform()) < gain - log_proposal)) return false;

  std::vector<std::pair<int, int>> moves;
  for (int place = 0; place < length(members); ++place) {
    if (allocation.halves().labels()[place]) moves.emplace_back(members[place], mixture.vacant());
  }
  mixture.move_all(moves);
  return true;
}

bool combine(Mixture& mixture, Anchors anchors, Allocation& allocation, Random& random) {
  const int first = mixture.labels()[anchors[0]], second = mixture.labels()[anchors[1]];
  // The log probability of the reverse split must pass this, so most combines fail without it.
  const double needed = math::log(random.uniform()) - mixture.merge_gain(first, second);
  if (!(needed < 0)) return false;
  const std::vector<int> members = anchored_members(mixture.labels(), anchors, random);
  const Labels halves = halves_of(mixture.labels(), members);
  if (!(allocation.retrace(mixture.profiles(), members, halves, needed) > needed)) return false;
  mixture.merge(std::min(first, second), std::max(first, second));
  return true;
}

}  // namespace

// Two anchors in one cluster propose to split it, and in two clusters to combine them. Pairs fall
// in a cluster by the square of its size; they are thinned by that, so that each cluster gets as
// many offers. A move and its reverse involve the same nodes, so the thinning cancels.
bool split_and_combine(ChainState& state, int side, Allocation& allocation, Random& random,
                       Tally& tally) {
  Mixture& mixture = state.mixture(side);
  const int nodes = state.problem().nodes(side), pairs = nodes > 1 ? 4 + nodes / 8 : 0;
  bool changed = false;
  for (int pair = 0; pair < pairs; ++pair) {
    const Anchors anchors = draw_anchors(nodes, random);
    const double share = share_of_nodes(mixture, anchors);
    if (random.uniform() * pairs * share * share >= kSplitsPerCluster) continue;
    state.workers().checkpoint();
    if (together(mixture, anchors)) {
      const double count_gain = state.count_prior(side).open_gain(mixture.occupied());
      changed |= tally.note(true, split(mixture, count_gain, anchors, allocation, random));
    } else {
      changed |= tally.note(false, combine(mixture, anchors, allocation, random));
    }
  }
  return changed;
}

}  // namespace coblock
