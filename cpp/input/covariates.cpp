#include "input/covariates.hpp"

#include "core/text.hpp"
#include "data/limits.hpp"
#include "input/new_nodes.hpp"

#include <unordered_map>

namespace coblock {
namespace {

auto named(const std::string& name) {
  return [&name](const Covariate& covariate) { return covariate.name == name; };
}

void check_known(const Covariate& covariate, const Data& data, const NodeNames& names) {
  const std::string subject = "covariate " + in_quotes(covariate.name);
  const auto check = [&](int row, int col) {
    if (!std::isnan(covariate.cell(row, col)) || std::isnan(data.cell(row, col))) return;
    throw InputError(subject + " is missing at " + names.place(row, col) +
                     ", where y is observed: fill it in, or make y missing there too");
  };
  const Ties& ties = covariate.rows;
  for (int row = 0; row < data.shape[kRows]; ++row) {
    for (int tie = ties.start[row]; tie < ties.start[row + 1]; ++tie) {
      if (std::isnan(ties.value_at(tie))) check(row, ties.index[tie]);
      if (!(std::abs(ties.value_at(tie)) > kLargestCovariate)) continue;
      throw InputError(subject + " holds " + number_text(ties.value_at(tie)) + " at " +
                       names.place(row, ties.index[tie]) +
                       ", but must be finite and at most 1e+50 in size");
    }
    if (!covariate.background_missing) continue;
    for (int tie = data.rows.start[row]; tie < data.rows.start[row + 1]; ++tie) {
      check(row, data.rows.index[tie]);
    }
    for (int col = 0; !data.background_missing && col < data.shape[kCols]; ++col) check(row, col);
  }
}

// In y, of each of the covariate's nodes on a side; empty if they stand as y's do.
std::vector<int> positions_in(const Input& y, const Input& covariate, int side,
                              const std::string& subject) {
  const std::vector<std::string>&wanted = y.names.of[side], &given = covariate.names.of[side];
  const int size = y.cells.shape[side], own_size = covariate.cells.shape[side];
  std::vector<int> positions;
  if (length(wanted) != size || length(given) != own_size || given == wanted) {
    if (own_size == size) return positions;
    throw InputError(subject + " has the shape " + size_text(covariate.cells.shape) +
                     ", but the matrix that it goes with has " + size_text(y.cells.shape));
  }
  const auto refuse = [&](const std::string& cause) {
    throw InputError("the " + std::string(side_noun(side)) + "s of " + subject +
                     " cannot be matched by name, because " + cause +
                     "; remove its names to match them by position");
  };
  std::unordered_map<std::string, int> place;
  for (int node = 0; node < size; ++node) {
    if (!place.emplace(wanted[node], node).second) refuse("y repeats " + in_quotes(wanted[node]));
  }
  std::vector<char> matched(size);
  for (const std::string& name : given) {
    const auto found = place.find(name);
    positions.push_back(found == place.end() ? kLeftOut : found->second);
    if (found == place.end()) continue;
    if (std::exchange(matched[found->second], 1)) refuse("it repeats " + in_quotes(name));
  }
  std::vector<std::string> lacking;
  for (int node = 0; node < size; ++node) {
    if (!matched[node]) lacking.push_back(wanted[node]);
  }
  const bool is_dense = covariate.cells.start.empty();
  if (length(lacking) == size || (is_dense && !lacking.empty()))
    refuse("it lacks " + some_of(lacking));
  return positions;
}

}  // namespace

Input aligned_with(const Input& y, const std::string& name, Input covariate, Workers& workers) {
  const std::string subject = "covariate " + in_quotes(name);
  const std::array positions{positions_in(y, covariate, kRows, subject),
                             positions_in(y, covariate, kCols, subject)};
  for (const int side : {kRows, kCols}) {  // Each turns the matrix over.
    covariate.cells =
        lined_up(covariate.cells, {kCols, y.cells.shape[side], positions[side]}, workers);
  }
  covariate.names = y.names;
  return covariate;
}

bool cover_most_cells(const std::vector<Covariate>& covariates, double cells) {
  return std::any_of(covariates.begin(), covariates.end(), [&](const Covariate& covariate) {
    return 2.0 * length(covariate.rows.index) > cells;
  });
}

void check_covariates(const Data& data, const Family& family, const NodeNames& names) {
  const std::vector<Covariate>& all = data.covariates;
  if (!all.empty() && !family.make_effects) {
    throw InputError(std::string("the ") + family.name + " model takes no covariates: use model " +
                     "'negbin' for counts, or 'ordinal' for 0 and 1 or for ratings");
  }
  if (length(all) > kMostCovariates) {
    throw InputError("there are " + count_text(length(all)) + " covariates, above the limit of " +
                     count_text(kMostCovariates));
  }
  for (const Covariate& covariate : all) {
    if (std::count_if(all.begin(), all.end(), named(covariate.name)) > 1) {
      throw InputError("covariates names " + in_quotes(covariate.name) + " twice");
    }
    check_known(covariate, data, names);
  }
}

std::vector<Covariate> in_order_of(const std::vector<Covariate>& fitted,
                                   std::vector<Covariate> given) {
  for (const Covariate& covariate : given) {
    if (std::any_of(fitted.begin(), fitted.end(), named(covariate.name))) continue;
    throw InputError("the fit has no covariate " + in_quotes(covariate.name));
  }
  for (std::size_t c = 0; c < fitted.size(); ++c) {
    const auto found = std::find_if(given.begin() + c, given.end(), named(fitted[c].name));
    if (found == given.end()) {
      throw InputError("the fit has the covariate " + in_quotes(fitted[c].name) +
                       ", so new nodes need it too: pass covariates, each shaped like y_new");
    }
    std::iter_swap(given.begin() + c, found);
  }
  return given;
}

}  // namespace coblock
