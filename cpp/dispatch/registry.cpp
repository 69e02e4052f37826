#include "dispatch/registry.hpp"

#include "dispatch/targets.hpp"
#include "links/with_effects.hpp"

#include <cstdlib>

namespace coblock {
namespace {

Kernel widest_kernel() {
  const char* setting = std::getenv("COBLOCK_ISA");
  const std::string cap = setting && *setting ? setting : "avx512";
  if (cap != "scalar" && cap != "avx2" && cap != "avx512") {
    throw InputError("COBLOCK_ISA must be scalar, avx2 or avx512, not '" + cap + "'");
  }
#if COBLOCK_X86_KERNELS
  if (cap == "avx512" && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
    return avx512::make_kernel("avx512");
  }
  if (cap != "scalar" && __builtin_cpu_supports("avx2")) return avx2::make_kernel("avx2");
#endif
  return scalar::make_kernel("scalar");
}

}  // namespace

const Kernel& kernel() {
  static const Kernel chosen = [] {
    Kernel widest = widest_kernel();
    for (const Family& family : effect_families()) widest.families.push_back(family);
    return widest;
  }();
  return chosen;
}

const Family* find_family(const std::string& name) {
  for (const Family& family : kernel().families) {
    if (name == family.name) return &family;
  }
  return nullptr;
}

}  // namespace coblock
