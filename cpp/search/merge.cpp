#include "search/merge.hpp"

#include "model/partners.hpp"
#include "search/tuning.hpp"

namespace coblock {
namespace {

int pairs_per_task(const Mixture& mixture) {
  constexpr int kBlocksPerTask = 5000;
  return kBlocksPerTask / mixture.profiles().blocks() + 1;
}

// The other pairs get a gain of minus infinity, and are not tried.
void screen_pairs(Partners& partners, const Mixture& mixture, Screen* screen, Workers& workers) {
  std::vector<std::vector<int>> chosen(mixture.slots());
  screen->partners_of_clusters(mixture, workers, [&](int k, const int* slots, int count) {
    std::vector<double>& gain = partners.gains_of(k);
    std::fill(gain.begin(), gain.end(), -kInfinity);
    chosen[k].assign(slots, slots + std::min(count, tuning::kPartners));
  });
  for (const int a : partners.living()) {
    for (const int b : chosen[a]) partners.gain(a, b) = 0;
  }
}

Partners partners_in(const Mixture& mixture, Screen* screen, Workers& workers) {
  std::vector<int> living;
  for (int k = 0; k < mixture.slots(); ++k) {
    if (mixture.size(k) > 0) living.push_back(k);
  }
  Partners partners(living);
  if (mixture.form() == Mixture::Form::kListed) screen_pairs(partners, mixture, screen, workers);
  const int grain = pairs_per_task(mixture) / length(living) + 1;
  workers.for_ranges(length(living), grain, [&](int first, int end) {
    for (int i = first; i < end; ++i) {
      std::vector<double>& gain = partners.gains_of(living[i]);
      for (int j = 0; j < i; ++j) {
        if (gain[living[j]] == 0) gain[living[j]] = mixture.pair_gain(living[j], living[i]);
      }
      partners.choose(living[i]);
    }
  });
  return partners;
}

void follow_merge(Partners& partners, int kept, int absorbed, const Mixture& mixture,
                  Workers& workers) {
  partners.retire(absorbed);
  std::vector<int> tried;
  for (const int a : partners.living()) {
    if (a == kept) continue;
    if (std::max(partners.gain(a, kept), partners.gain(a, absorbed)) > -kInfinity)
      tried.push_back(a);
  }
  workers.for_ranges(length(tried), pairs_per_task(mixture), [&](int first, int end) {
    for (int i = first; i < end; ++i) {
      const int a = tried[i];
      partners.revise(a, kept, absorbed, mixture.pair_gain(std::min(a, kept), std::max(a, kept)));
    }
  });
  partners.choose(kept);
}

}  // namespace

int merge_clusters(const std::vector<Mixture*>& mixtures, Workers& workers,
                   const std::function<bool(double, int)>& wanted, Screen* screen) {
  std::vector<std::optional<Partners>> partners(mixtures.size());
  for (int merges = 0;; ++merges) {
    workers.checkpoint();
    int chosen = -1, clusters = 0;
    Partners::Pair best{};
    for (int m = 0; m < length(mixtures); ++m) {
      const Mixture& mixture = *mixtures[m];
      clusters += mixture.occupied();
      if (mixture.close_gain() == -kInfinity) continue;
      if (!partners[m]) partners[m] = partners_in(mixture, screen, workers);
      Partners::Pair pair = partners[m]->best(0);
      pair.gain += mixture.close_gain();
      if (chosen < 0 || pair.gain > best.gain) chosen = m, best = pair;
    }
    if (chosen < 0 || best.gain == -kInfinity || !wanted(best.gain, clusters)) return merges;
    mixtures[chosen]->merge(best.kept, best.absorbed);
    follow_merge(*partners[chosen], best.kept, best.absorbed, *mixtures[chosen], workers);
  }
}

}  // namespace coblock
