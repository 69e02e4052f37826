#include "kernel/prior.hpp"

#include "core/text.hpp"

namespace coblock {
namespace {

void check_range(const std::string& name, double value, double least, double most) {
  if (value >= least && value <= most) return;
  const std::string allowed = least > 0 && !(value > 0)
                                  ? "positive"
                                  : "between " + number_text(least) + " and " + number_text(most);
  throw InputError(name + " must be " + allowed + ", not " + number_text(value));
}

}  // namespace

void check_shape(const std::string& name, double value) { check_range(name, value, 1e-15, 1e9); }

double PriorReader::finite(const std::string& key, double otherwise) {
  for (const auto& [name, value] : given_) {
    if (name == key) otherwise = value;
  }
  if (!std::isfinite(otherwise)) {
    throw InputError("prior " + key + " must be a finite number, not " + number_text(otherwise));
  }
  resolved_.emplace_back(key, otherwise);
  return otherwise;
}

double PriorReader::shape(const std::string& key, double otherwise) {
  const double value = finite(key, otherwise);
  check_shape("prior " + key, value);
  return value;
}

double PriorReader::positive(const std::string& key, double otherwise) {
  return between(key, otherwise, 1e-300, 1e300);
}

double PriorReader::between(const std::string& key, double otherwise, double least, double most) {
  const double value = finite(key, otherwise);
  check_range("prior " + key, value, least, most);
  return value;
}

std::optional<double> PriorReader::if_given(const std::string& key, double least, double most) {
  for (const auto& [name, value] : given_) {
    if (name == key) return between(key, value, least, most);
  }
  left_out_.push_back(key);
  return std::nullopt;
}

Prior PriorReader::resolved(const std::string& model) const {
  for (const auto& entry : given_) {
    const auto same_key = [&](const auto& other) { return other.first == entry.first; };
    if (std::count_if(given_.begin(), given_.end(), same_key) > 1) {
      throw InputError("prior names '" + entry.first + "' twice");
    }
    if (std::any_of(resolved_.begin(), resolved_.end(), same_key)) continue;
    std::string keys;
    for (const auto& known : resolved_) keys += (keys.empty() ? "" : ", ") + known.first;
    for (const std::string& key : left_out_) keys += ", " + key;
    throw InputError("prior has no key '" + entry.first + "' under the " + model +
                     " model; its keys are: " + keys);
  }
  return resolved_;
}

}  // namespace coblock
