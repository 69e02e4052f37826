// The kernel that this process uses, and its link models by name.
#pragma once
#include "data/data.hpp"
#include "kernel/family.hpp"

namespace coblock {

// The widest that this processor runs, within the environment variable COBLOCK_ISA.
const Kernel& kernel();

// Null if there is none.
const Family* find_family(const std::string& name);

// The kind of cell that the data's link model takes.
inline Cell cell_kind(const Data& data) { return find_family(data.model)->cell; }

}  // namespace coblock
