#include "search/sweep.hpp"

#include "model/choice.hpp"
#include "search/tuning.hpp"

namespace coblock {
namespace {

class Sweep {
 public:
  Sweep(Mixture& mixture, double temperature, std::vector<float>& lead, Workers& workers,
        bool exact)
      : mixture_(mixture),
        temperature_(temperature),
        tolerance_(mixture.profiles().tolerance()),
        lead_(lead),
        workers_(workers) {
    scratch_.allows_rough = !exact;
  }

  int in_turn(Random& random) {
    std::vector<int> order = sequence(length(lead_));
    random.shuffle(order);
    for (const int node : order) {
      if (node % 32 == 31) workers_.checkpoint();
      move(node, choose(node, random, scratch_));
    }
    return moves_;
  }

  // The nodes of a batch choose at the same time, on all threads, from the state before it.
  int in_batches(Random& random) {
    const int nodes = length(lead_);
    const int run = std::clamp(nodes / 128, 8, 256);  // neighbours in memory, which one task takes
    std::vector<int> order = sequence((nodes - 1) / run + 1);
    random.shuffle(order);
    const int runs_per_batch = std::min(length(order) / tuning::kBatches + 1, 256);
    std::vector<Moves> wishes;
    for (int done = 0; done < length(order); done += runs_per_batch) {
      const std::uint64_t seed = random.next();
      wishes.resize(std::min(runs_per_batch, length(order) - done));
      workers_.for_each(length(wishes), [&](int task) {
        const int first = order[done + task] * run;
        wishes[task] = wishes_of(first, first + std::min(run, nodes - first), Random(seed, task));
      });
      grant(wishes);
    }
    return moves_;
  }

 private:
  using Moves = std::vector<std::pair<int, int>>;  // node and slot

  int choose(int node, Random& random, Mixture::Scratch& scratch) {
    const int own = mixture_.labels()[node], slots = mixture_.slots();
    if (lead_[node] > tuning::kClearLead + tuning::kClearLeadPerDegree * temperature_) return own;
    double* const gains = mixture_.gains(node, scratch);
    gains[own] = -kInfinity;
    const int rival = best_slot(gains, slots);
    const double best = gains[rival];
    gains[own] = 0;
    lead_[node] = static_cast<float>(std::clamp(-best, 0.0, 1e30));
    if (best <= tolerance_ - tuning::kNever * temperature_) return own;
    return temperature_ > 0 ? draw_slot(gains, slots, temperature_, random) : rival;
  }

  Moves wishes_of(int first, int end, Random random) {
    Mixture::Scratch scratch;
    scratch.allows_rough = scratch_.allows_rough;
    Moves wishes;
    for (int node = first; node < end; ++node) {
      const int slot = choose(node, random, scratch);
      if (slot != mixture_.labels()[node]) wishes.emplace_back(node, slot);
    }
    return wishes;
  }

  void move(int node, int slot) {
    moves_ += slot != mixture_.labels()[node];
    mixture_.move(node, slot);
  }

  // Moves are made together while their gains still hold: each cluster is as the node saw it or,
  // above temperature 0, large. The others are checked again, one by one.
  void grant(const std::vector<Moves>& wishes) {
    std::vector<int> size(mixture_.slots()), chunk(1);
    for (int k = 0; k < length(size); ++k) size[k] = mixture_.size(k);
    std::vector<char> changed(size.size());
    const auto holds = [&](int k) {
      return !changed[k] || (temperature_ > 0 && size[k] >= tuning::kLargeCluster);
    };
    Moves together, singly;
    for (const Moves& wanted : wishes) {
      for (const auto& [node, to] : wanted) {
        const int from = mixture_.labels()[node];
        const bool plain = size[from] > 1 && size[to] > 0 && holds(from) && holds(to);
        (plain ? together : singly).emplace_back(node, to);
        if (!plain) continue;
        --size[from];
        changed[from] = changed[to] = 1;
      }
    }
    mixture_.move_all(together, &workers_);
    moves_ += length(together);
    for (const auto& [node, to] : singly) {
      if (node % 32 == 31) workers_.checkpoint();
      if (to >= mixture_.slots()) continue;
      chunk[0] = to - to % kChunk;
      const double gain = mixture_.gains(node, scratch_, &chunk)[to];
      if (gain > tolerance_ - tuning::kNever * temperature_) move(node, to);
    }
  }

  Mixture& mixture_;
  const double temperature_, tolerance_;
  std::vector<float>& lead_;
  Workers& workers_;
  Mixture::Scratch scratch_;
  int moves_ = 0;
};

}  // namespace

int sweep(Mixture& mixture, double temperature, std::vector<float>& lead, Random& random,
          Workers& workers, bool exact) {
  Sweep sweep(mixture, temperature, lead, workers, exact);
  return length(lead) < tuning::kFewNodes ? sweep.in_turn(random) : sweep.in_batches(random);
}

void seat(Mixture& mixture, const std::vector<int>& nodes, Workers& workers) {
  Mixture::Scratch scratch;
  std::vector<std::pair<int, int>> moves;
  for (int done = 0; done < length(nodes); ++done) {
    if (done % 32 == 31) workers.checkpoint();
    double* const gains = mixture.gains(nodes[done], scratch);
    gains[mixture.vacant()] = -kInfinity;
    moves.emplace_back(nodes[done], best_slot(gains, mixture.slots()));
    // The more are seated, the less the next few change the clusters.
    if (length(moves) <= done / 8 && done + 1 < length(nodes)) continue;
    mixture.move_all(moves);
    moves.clear();
  }
}

}  // namespace coblock
