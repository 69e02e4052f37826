// Proposes the halves of a row cluster and a column cluster. A few rounds of sorting each side by
// the other first find a guide; the rows are then allocated under the guide's columns, and the
// columns under the new rows. The guide depends on the combined partition alone, so a split and its
// reverse draw it alike and its probability cancels.
#pragma once
#include "sampler/allocation.hpp"
#include "sampler/state.hpp"

namespace coblock {

using JointAnchors = std::array<Anchors, 2>;

class JointProposal {
 public:
  JointProposal(const ChainState& state, const JointAnchors& anchors, Random& random);

  // Call one of these for the rows, then for the columns; see Allocation. `retrace` follows the
  // state's own clusters.
  double draw(int side, Allocation& allocation, Random& random);
  double retrace(int side, Allocation& allocation, double floor);

  const std::vector<int>& members(int side) const { return members_[side]; }
  const Partition& combined() const { return combined_; }
  const Partition& divided() const { return divided_; }

 private:
  const Profiles& profiles(int side);
  void divide(int side, const Labels& halves);
  void find_guide();

  const ChainState& state_;
  std::array<std::vector<int>, 2> members_;
  std::array<Ties, 2> ties_;  // of the members alone
  Partition combined_, divided_;
  Profiles profiles_;
};

}  // namespace coblock
