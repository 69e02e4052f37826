// The proposal behind every split (sequential allocation): two anchor nodes found a half each, and
// the other nodes join one by one, each by its conditional given those before it.
#pragma once
#include "core/random.hpp"
#include "model/mixture.hpp"

namespace coblock {

using Anchors = std::array<int, 2>;

// For a mixture of two halves, whose number never changes.
inline double no_count_score(int) { return 0; }

// Two different nodes, every ordered pair alike.
Anchors draw_anchors(int nodes, Random& random);

inline bool together(const Mixture& mixture, Anchors anchors) {
  return mixture.labels()[anchors[0]] == mixture.labels()[anchors[1]];
}

// Of a side's nodes, those in the anchors' one or two clusters.
inline double share_of_nodes(const Mixture& mixture, Anchors anchors) {
  const Labels& labels = mixture.labels();
  const double apart = together(mixture, anchors) ? 0 : mixture.size(labels[anchors[1]]);
  return (mixture.size(labels[anchors[0]]) + apart) / length(labels);
}

// The anchors, then the other members of their one or two clusters in a random order.
std::vector<int> anchored_members(const Labels& labels, Anchors anchors, Random& random);

// For each of them, 1 if it is in the second anchor's cluster and else 0.
Labels halves_of(const Labels& labels, const std::vector<int>& members);

class Allocation {
 public:
  explicit Allocation(Workers& workers) : workers_(workers) {}

  // Divides anchored members at random and returns the log probability of that division.
  double draw(const Profiles& profiles, const std::vector<int>& members, Random& random);

  // The log probability that `draw` divides them into `halves`. It stops once below `floor`.
  double retrace(const Profiles& profiles, const std::vector<int>& members, const Labels& halves,
                 double floor);

  // After `draw`: clusters 0 and 1, with the nodes numbered by their place among the members.
  const Mixture& halves() const { return halves_; }

 private:
  void seat_anchors(const Profiles& profiles, const std::vector<int>& members);
  double log_odds_of_second(int place);

  Workers& workers_;
  Mixture halves_;
  Mixture::Scratch scratch_;
};

}  // namespace coblock
