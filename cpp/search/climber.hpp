// A partition under improvement, and the steps that the default search is made of.
#pragma once
#include "core/random.hpp"
#include "search/limits.hpp"
#include "search/sweep.hpp"

namespace coblock {

class Climber {
 public:
  Climber(const Parts& parts, Limits limits, Random random, Workers& workers)
      : parts_(parts), limits_(limits), random_(random), workers_(workers) {}

  void start_from(JointPartition partition);
  const JointPartition& partition() const { return partition_; }
  int count(int side) const { return partition_.count()[side]; }
  int nodes(int side) const { return parts_.nodes(side); }
  Random& random() { return random_; }
  double icl();

  // With many clusters, this and merge() may overlook a gain. See sweep.hpp. Returns the number of
  // moves.
  int sweep(int side, double temperature);

  // Makes the splits that gain and `forced` more. Both kinds of split may pass the upper limit a
  // little, so that a good split can displace a poor one at the next merge.
  void split(int side, int forced = 0);
  void split_spectrally(std::array<int, 2> count);

  // Makes the merges that gain or that the upper limit demands. The first `forced` may lose up to
  // `most_loss` each. Returns the number of merges.
  int merge(int side, int forced = 0, double most_loss = kInfinity);

  // Greedy sweeps of both sides, until they move nothing.
  void descend(int most_sweeps);

  // Climbs until no move and no merge gains.
  void settle();

 private:
  static constexpr int kNeither = -1;

  int room(int side) const;
  void turn_to(int side);
  Mixture& mixture(int axis);
  bool is_exact() const { return care_.rough_margin == kInfinity; }  // then nothing is screened
  bool is_worth_screening(int axis) const;
  void forget_leads(int side);
  void forget_prospects(int side);

  const Parts& parts_;
  const Limits limits_;
  Random random_;
  Workers& workers_;
  JointPartition partition_;
  std::vector<Prospects> prospects_;  // for each axis

  // For each axis of one side. Steps on that side share them until the other side changes.
  std::vector<Profiles> profiles_;
  std::vector<Mixture> mixtures_;
  std::vector<char> is_current_;  // of each mixture
  int profiled_side_ = kNeither;
  Screen screen_;
  Care care_;
};

}  // namespace coblock
