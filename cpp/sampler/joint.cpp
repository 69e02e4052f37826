#include "sampler/joint.hpp"

#include "core/math.hpp"
#include "sampler/joint_proposal.hpp"

namespace coblock {
namespace {

// The splits offered in one iteration involve this share of all nodes.
constexpr double kEffort = 0.03;

// What combining on both sides gains beyond the two one-sided combines. Only the four blocks where
// the clusters cross take part.
double corner_gain(ChainState& state, const JointAnchors& anchors) {
  const Mixture& rows = state.mixture(kRows);
  const Link& link = state.problem().link();
  const std::vector<double>& unit = rows.profiles().in(0).unit();
  // Three by three blocks: on each side the first cluster, the second, and both.
  constexpr int kBoth = 2, kBlocks = padded(9);
  std::vector<double> stats(link.planes * kBlocks), scores(kBlocks);
  for (const int row : {0, 1}) {
    const Strip strip = rows.in(0).strip(rows.labels()[anchors[kRows][row]]);
    for (const int col : {0, 1}) {
      const int group = state.partition().labels[kCols][anchors[kCols][col]];
      for (int plane = 0; plane < link.planes; ++plane) {
        const double stat =
            strip.stats[plane * unit.size() + group] + (plane == 0 ? strip.size * unit[group] : 0);
        for (const int r : {row, kBoth}) {
          for (const int c : {col, kBoth}) stats[plane * kBlocks + 3 * r + c] += stat;
        }
      }
    }
  }
  link.block_scores(stats.data(), kBlocks, scores.data());
  double gain = 0;
  for (int block = 0; block < 9; ++block) {
    gain += (block / 3 == kBoth) == (block % 3 == kBoth) ? scores[block] : -scores[block];
  }
  return gain;
}

bool split(ChainState& state, const JointAnchors& anchors, Allocation& allocation, Random& random) {
  double gain = 0;
  for (const int side : {kRows, kCols}) {
    gain += state.count_prior(side).open_gain(state.partition().count[side]);
  }
  if (gain == -kInfinity) return false;

  JointProposal proposal(state, anchors, random);
  // The rows' gain is under the columns as they were, and the columns' under the new rows.
  double log_proposal = proposal.draw(kRows, allocation, random);
  Mixture rows;
  rows.reset(state.mixture(kRows).profiles(), proposal.members(kRows), allocation.halves().labels(),
             no_count_score);
  gain -= rows.pair_gain(0, 1);
  log_proposal += proposal.draw(kCols, allocation, random);
  gain -= allocation.halves().pair_gain(0, 1);
  if (!(math::log(random.uniform()) < gain - log_proposal)) return false;
  state.jump_to(proposal.divided());
  return true;
}

bool combine(ChainState& state, const JointAnchors& anchors, Allocation& allocation,
             Random& random) {
  // The log probability of the reverse split must pass this, so most combines fail without it.
  double needed = math::log(random.uniform()) - corner_gain(state, anchors);
  for (const int side : {kRows, kCols}) {
    const Mixture& mixture = state.mixture(side);
    const Labels& labels = mixture.labels();
    needed -= mixture.merge_gain(labels[anchors[side][0]], labels[anchors[side][1]]);
  }
  if (!(needed < 0)) return false;

  JointProposal proposal(state, anchors, random);
  for (const int side : {kRows, kCols}) {
    needed -= proposal.retrace(side, allocation, needed);
    if (!(needed < 0)) return false;
  }
  state.jump_to(proposal.combined());
  return true;
}

}  // namespace

// As for one side, the anchors choose the move and are thinned by the nodes that it involves. Large
// clusters get more offers, and the splits cost the same share of an iteration for any K and G.
void split_and_combine_jointly(ChainState& state, Allocation& allocation, Random& random,
                               Tally& tally) {
  const std::array<int, 2> nodes = state.problem().data().shape;
  const int fewer = std::min(nodes[kRows], nodes[kCols]), tries = fewer > 1 ? 2 + fewer / 16 : 0;
  for (int attempt = 0; attempt < tries; ++attempt) {
    JointAnchors anchors;
    std::array<double, 2> share;
    for (const int side : {kRows, kCols}) {
      anchors[side] = draw_anchors(nodes[side], random);
      share[side] = share_of_nodes(state.mixture(side), anchors[side]);
    }
    const bool is_split = together(state.mixture(kRows), anchors[kRows]);
    if (is_split != together(state.mixture(kCols), anchors[kCols])) continue;
    const double cost = (share[kRows] + share[kCols]) / 2;
    if (random.uniform() * tries * share[kRows] * share[kCols] * cost >= kEffort) continue;
    state.workers().checkpoint();
    tally.note(is_split, (is_split ? split : combine)(state, anchors, allocation, random));
  }
}

}  // namespace coblock
