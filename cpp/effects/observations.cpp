#include "effects/observations.hpp"

#include <map>

namespace coblock {
namespace {

// Calls visit(tie, value) for those of a row's ties that `other` stores too.
template <class Visit>
void for_shared(const Ties& ties, const Ties& other, int row, Visit visit) {
  int at = other.start[row];
  for (int tie = ties.start[row]; tie < ties.start[row + 1]; ++tie) {
    while (at < other.start[row + 1] && other.index[at] < ties.index[tie]) ++at;
    if (at < other.start[row + 1] && other.index[at] == ties.index[tie]) {
      visit(tie, other.value_at(at));
    }
  }
}

// Without values.
Ties pattern_with_covariates(const Data& data) {
  std::vector<int> start{0}, index, line, wider;
  for (int row = 0; row < data.shape[kRows]; ++row) {
    const auto cells_of = [&](const Ties& ties, int end) {
      return ties.index.begin() + ties.start[row + end];
    };
    line.assign(cells_of(data.rows, 0), cells_of(data.rows, 1));
    for (const Covariate& covariate : data.covariates) {
      wider.clear();
      std::set_union(line.begin(), line.end(), cells_of(covariate.rows, 0),
                     cells_of(covariate.rows, 1), std::back_inserter(wider));
      line.swap(wider);
    }
    index.insert(index.end(), line.begin(), line.end());
    start.push_back(length(index));
  }
  return {std::move(start), std::move(index), {}};
}

std::vector<double> values_at(const Ties& pattern, const Ties& source) {
  std::vector<double> values(pattern.index.size());
  for (int row = 0; row + 1 < length(pattern.start); ++row) {
    for_shared(pattern, source, row, [&](int tie, double value) { values[tie] = value; });
  }
  return values;
}

}  // namespace

Observations::Observations(const Data& data, const EffectModel& model)
    : shape(data.shape), background_missing(data.background_missing) {
  rows = data.covariates.empty() || background_missing ? data.rows : pattern_with_covariates(data);
  std::vector<double> values = values_at(rows, data.rows);
  std::map<double, double> cells_with;
  if (const double zeros = 1.0 * shape[kRows] * shape[kCols] - length(values);
      zeros > 0 && !background_missing) {
    cells_with[0] = zeros;
  }
  for (double& value : values) {
    if (!std::isnan(value)) cells_with[value = model.encode(value)] += 1;
  }
  frequencies.assign(cells_with.begin(), cells_with.end());
  for (const auto& [y, cells] : frequencies) {
    observed += cells;
    total += cells * std::abs(y);
  }
  for (const Covariate& covariate : data.covariates) {
    std::vector<double>& x = covariates.emplace_back(values_at(rows, covariate.rows));
    for (int tie = 0; tie < length(x); ++tie) x[tie] = std::isnan(values[tie]) ? 0 : x[tie];
    covariate_names.push_back(covariate.name);
  }
  rows.value = std::move(values);
}

std::vector<double> Observations::offsets(const Parameters& parameters) const {
  std::vector<double> offset(covariates.empty() ? 0 : rows.index.size());
  for (int c = 0; c < length(covariates); ++c) {
    for (int tie = 0; tie < length(offset); ++tie) {
      offset[tie] += parameters.coefficients[c] * (covariates[c][tie] - parameters.centres[c]);
    }
  }
  return offset;
}

}  // namespace coblock
