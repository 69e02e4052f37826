#include "sampler/joint_proposal.hpp"

namespace coblock {
namespace {

constexpr int kGuideRounds = 6;

// Equal halves, by how much each node prefers the second to the first. Left to choose, the nodes
// would crowd into one half before any structure showed.
Labels sorted_halves(const Mixture& mixture, Workers& workers) {
  const int nodes = length(mixture.labels());
  Mixture::Scratch scratch;
  std::vector<std::pair<double, int>> by_preference;
  for (int place = 0; place < nodes; ++place) {
    if (place % 256 == 255) workers.checkpoint();
    const double* const gains = mixture.gains(place, scratch);
    by_preference.emplace_back(gains[1] - gains[0], place);
  }
  std::nth_element(by_preference.begin(), by_preference.begin() + nodes / 2, by_preference.end());
  Labels halves(nodes);
  for (int rank = nodes / 2; rank < nodes; ++rank) halves[by_preference[rank].second] = 1;
  return halves;
}

}  // namespace

JointProposal::JointProposal(const ChainState& state, const JointAnchors& anchors, Random& random)
    : state_(state) {
  std::array<Labels, 2> labels = state.partition().labels;
  for (const int side : {kRows, kCols}) {
    members_[side] = anchored_members(labels[side], anchors[side], random);
    ties_[side] = ties_of(state.problem().ties(side), members_[side]);
    for (const int node : members_[side]) labels[side][node] = labels[side][anchors[side][0]];
  }
  // Rounding breaks the guide's ties, so it must not depend on how the state numbers its clusters.
  divided_ = combined_ = canonical(labels);
  find_guide();
}

void JointProposal::find_guide() {
  std::array<Labels, 2> halves;
  for (const int side : {kRows, kCols}) {
    for (int place = 0; place < length(members_[side]); ++place) halves[side].push_back(place % 2);
    divide(side, halves[side]);
  }
  Mixture mixture;
  for (int round = 0; round < kGuideRounds; ++round) {
    const std::array<Labels, 2> before = halves;
    for (const int side : {kRows, kCols}) {
      mixture.reset(profiles(side), sequence(length(halves[side])), halves[side], no_count_score);
      halves[side] = sorted_halves(mixture, state_.workers());
      divide(side, halves[side]);
    }
    if (halves == before) break;
  }
}

double JointProposal::draw(int side, Allocation& allocation, Random& random) {
  const double log_probability =
      allocation.draw(profiles(side), sequence(length(members_[side])), random);
  divide(side, allocation.halves().labels());
  return log_probability;
}

double JointProposal::retrace(int side, Allocation& allocation, double floor) {
  const Labels halves = halves_of(state_.partition().labels[side], members_[side]);
  divide(side, halves);
  return allocation.retrace(profiles(side), sequence(length(halves)), halves, floor);
}

const Profiles& JointProposal::profiles(int side) {
  profiles_.build(state_.problem(), divided_, side, ties_[side], state_.workers());
  return profiles_;
}

void JointProposal::divide(int side, const Labels& halves) {
  const std::array<int, 2> label{combined_.labels[side][members_[side][0]], combined_.count[side]};
  for (int place = 0; place < length(halves); ++place) {
    divided_.labels[side][members_[side][place]] = label[halves[place]];
  }
  divided_.count[side] = combined_.count[side] + 1;
}

}  // namespace coblock
