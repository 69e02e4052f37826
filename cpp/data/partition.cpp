#include "data/partition.hpp"

#include <numeric>
#include <unordered_map>

namespace coblock {

int close_gaps(Labels& labels) {
  std::vector<int> renamed(*std::max_element(labels.begin(), labels.end()) + 1);
  for (const int label : labels) renamed[label] = 1;
  int count = 0;
  for (int& name : renamed) name = name ? count++ : -1;
  for (int& label : labels) label = renamed[label];
  return count;
}

std::vector<int> sizes_of(const Labels& labels, int count) {
  std::vector<int> size(count);
  for (const int label : labels) ++size[label];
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

Labels by_falling_size(const Labels& labels) {
  std::unordered_map<int, int> by_first_member;
  Labels numbered;
  for (const int label : labels) {
    numbered.push_back(by_first_member.try_emplace(label, length(by_first_member)).first->second);
  }
  std::vector<double> minus_size(by_first_member.size());
  for (const int label : numbered) minus_size[label] -= 1;
  number_by_rising(minus_size, numbered);
  return numbered;
}

Partition canonical(const std::array<Labels, 2>& labels) {
  Partition partition;
  for (const int side : {kRows, kCols}) partition.set(side, by_falling_size(labels[side]));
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
