// Hyperparameters by name.
#pragma once
#include "core/base.hpp"

namespace coblock {

using Prior = std::vector<std::pair<std::string, double>>;

// Throws InputError unless `value` is a Dirichlet, Beta or Gamma shape that the engine can use.
void check_shape(const std::string& name, double value);

// A link model asks this for each of its hyperparameters; it checks them and records the answers.
class PriorReader {
 public:
  explicit PriorReader(Prior given) : given_(std::move(given)) {}

  double shape(const std::string& key, double otherwise);
  double positive(const std::string& key, double otherwise);
  double finite(const std::string& key, double otherwise);
  double between(const std::string& key, double otherwise, double least, double most);

  // For one that is estimated unless it is given.
  std::optional<double> if_given(const std::string& key, double least, double most);

  // Every hyperparameter that was asked for. Throws InputError if another one was given.
  Prior resolved(const std::string& model) const;

 private:
  Prior given_, resolved_;
  std::vector<std::string> left_out_;
};

}  // namespace coblock
