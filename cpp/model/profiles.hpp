// Every node of one side, summed by the clusters of the other. While those stay as they are, the
// ICL is a sum over this side's clusters, and the search needs nothing more of the data.
#pragma once
#include "effects/curve_tally.hpp"
#include "model/problem.hpp"

namespace coblock {

class Profiles {
 public:
  // The paper's dense form visits every cell of a node, its sparse form the stored ones.
  enum class Form { kSparse, kDense };

  // Keeps its memory from one call to the next.
  void build(const Problem& problem, const Partition& partition, int side, Workers& workers,
             Form form = Form::kSparse) {
    build(problem, partition, side, problem.ties(side), workers, form);
  }

  // For nodes that are not in the data: `ties` are encoded and on the data's background.
  void build(const Problem& problem, const Partition& partition, int side, const Ties& ties,
             Workers& workers, Form form = Form::kSparse);

  const Problem& problem() const { return *problem_; }
  int side() const { return side_; }
  int nodes() const { return length(nodes_); }
  const std::vector<double>& unit() const { return unit_; }

  // Under a model with effects every profile is blank, and only add() knows the statistics.
  const Profile& operator[](int node) const { return nodes_[node]; }

  // Adds sign times a node's statistics to a strip.
  void add(int node, double sign, double* strip) const {
    if (curves_) return curves_->add(&node, 1, sign, strip);
    add_to_strip(nodes_[node], problem_->link().planes, sign, strip, unit_.size());
  }
  const CurveTally* curves() const { return curves_.get(); }

  // Starts to load a node that will soon be read out of order.
  void prefetch(int node) const {
    const Profile& profile = nodes_[node];
    const int statistics = profile.length * problem_->link().planes;
    for (int s = 0; s < statistics; s += 8) coblock::prefetch(profile.stats + s);
    for (int e = 0; e < profile.length; e += 16) coblock::prefetch(profile.group + e);
  }

 private:
  // The entries of a run of nodes, which one task fills.
  struct Page {
    std::vector<int> group;
    std::vector<double> stats;
  };

  void fill(Page& page, int first, int end, const Ties& ties, const Labels& group_of, Form form);

  const Problem* problem_ = nullptr;
  int side_ = kRows;
  std::vector<double> unit_;
  std::vector<Profile> nodes_;
  std::vector<Page> pages_;
  std::unique_ptr<CurveTally> curves_;
};

}  // namespace coblock
