// The inner loop of rough gains.
#pragma once
#include "core/lanes.hpp"
#include "kernel/row_sums.hpp"

namespace coblock::COBLOCK_ISA {

// The best so far of each heat, and the place of the first heat beside it.
struct Leaders {
  float sum[RowSums::kHeats], first[RowSums::kHeats];
};

COBLOCK_INLINE void add_up_slice(const float* slice, const RowSums::Term* term,
                                 const RowSums::Term* end, float* sums) {
  constexpr int kVectors = RowSums::kSlice / kFloats;
  Floats sum[kVectors] = {};
  for (; term < end; ++term) {
    const float* const row = slice + std::ptrdiff_t{term->row} * RowSums::kSlice;
    COBLOCK_UNROLL
    for (int v = 0; v < kVectors; ++v) sum[v] += term->weight * load(row + v * kFloats);
  }
  COBLOCK_UNROLL
  for (int v = 0; v < kVectors; ++v) store(sums + v * kFloats, sum[v]);
}

COBLOCK_INLINE void challenge(Leaders& leaders, const float* sums, int first) {
  const Floats here = Floats{} + static_cast<float>(first);
  for (int heat = 0; heat < RowSums::kHeats; heat += kFloats) {
    const Floats sum = load(sums + heat), so_far = load(leaders.sum + heat);
    store(leaders.first + heat, sum > so_far ? here : load(leaders.first + heat));
    store(leaders.sum + heat, sum > so_far ? sum : so_far);
  }
}

// The places of all the leaders, by falling sum.
COBLOCK_INLINE void rank(const Leaders& leaders, int* places) {
  float heats[RowSums::kHeats], ranks[RowSums::kHeats];
  for (int heat = 0; heat < RowSums::kHeats; ++heat) heats[heat] = static_cast<float>(heat);
  for (int at = 0; at < RowSums::kHeats; at += kFloats) {
    const Floats sum = load(leaders.sum + at), heat = load(heats + at), none{}, one = none + 1.0f;
    Floats above = none;
    for (int other = 0; other < RowSums::kHeats; ++other) {
      const Floats if_equal = heat > heats[other] ? one : none;
      above += sum == leaders.sum[other] ? if_equal : sum < leaders.sum[other] ? one : none;
    }
    store(ranks + at, above);
  }
  for (int heat = 0; heat < RowSums::kHeats; ++heat) {
    places[static_cast<int>(ranks[heat])] = static_cast<int>(leaders.first[heat]) + heat;
  }
}

// Writes kHeats places for each sum, the highest first.
inline void best_of_sums(const RowSums& job, int* places) {
  constexpr float kLowest = std::numeric_limits<float>::lowest();
  Leaders nobody{};
  std::fill_n(nobody.sum, RowSums::kHeats, kLowest);
  std::vector<Leaders> leaders(job.ends.size(), nobody);
  for (int slice = 0; slice < job.slices; ++slice) {
    const int first = slice * RowSums::kSlice;
    const RowSums::Term* const terms = job.terms.data();
    for (int i = 0; i < length(leaders); ++i) {
      float sums[RowSums::kSlice];
      add_up_slice(job.table + first * job.rows, terms + (i > 0 ? job.ends[i - 1] : 0),
                   terms + job.ends[i], sums);
      if (const int at = job.barred[i] - first; at >= 0 && at < RowSums::kSlice) sums[at] = kLowest;
      for (int at = 0; at < RowSums::kSlice; at += RowSums::kHeats) {
        challenge(leaders[i], sums + at, first + at);
      }
    }
  }
  for (int i = 0; i < length(leaders); ++i) rank(leaders[i], places + i * RowSums::kHeats);
}

}  // namespace coblock::COBLOCK_ISA
