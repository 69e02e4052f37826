// A partition under improvement, and the steps that the default search is made of.
#pragma once
#include "core/random.hpp"
#include "search/limits.hpp"

namespace coblock {

class Climber {
 public:
  Climber(const Problem& problem, Limits limits, Random random, Workers& workers)
      : problem_(problem), limits_(limits), random_(random), workers_(workers) {}

  void start_from(Partition partition);
  const Partition& partition() const { return partition_; }
  int count(int side) const { return partition_.count[side]; }
  Random& random() { return random_; }
  double icl();

  // See sweep.hpp. Returns the number of moves.
  int sweep(int side, double temperature, bool exact = false);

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
  Mixture& mixture(int side);
  void forget_leads(int side);

  const Problem& problem_;
  const Limits limits_;
  Random random_;
  Workers& workers_;
  Partition partition_;
  std::array<std::vector<float>, 2> lead_;

  // Steps on one side share these until the other side changes.
  Profiles profiles_;
  Mixture mixture_;
  int profiled_side_ = kNeither;
  bool mixture_is_current_ = false;
};

}  // namespace coblock
