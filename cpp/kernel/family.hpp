// What is known of a link model before there is any data, and the list that a kernel offers.
#pragma once
#include "kernel/curves.hpp"
#include "kernel/effect_model.hpp"
#include "kernel/link.hpp"
#include "kernel/prior.hpp"
#include "kernel/row_sums.hpp"

namespace coblock {

// What a model's cells hold, which decides the values that it accepts.
enum class Cell { kBinary, kCategory, kLevel, kCount, kReal };

inline bool has_categories(Cell cell) { return cell == Cell::kCategory || cell == Cell::kLevel; }

struct Family {
  const char* name;
  Cell cell;
  bool allows_missing;
  bool by_rank;  // whether the link is made from the normal scores of the data

  // One of these is null.
  std::unique_ptr<ConjugateLink> (*make)(const Data& data, PriorReader& prior);
  std::unique_ptr<EffectModel> (*make_effects)(const Data& data, PriorReader& prior) = nullptr;
};

template <class Model>
Family effect_family() {
  return {Model::kName,
          Model::kCell,
          true,
          false,
          nullptr,
          [](const Data& data, PriorReader& prior) -> std::unique_ptr<EffectModel> {
            return std::make_unique<Model>(data, prior);
          }};
}

// What is compiled once for each instruction set.
struct Kernel {
  const char* instruction_set;
  std::vector<Family> families;

  // Turns `count` log weights into exp((x - shift) * scale). The array is padded.
  void (*exponentiate)(double* x, int count, double shift, double scale);

  // See lane_sums.hpp.
  void (*best_of_sums)(const RowSums& job, int* places);

  CurveLoops curves;
};

}  // namespace coblock
