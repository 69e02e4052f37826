// What is known of a link model before there is any data, and the list that a kernel offers.
#pragma once
#include "kernel/link.hpp"
#include "kernel/prior.hpp"

namespace coblock {

// What a model's cells hold, which decides the values that it accepts.
enum class Cell { kBinary, kCategory, kCount, kReal };

struct Family {
  const char* name;
  Cell cell;
  bool allows_missing;
  std::unique_ptr<Link> (*make)(const Data& data, PriorReader& prior);
};

// What is compiled once for each instruction set.
struct Kernel {
  const char* instruction_set;
  std::vector<Family> families;

  // Turns `count` log weights into exp((x - shift) * scale). The array is padded.
  void (*exponentiate)(double* x, int count, double shift, double scale);
};

}  // namespace coblock
