// The blocks that the clusters of a mixture have in one part: their statistics and their scores.
#pragma once
#include "effects/peak_table.hpp"
#include "model/part_profiles.hpp"

namespace coblock {

// Clusters are the mixture's slots. Nodes are numbered as in the profiles, and the part has them.
class ClusterBlocks {
 public:
  // Where one node's gains are worked out.
  struct Scratch {
    std::vector<double> node, turned;
    std::vector<int> entries;
  };

  // Empties it, and keeps its memory.
  void reset(const PartProfiles& profiles, bool has_table);
  void allocate(int capacity);

  const PartProfiles& profiles() const { return *profiles_; }
  bool is_conjugate() const { return conjugate_; }
  std::size_t strip_length() const { return strip_length_; }
  Strip strip(int k) const { return {&strips_[k * strip_length_], size_[k], mass_[k]}; }

  // As of the last rescore: the score of a cluster's blocks with its own term, and what that gains
  // from a blank node.
  double score(int k) const { return scores_[k].now; }
  double blank_gain(int k) const { return scores_[k].with_blank - scores_[k].now; }

  // These change the strips alone. A negative label seats no node, and add_up passes over those
  // that the part lacks.
  void add_up(const std::vector<int>& nodes, const Labels& labels, Workers* workers);
  void shift(int node, int k, double sign);
  void merge(int kept, int absorbed);

  // The table and the scores follow by these.
  void copy_to_table(int k);
  void copy_to_table(int k, int shifted_node);
  void rescore(int k, std::vector<double>& cache);

  double merged_score(int a, int b) const;

  // Puts a node of these or other profiles into `scratch`, for the next three.
  void write_out(const PartProfiles& profiles, int node, Scratch& scratch) const;
  double score_without(int node, int k, const Scratch& scratch) const;

  // Under a model with effects: what the node's cells give in a cluster. The rough gain is close
  // for a large cluster, and needs turn() first.
  double curve_gain(int k, const Scratch& scratch) const;
  void turn(Scratch& scratch) const { peaks_.turn(scratch.node.data(), planes_, scratch.turned); }
  double rough_gain(int k, const Scratch& scratch) const {
    return peaks_.rough_gain(k, scratch.turned);
  }

  // With no table: adds what the node gains in each of `slots`, of which it leaves `own`, beyond
  // the blank gains of the others. Both arrays are padded.
  void add_listed_gains(int node, int own, const int* slots, int count, Scratch& scratch,
                        double* gains) const;

  // With a table: see ConjugateLink::tie_gains. `base` may be `gains`.
  void tie_gains(const Profile& node, int slots, const std::vector<int>& chunks, const double* base,
                 double offset, Scratch& scratch, double* gains) const;

 private:
  void add_up_curves(const std::vector<int>& nodes, const Labels& labels, Workers* workers);
  std::size_t group_stride() const { return table_planes_ * kChunk; }
  double* column(int k, std::size_t plane);

  const PartProfiles* profiles_ = nullptr;
  const Link* link_ = nullptr;
  const ConjugateLink* conjugate_ = nullptr;
  bool has_table_ = false;  // Only a conjugate link can.
  std::size_t groups_ = 0, planes_ = 0, table_planes_ = 0, strip_length_ = 0;

  // Per slot. The sizes count only the nodes that the part has.
  std::vector<double> size_, mass_;
  std::vector<StripScores> scores_;

  // The statistics twice, since lanes run across groups to score a cluster and across clusters to
  // place a node.
  std::vector<double> strips_, table_;
  PeakTable peaks_;              // in place of the table, under a model with effects
  std::size_t table_start_ = 0;  // where a cache line starts
};

}  // namespace coblock
