#include "search/prospects.hpp"

namespace coblock {

void Prospects::reset(int nodes) {
  lead_.assign(nodes, 0);
  forget_rivals();
}

void Prospects::find_rivals(const Mixture& mixture, Screen& screen, Workers& workers) {
  forget_leads();
  rivals_.resize(lead_.size());
  screen.rivals_of_nodes(mixture, workers, [&](int node, const int* slots, int count) {
    for (int i = 0; i < tuning::kRivals; ++i)
      rivals_[node][i] = as_rival(i < count ? slots[i] : kNoRival);
  });
}

void Prospects::end_sweep(const Labels& labels, int slots) {
  if (!has_rivals()) return;
  member_.assign(slots, kNoRival);
  for (int node = 0; node < nodes(); ++node) member_[labels[node]] = node;
}

void Prospects::begin_sweep(const Labels& labels) {
  if (!has_rivals()) return;
  std::vector<int> slot_now;
  for (const int node : member_) slot_now.push_back(node == kNoRival ? kNoRival : labels[node]);
  for (Rivals& rivals : rivals_) {
    for (std::int16_t& slot : rivals) {
      slot = as_rival(slot >= 0 && slot < length(slot_now) ? slot_now[slot] : kNoRival);
    }
  }
}

}  // namespace coblock
