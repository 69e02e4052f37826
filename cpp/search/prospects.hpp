// What the sweeps of one axis remember of each node, to spare work at its next visit.
#pragma once
#include "search/screen.hpp"
#include "search/tuning.hpp"

namespace coblock {

class Prospects {
 public:
  // Two bytes, since a large network has millions of them. A slot beyond those is never a rival.
  static constexpr int kNoRival = -1;
  using Rivals = std::array<std::int16_t, tuning::kRivals>;
  static std::int16_t as_rival(int slot) {
    return static_cast<std::int16_t>(slot > std::numeric_limits<std::int16_t>::max() ? kNoRival
                                                                                     : slot);
  }

  // Forgets all.
  void reset(int nodes);

  int nodes() const { return length(lead_); }

  // By how much a node's cluster beat all others at its last visit; 0 if that is not known.
  float& lead(int node) { return lead_[node]; }
  void forget_leads() { std::fill(lead_.begin(), lead_.end(), 0.0f); }

  // The slots that a screen let through for a node. They are there if has_rivals().
  Rivals& rivals(int node) { return rivals_[node]; }
  bool has_rivals() const { return !rivals_.empty(); }
  void find_rivals(const Mixture& mixture, Screen& screen, Workers& workers);
  void forget_rivals() { rivals_.clear(); }

  // Clusters may merge and be renumbered between the end of one sweep and the start of the next.
  void end_sweep(const Labels& labels, int slots);
  void begin_sweep(const Labels& labels);

 private:
  std::vector<float> lead_;
  std::vector<Rivals> rivals_;
  std::vector<int> member_;  // one of each slot at the end of the last sweep, or kNoRival
};

}  // namespace coblock
