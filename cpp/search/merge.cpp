#include "search/merge.hpp"

#include "model/partners.hpp"

namespace coblock {
namespace {

int pairs_per_task(const Mixture& mixture) {
  constexpr int kBlocksPerTask = 5000;
  return kBlocksPerTask / mixture.profiles().blocks() + 1;
}

Partners partners_in(const Mixture& mixture, Workers& workers) {
  std::vector<int> living;
  for (int k = 0; k < mixture.slots(); ++k) {
    if (mixture.size(k) > 0) living.push_back(k);
  }
  Partners partners(living);
  const int grain = pairs_per_task(mixture) / length(living) + 1;
  workers.for_ranges(length(living), grain, [&](int first, int end) {
    for (int i = first; i < end; ++i) {
      std::vector<double>& gain = partners.gains_of(living[i]);
      for (int j = 0; j < i; ++j) gain[living[j]] = mixture.pair_gain(living[j], living[i]);
      partners.choose(living[i]);
    }
  });
  return partners;
}

void follow_merge(Partners& partners, int kept, int absorbed, const Mixture& mixture,
                  Workers& workers) {
  partners.retire(absorbed);
  workers.for_ranges(length(partners.living()), pairs_per_task(mixture), [&](int first, int end) {
    for (int i = first; i < end; ++i) {
      const int a = partners.living()[i];
      if (a == kept) continue;
      partners.revise(a, kept, absorbed, mixture.pair_gain(std::min(a, kept), std::max(a, kept)));
    }
  });
  partners.choose(kept);
}

}  // namespace

int merge_clusters(const std::vector<Mixture*>& mixtures, Workers& workers,
                   const std::function<bool(double, int)>& wanted) {
  std::vector<std::optional<Partners>> partners(mixtures.size());
  for (int merges = 0;; ++merges) {
    workers.checkpoint();
    int chosen = -1, clusters = 0;
    Partners::Pair best{};
    for (int m = 0; m < length(mixtures); ++m) {
      const Mixture& mixture = *mixtures[m];
      clusters += mixture.occupied();
      if (mixture.close_gain() == -kInfinity) continue;
      if (!partners[m]) partners[m] = partners_in(mixture, workers);
      Partners::Pair pair = partners[m]->best(0);
      pair.gain += mixture.close_gain();
      if (chosen < 0 || pair.gain > best.gain) chosen = m, best = pair;
    }
    if (chosen < 0 || !wanted(best.gain, clusters)) return merges;
    mixtures[chosen]->merge(best.kept, best.absorbed);
    follow_merge(*partners[chosen], best.kept, best.absorbed, *mixtures[chosen], workers);
  }
}

}  // namespace coblock
