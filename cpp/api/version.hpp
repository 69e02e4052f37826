#pragma once

namespace coblock {

constexpr const char* kVersion = "0.1.0";

}  // namespace coblock
