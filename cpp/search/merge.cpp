#include "search/merge.hpp"

#include "model/partners.hpp"

namespace coblock {
namespace {

int pairs_per_task(const Mixture& mixture) {
  constexpr int kBlocksPerTask = 5000;
  return kBlocksPerTask / length(mixture.profiles().unit()) + 1;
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

int merge_clusters(Mixture& mixture, Workers& workers, const std::function<bool(double)>& wanted) {
  if (mixture.close_gain() == -kInfinity) return 0;
  Partners partners = partners_in(mixture, workers);
  int merges = 0;
  for (; mixture.close_gain() > -kInfinity; ++merges) {
    workers.checkpoint();
    const Partners::Pair pair = partners.best(0);
    if (!wanted(pair.gain + mixture.close_gain())) break;
    mixture.merge(pair.kept, pair.absorbed);
    follow_merge(partners, pair.kept, pair.absorbed, mixture, workers);
  }
  return merges;
}

}  // namespace coblock
