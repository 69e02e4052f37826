// How the cells of one cluster differ from those of the others, in some of the opposite nodes.
#pragma once
#include "model/problem.hpp"

namespace coblock {

struct Contrast {
  int category = -1;                             // its rank, where cells are categories
  double inside = kMissing, outside = kMissing;  // the mean cell, or the category's share
  double present_inside = kMissing, present_outside = kMissing;  // for counts: the share above 0
  double correlation = kMissing;  // of the cells with being in the cluster
  double cells = 0;               // observed, in all clusters

  // In about standard errors, so that a few cells cannot make a marker.
  double strength() const { return std::abs(correlation) * std::sqrt(cells); }
};

class Contrasts {
 public:
  // For the clusters of `side`.
  Contrasts(const Problem& problem, const Partition& partition, int side);

  // Whether a low value can set a cluster apart. Where most cells are 0, it only says that a node
  // belongs to another cluster.
  bool counts_low_values() const { return counts_low_values_; }

  // The cells of some opposite nodes, summed by cluster. Each thread needs its own.
  class Sums {
   public:
    explicit Sums(const Contrasts& of);
    void take(const std::vector<int>& nodes);

    // Without a `category`, of the one that is most in excess. The correlation is NaN where
    // there is nothing to compare.
    Contrast contrast(int cluster, int category = -1) const;
    bool has_ties(int cluster) const { return totals_[cluster].stored > 0; }

   private:
    struct Totals {
      double stored = 0, observed = 0, present = 0, value = 0, score = 0;
    };
    Contrast of_category(int cluster, int category) const;
    double correlation(int cluster, double inside, double all, double squares) const;

    const Contrasts& of_;
    std::vector<Totals> totals_;       // by cluster, and last of all clusters
    std::vector<double> by_category_;  // [the same][category]
    double squares_ = 0, origin_ = 0;
  };

 private:
  const Data& data_;
  const Labels& labels_;
  const Cell cell_;
  const Ties ties_;  // by opposite node
  const std::vector<int> sizes_;
  const int categories_;
  bool counts_low_values_;
  std::vector<double>
      totals_;  // of each node's counts, where the model allows for them; else empty
};

}  // namespace coblock
