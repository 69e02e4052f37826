#include "search/sweep.hpp"

#include "model/choice.hpp"
#include "search/tuning.hpp"

namespace coblock {
namespace {

// The slots that a node may move to, with their gains.
struct Options {
  double* gains;
  int count;
  const int* slots;  // Null stands for all slots in turn.

  int slot(int option) const { return slots ? slots[option] : option; }
};

struct SweepScratch {
  Mixture::Scratch mixture;
  std::array<int, Shortlist::kMost> slots;
};

// With no table: the first `count` of the scratch's slots, and then the own one with a gain of 0.
Options listed_options(const Mixture& mixture, int node, int count, SweepScratch& scratch) {
  double* const gains = mixture.listed_gains(node, scratch.slots.data(), count, scratch.mixture);
  gains[count] = 0;
  return {gains, count + (mixture.labels()[node] != Mixture::kUnseated), scratch.slots.data()};
}

// With no table there are only a few clusters, and none may open.
Options all_options(const Mixture& mixture, int node, SweepScratch& scratch) {
  if (mixture.form() == Mixture::Form::kTabled) {
    return {mixture.gains(node, scratch.mixture), mixture.slots(), nullptr};
  }
  int count = 0;
  for (int k = 0; k < mixture.slots(); ++k) {
    if (k != mixture.labels()[node] && mixture.size(k) > 0) scratch.slots[count++] = k;
  }
  return listed_options(mixture, node, count, scratch);
}

// The rivals that are still occupied, the vacant slot and the own one.
Options rival_options(const Mixture& mixture, int node, const Prospects::Rivals& rivals,
                      SweepScratch& scratch) {
  int* const slots = scratch.slots.data();
  int count = 0;
  for (const int k : rivals) {
    const bool is_open = k >= 0 && k < mixture.slots() && mixture.size(k) > 0;
    if (is_open && k != mixture.labels()[node] && std::count(slots, slots + count, k) == 0) {
      slots[count++] = k;
    }
  }
  slots[count++] = mixture.vacant();
  return listed_options(mixture, node, count, scratch);
}

// The last two of rival_options are no rivals.
void keep_near_rivals(const Options& options, double least_gain, Prospects::Rivals& rivals) {
  rivals.fill(Prospects::kNoRival);
  for (int i = 0, kept = 0; i + 2 < options.count; ++i) {
    if (options.gains[i] >= least_gain) rivals[kept++] = Prospects::as_rival(options.slots[i]);
  }
}

class Sweep {
 public:
  Sweep(Mixture& mixture, double temperature, Prospects& prospects, Workers& workers, Care care)
      : mixture_(mixture),
        temperature_(temperature),
        tolerance_(mixture.profiles().tolerance()),
        clear_lead_(care.clear_lead + tuning::kClearLeadPerDegree * temperature),
        prospects_(prospects),
        workers_(workers) {
    scratch_.mixture.rough_margin = care.rough_margin;
  }

  int in_turn(Random& random) {
    std::vector<int> order = sequence(prospects_.nodes());
    random.shuffle(order);
    for (const int node : order) {
      if (node % 32 == 31) workers_.checkpoint();
      move(node, choose(node, random, scratch_));
    }
    return moves_;
  }

  // The nodes of a batch choose at the same time, on all threads, from the state before it.
  int in_batches(Random& random) {
    const int nodes = prospects_.nodes();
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

  int choose(int node, Random& random, SweepScratch& scratch) {
    const int own = mixture_.labels()[node];
    if (prospects_.lead(node) > clear_lead_) return own;
    const Options options = prospects_.has_rivals()
                                ? rival_options(mixture_, node, prospects_.rivals(node), scratch)
                                : all_options(mixture_, node, scratch);
    double* const gains = options.gains;
    const int stay = options.slots ? options.count - 1 : own;
    gains[stay] = -kInfinity;
    const int rival = best_slot(gains, options.count);
    const double best = gains[rival];
    gains[stay] = 0;
    prospects_.lead(node) = static_cast<float>(std::clamp(-best, 0.0, 1e30));
    if (prospects_.has_rivals()) {
      keep_near_rivals(options, std::min(best, std::max(best, 0.0) - tuning::kFarRival),
                       prospects_.rivals(node));
    }
    if (best <= tolerance_ - tuning::kNever * temperature_) return own;
    const int to = options.slot(
        temperature_ > 0 ? draw_slot(gains, options.count, temperature_, random) : rival);
    if (prospects_.has_rivals()) {
      Prospects::Rivals& rivals = prospects_.rivals(node);
      std::replace(rivals.begin(), rivals.end(), Prospects::as_rival(to), Prospects::as_rival(own));
    }
    return to;
  }

  double gain_of(int node, int to) {
    if (mixture_.form() == Mixture::Form::kListed) {
      scratch_.slots[0] = to;
      return *mixture_.listed_gains(node, scratch_.slots.data(), 1, scratch_.mixture);
    }
    chunk_.assign(1, to - to % kChunk);
    return mixture_.gains(node, scratch_.mixture, &chunk_)[to];
  }

  Moves wishes_of(int first, int end, Random random) {
    SweepScratch scratch;
    scratch.mixture.rough_margin = scratch_.mixture.rough_margin;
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
    std::vector<int> size(mixture_.slots());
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
      if (gain_of(node, to) > tolerance_ - tuning::kNever * temperature_) move(node, to);
    }
  }

  Mixture& mixture_;
  const double temperature_, tolerance_, clear_lead_;
  Prospects& prospects_;
  Workers& workers_;
  SweepScratch scratch_;
  std::vector<int> chunk_;
  int moves_ = 0;
};

}  // namespace

int sweep(Mixture& mixture, double temperature, Prospects& prospects, Random& random,
          Workers& workers, Care care) {
  Sweep sweep(mixture, temperature, prospects, workers, care);
  return prospects.nodes() < tuning::kFewNodes ? sweep.in_turn(random) : sweep.in_batches(random);
}

void seat(Mixture& mixture, const std::vector<int>& nodes, Workers& workers) {
  SweepScratch scratch;
  std::vector<std::pair<int, int>> moves;
  for (int done = 0; done < length(nodes); ++done) {
    if (done % 32 == 31) workers.checkpoint();
    const Options options = all_options(mixture, nodes[done], scratch);
    if (!options.slots) options.gains[mixture.vacant()] = -kInfinity;
    moves.emplace_back(nodes[done], options.slot(best_slot(options.gains, options.count)));
    // The more are seated, the less the next few change the clusters.
    if (length(moves) <= done / 8 && done + 1 < length(nodes)) continue;
    mixture.move_all(moves);
    moves.clear();
  }
}

}  // namespace coblock
