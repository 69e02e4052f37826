// Every node of one side of one matrix, summed by the clusters of the other.
#pragma once
#include "effects/curve_tally.hpp"
#include "model/problem.hpp"

namespace coblock {

class PartProfiles {
 public:
  // The paper's dense form visits every cell of a node, its sparse form the stored ones.
  enum class Form { kSparse, kDense };

  // `ties` are the problem's, or those of other nodes, encoded and on the data's background. Keeps
  // its memory from one call to the next.
  void build(const Problem& problem, int side, const Ties& ties, const Labels& group_of, int groups,
             Workers& workers, Form form = Form::kSparse);

  // From here on nodes are numbered among the shared rows: see Data::own_rows.
  void stand_among(std::vector<int> own_rows) { own_ = std::move(own_rows); }
  bool has(int node) const { return own(node) != kLacking; }

  const Problem& problem() const { return *problem_; }
  const std::vector<double>& unit() const { return unit_; }

  // Under a model with effects every profile is blank, and only add() knows the statistics.
  const Profile& operator[](int node) const { return nodes_[own(node)]; }

  // Adds sign times a node's statistics to a strip.
  void add(int node, double sign, double* strip) const {
    node = own(node);
    if (curves_) return curves_->add(&node, 1, sign, strip);
    add_to_strip(nodes_[node], problem_->link().planes, sign, strip, unit_.size());
  }

  // Under a model with effects, many nodes together cost far less than one by one.
  void add_together(std::vector<int> nodes, double* strip) const {
    for (int& node : nodes) node = own(node);
    curves_->add(nodes.data(), length(nodes), 1, strip);
  }

  // Start to load a node that will soon be read out of order: first where it lies, then itself.
  void prefetch_place(int node) const {
    if (has(node)) coblock::prefetch(&(*this)[node]);
  }
  void prefetch(int node) const {
    if (!has(node)) return;
    const Profile& profile = (*this)[node];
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

  int own(int node) const { return own_.empty() ? node : own_[node]; }
  void fill(Page& page, int first, int end, const Ties& ties, const Labels& group_of, Form form);

  const Problem* problem_ = nullptr;
  std::vector<int> own_;
  std::vector<double> unit_;
  std::vector<Profile> nodes_;
  std::vector<Page> pages_;
  std::unique_ptr<CurveTally> curves_;
};

}  // namespace coblock
