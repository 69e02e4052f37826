#include "data/data.hpp"

#include "core/huge_pages.hpp"

namespace coblock {

Ties transposed(const Ties& ties, int opposite_nodes) {
  std::vector<int> start(opposite_nodes + std::size_t{1});
  std::vector<int> index = scattered_array<int>(ties.index.size());
  std::vector<double> value(ties.value.size()), offset(ties.offset.size()),
      variance(ties.variance.size());
  for (const int opposite : ties.index) ++start[opposite + 1];
  for (int node = 0; node < opposite_nodes; ++node) start[node + 1] += start[node];
  std::vector<int> next(start.begin(), start.end() - 1);
  for (int node = 0; node + 1 < length(ties.start); ++node) {
    for (int tie = ties.start[node]; tie < ties.start[node + 1]; ++tie) {
      const int place = next[ties.index[tie]]++;
      index[place] = node;
      if (!value.empty()) value[place] = ties.value[tie];
      if (!offset.empty()) offset[place] = ties.offset[tie];
      if (!variance.empty()) variance[place] = ties.variance[tie];
    }
  }
  return {std::move(start),  std::move(index),   std::move(value), {},
          std::move(offset), std::move(variance)};
}

Ties ties_of(const Ties& all, const std::vector<int>& nodes) {
  std::vector<int> start{0}, index;
  std::vector<double> value, effect, offset, variance;
  for (const int node : nodes) {
    const auto take = [&](const auto& from, auto& to) {
      if (from.empty()) return;
      to.insert(to.end(), from.begin() + all.start[node], from.begin() + all.start[node + 1]);
    };
    take(all.index, index);
    take(all.value, value);
    take(all.offset, offset);
    take(all.variance, variance);
    if (!all.effect.empty()) effect.push_back(all.effect[node]);
    start.push_back(length(index));
  }
  return {std::move(start),  std::move(index),  std::move(value),
          std::move(effect), std::move(offset), std::move(variance)};
}

std::vector<int> Data::own_rows() const {
  std::vector<int> own(shared_rows());
  for (const int row : lacking_rows) own[row] = kLacking;
  int next = 0;
  for (int& row : own) row = row == kLacking ? kLacking : next++;
  return own;
}

}  // namespace coblock
