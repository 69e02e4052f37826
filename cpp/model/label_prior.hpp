// The log prior of the labels of one axis: count_score plus each cluster's size_score.
#pragma once
#include "core/math.hpp"

namespace coblock {

class LabelPrior {
 public:
  LabelPrior(double concentration, int nodes) : concentration_(concentration), nodes_(nodes) {
    constexpr int kSmallSizes = 256;
    for (int size = 0; size <= std::min(nodes, kSmallSizes); ++size) {
      small_.push_back(size_score(size));
    }
  }

  double concentration() const { return concentration_; }  // alpha or beta
  int nodes() const { return nodes_; }

  double count_score(int clusters) const {
    return -math::log_rise(concentration_ * clusters, nodes_);
  }

  double size_score(double size) const {
    if (size < length(small_)) return small_[static_cast<int>(size)];
    return math::log_rise(concentration_, size);
  }

  double score(const std::vector<int>& sizes) const {
    math::Sum sum;
    sum.add(count_score(length(sizes)));
    for (const int size : sizes) sum.add(size_score(size));
    return sum.value();
  }

 private:
  double concentration_;
  int nodes_;
  std::vector<double> small_;
};

}  // namespace coblock
