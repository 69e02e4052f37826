#pragma once
#include "core/base.hpp"

namespace coblock {

// Closes the gaps among labels from 0 without changing their order, and returns how many are in
// use.
int close_gaps(Labels& labels);

std::vector<int> sizes_of(const Labels& labels, int count);

// A co-clustering. On each side the labels are 0 .. count - 1, and every one is in use, unless the
// matrix lacks some of the rows that were clustered.
struct Partition {
  std::array<Labels, 2> labels;
  std::array<int, 2> count{};

  // Takes labels from 0 with gaps.
  void set(int side, Labels new_labels) {
    count[side] = close_gaps(labels[side] = std::move(new_labels));
  }

  std::vector<int> sizes(int side) const { return sizes_of(labels[side], count[side]); }
};

Partition one_block(std::array<int, 2> shape);

// Numbers the clusters anew by their `key`; equal ones keep their order.
void number_by_rising(const std::vector<double>& key, Labels& labels);

// From any integer labels, with clusters numbered by falling size, ties by first member.
Labels by_falling_size(const Labels& labels);
Partition canonical(const std::array<Labels, 2>& labels);

// The nodes that hold each label in 0 .. count - 1, rising.
std::vector<std::vector<int>> members_of(const Labels& labels, int count);

// 0 .. count - 1
std::vector<int> sequence(int count);

}  // namespace coblock
