#include "core/text.hpp"

#include <cstdio>
#include <cstdlib>

namespace coblock {

std::string number_text(double x) {
  if (std::isnan(x)) return "a missing value";
  if (std::isinf(x)) return x > 0 ? "infinity" : "-infinity";
  char digits[32];
  for (int precision = 15; precision <= 17; ++precision) {
    std::snprintf(digits, sizeof digits, "%.*g", precision, x);
    if (std::strtod(digits, nullptr) == x) break;
  }
  std::string text = digits;
  std::replace(text.begin(), text.end(), ',', '.');
  return text;
}

}  // namespace coblock
