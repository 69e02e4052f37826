#include "sampler/co_membership.hpp"

namespace coblock {

void CoMembership::add(const Labels& labels, Workers& workers) {
  const std::size_t nodes = labels.size();
  const std::uint32_t now = draws_++;
  if (now == 0) {
    last_ = labels;
    ledger_.resize(nodes * nodes);
  }
  for (std::size_t node = 0; node < nodes; ++node) {
    if (node % 256 == 255) workers.checkpoint();
    const int from = last_[node], to = labels[node];
    if (from == to) continue;
    std::uint32_t* const row = &ledger_[node * nodes];
    for (std::size_t other = 0; other < nodes; ++other) {
      row[other] += (last_[other] == from ? now : 0) - (last_[other] == to ? now : 0);
    }
    last_[node] = to;
  }
}

std::vector<int> CoMembership::pair_counts(Workers& workers) const {
  const std::size_t nodes = last_.size();
  std::vector<int> counts;
  counts.reserve(nodes * (nodes - 1) / 2);
  for (std::size_t a = 0; a < nodes; ++a) {
    workers.checkpoint();
    for (std::size_t b = 0; b < a; ++b) {
      const std::uint32_t still_together = last_[a] == last_[b] ? draws_ : 0;
      counts.push_back(ledger_[a * nodes + b] + ledger_[b * nodes + a] + still_together);
    }
  }
  return counts;
}

}  // namespace coblock
