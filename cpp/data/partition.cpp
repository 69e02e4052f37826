#include "data/partition.hpp"

#include <numeric>
#include <unordered_map>

namespace coblock {

void Partition::set(int side, Labels new_labels) {
  labels[side] = std::move(new_labels);
  std::vector<int> renamed(*std::max_element(labels[side].begin(), labels[side].end()) + 1);
  for (const int label : labels[side]) renamed[label] = 1;
  count[side] = 0;
  for (int& name : renamed) name = name ? count[side]++ : -1;
  for (int& label : labels[side]) label = renamed[label];
}

std::vector<int> Partition::sizes(int side) const {
  std::vector<int> size(count[side]);
  for (const int label : labels[side]) ++size[label];
  return size;
}

Partition one_block(std::array<int, 2> shape) {
  return {{Labels(shape[kRows]), Labels(shape[kCols])}, {1, 1}};
}

void number_by_rising(const std::vector<double>& key, Labels& labels) {
  std::vector<int> order = sequence(length(key)), rank(key.size());
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return key[a] < key[b]; });
  for (int k = 0; k < length(order); ++k) rank[order[k]] = k;
  for (int& label : labels) label = rank[label];
}

Partition canonical(const std::array<Labels, 2>& labels) {
  Partition partition;
  for (const int side : {kRows, kCols}) {
    std::unordered_map<int, int> by_first_member;
    for (const int label : labels[side]) {
      const auto entry = by_first_member.try_emplace(label, length(by_first_member)).first;
      partition.labels[side].push_back(entry->second);
    }
    partition.count[side] = length(by_first_member);
    std::vector<double> minus_size(partition.count[side]);
    for (const int label : partition.labels[side]) minus_size[label] -= 1;
    number_by_rising(minus_size, partition.labels[side]);
  }
  return partition;
}

std::vector<std::vector<int>> members_of(const Labels& labels, int count) {
  std::vector<std::vector<int>> members(count);
  for (int node = 0; node < length(labels); ++node) members[labels[node]].push_back(node);
  return members;
}

std::vector<int> sequence(int count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

}  // namespace coblock
