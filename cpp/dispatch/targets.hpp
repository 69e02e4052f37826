// Which instruction sets are built. R allows no -m flags, so each has a file that switches it on.
#pragma once
// Whatever the kernels share with other files comes before that switch, to stay portable.
#include "core/math.hpp"
#include "core/spline.hpp"
#include "kernel/family.hpp"
#include "data/moments.hpp"

// GCC on Windows does not align the stack for wide vectors.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define COBLOCK_X86_KERNELS 1
#else
#define COBLOCK_X86_KERNELS 0
#endif

namespace coblock {

namespace scalar {
Kernel make_kernel(const char* instruction_set);
}
namespace avx2 {
Kernel make_kernel(const char* instruction_set);
}
namespace avx512 {
Kernel make_kernel(const char* instruction_set);
}

}  // namespace coblock
