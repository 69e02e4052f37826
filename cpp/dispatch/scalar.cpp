#include "dispatch/targets.hpp"

#define COBLOCK_LANES 1
#define COBLOCK_ISA scalar
#include "links/all.hpp"
