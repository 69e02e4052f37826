// The list of conjugate link models, which are compiled for each instruction set.
#pragma once
#include "kernel/lane_link.hpp"
#include "links/bernoulli.hpp"
#include "links/categorical.hpp"
#include "links/dcpoisson.hpp"
#include "links/gaussian.hpp"
#include "links/poisson.hpp"
#include "links/ranks.hpp"

namespace coblock::COBLOCK_ISA {

Kernel make_kernel(const char* instruction_set) {
  return kernel_of<Bernoulli, Categorical, Poisson, Gaussian, DcPoisson, Ranks>(instruction_set);
}

}  // namespace coblock::COBLOCK_ISA
