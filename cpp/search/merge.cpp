#include "search/merge.hpp"

namespace coblock {
namespace {

// Each cluster's best partner among those in lower slots.
class Partners {
 public:
  Partners(const Mixture& mixture, Workers& workers)
      : mixture_(mixture), workers_(workers), gain_(mixture.slots()), best_(mixture.slots()) {
    workers.for_ranges(mixture.slots(), pairs_per_task() / mixture.slots() + 1,
                       [&](int first, int end) {
                         for (int a = first; a < end; ++a) {
                           gain_[a].resize(a);
                           for (int b = 0; b < a; ++b) update(a, b);
                           choose(a);
                         }
                       });
  }

  // The gain leaves out the count's part, which is the same for all pairs.
  struct Pair {
    int kept, absorbed;
    double gain;
  };

  Pair best() const {
    Pair pair{0, 0, -kInfinity};
    for (int a = 1; a < length(gain_); ++a) {
      if (gain_[a][best_[a]] > pair.gain) pair = {best_[a], a, gain_[a][best_[a]]};
    }
    return pair;
  }

  void after_merge(const Pair& pair) {
    workers_.for_ranges(length(gain_), pairs_per_task(), [&](int first, int end) {
      for (int k = first; k < end; ++k) {
        if (k == pair.kept || k == pair.absorbed) continue;
        for (const int changed : {pair.kept, pair.absorbed}) {
          update(std::max(k, changed), std::min(k, changed));
          if (k < changed) continue;
          if (best_[k] == changed || gain_[k][changed] >= gain_[k][best_[k]]) choose(k);
        }
      }
    });
    update(pair.absorbed, pair.kept);
    choose(pair.kept);
    choose(pair.absorbed);
  }

 private:
  int pairs_per_task() const {
    constexpr int kBlocksPerTask = 5000;
    return kBlocksPerTask / length(mixture_.profiles().unit()) + 1;
  }

  void update(int a, int b) {
    const bool both = mixture_.size(a) > 0 && mixture_.size(b) > 0;
    gain_[a][b] = both ? mixture_.pair_gain(b, a) : -kInfinity;
  }

  void choose(int a) {
    best_[a] =
        static_cast<int>(std::max_element(gain_[a].begin(), gain_[a].end()) - gain_[a].begin());
  }

  const Mixture& mixture_;
  Workers& workers_;
  std::vector<std::vector<double>> gain_;
  std::vector<int> best_;
};

}  // namespace

int merge_clusters(Mixture& mixture, Workers& workers, const std::function<bool(double)>& wanted) {
  if (mixture.close_gain() == -kInfinity) return 0;
  Partners partners(mixture, workers);
  int merges = 0;
  for (; mixture.close_gain() > -kInfinity; ++merges) {
    workers.checkpoint();
    const auto pair = partners.best();
    if (!wanted(pair.gain + mixture.close_gain())) break;
    mixture.merge(pair.kept, pair.absorbed);
    partners.after_merge(pair);
  }
  return merges;
}

}  // namespace coblock
