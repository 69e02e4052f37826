#include "api/commands.hpp"
#include "api/data_record.hpp"
#include "api/estimates_record.hpp"
#include "api/fit_record.hpp"
#include "api/options.hpp"
#include "core/text.hpp"
#include "data/limits.hpp"
#include "model/choice.hpp"
#include "results/expected.hpp"
#include "results/intervals.hpp"
#include "results/membership.hpp"
#include "results/summary.hpp"

namespace coblock {
namespace {

void check_result_size(double numbers, const std::string& advice) {
  if (numbers <= kMostResultNumbers) return;
  throw InputError("the result would hold " + count_text(numbers) +
                   " numbers, above the limit of " + count_text(kMostResultNumbers) + ": " +
                   advice);
}

Value members_record(const Fitted& fitted, int side, Workers& workers) {
  Members members = members_by_typicality(fitted.problem, fitted.run.partition, side, workers);
  const std::vector<int> sizes = fitted.run.partition.sizes(side);
  return Value::record()
      .add("sizes", sizes)
      .add("typical", typical_members(members, sizes))
      .add("members", std::move(members.ordered))
      .add("probability", std::move(members.probability));
}

}  // namespace

Value command::check_fit(const Request& request) {
  const Fitted fitted(request);
  const Field fit = request["fit"];
  read_seed(fit["seed"]);
  for (const auto& entry : fitted.problem.prior()) fit["prior"][entry.first].number();
  if (fit["run_icls"].numbers().empty()) throw InputError("run_icls is empty");
  const double icl = fitted.problem.icl(fitted.run.partition, request.workers);
  // Another release may add the terms in another order, or integrate at other points.
  const double share = fitted.problem.with_effects() ? 1e-6 : 1e-12;
  if (!(std::abs(icl - fitted.run.icl) <= share * std::abs(icl) + fitted.problem.tolerance())) {
    throw InputError("its ICL is " + number_text(fitted.run.icl) +
                     ", but its data, labels and prior give " + number_text(icl));
  }
  return Value::record();
}

Value command::parameters(const Request& request) {
  return parameters_record(Fitted(request).problem);
}

Value command::blocks(const Request& request) {
  const Fitted fitted(request);
  const double level = request["level"].number(0.95);
  if (!(level > 0 && level < 1)) request["level"].refuse("above 0 and below 1");
  const Partition& partition = fitted.run.partition;
  const int categories = fitted.problem.conjugate() ? length(fitted.problem.data().categories) : 0;
  const BlockStatistics blocks(fitted.problem, partition, request.workers);
  BlockPosteriors posteriors =
      block_posteriors(fitted.problem, blocks, partition.count, level, request.workers);
  const std::vector<int> row_size = partition.sizes(kRows), col_size = partition.sizes(kCols);
  std::vector<int> row, col, n_rows, n_cols, category;
  std::vector<double> observed;
  for (int k = 0; k < length(row_size); ++k) {
    for (int g = 0; g < length(col_size); ++g) {
      for (int c = 0; c < std::max(1, categories); ++c) {
        row.push_back(k);
        col.push_back(g);
        n_rows.push_back(row_size[k]);
        n_cols.push_back(col_size[g]);
        observed.push_back(blocks.at(k, g)[0]);
        category.push_back(c);
      }
    }
  }
  return Value::record()
      .add("row_cluster", std::move(row))
      .add("col_cluster", std::move(col))
      .add("n_rows", std::move(n_rows))
      .add("n_cols", std::move(n_cols))
      .add("n_observed", std::move(observed))
      .add("category", categories > 0 ? Value(std::move(category)) : Value())
      .add("mean", std::move(posteriors.mean))
      .add("lower", std::move(posteriors.lower))
      .add("upper", std::move(posteriors.upper));
}

Value command::probabilities(const Request& request) {
  const Fitted fitted(request);
  const int side = request["side"].integer(kRows, kCols), nodes = fitted.problem.nodes(side);
  const std::size_t clusters = fitted.run.partition.count[side];
  check_result_size(static_cast<double>(nodes * clusters), "cut the fit to fewer clusters");
  std::vector<double> table(nodes * clusters);
  Membership(fitted.problem, fitted.run.partition, side, request.workers)
      .of_fitted(sequence(nodes), [&](const Membership::Node& node) {
        std::copy_n(node.probabilities, clusters, &table[node.position * clusters]);
      });
  return Value::record().add("probabilities", std::move(table));
}

Value command::predict(const Request& request) {
  const Fitted fitted(request);
  const int side = request["side"].integer(kRows, kCols);
  const Data& data = fitted.problem.data();
  const Data added = read_data(request["new"], request.workers);
  if (added.shape[kCols] != data.shape[1 - side]) {
    throw InputError("y_new has " + count_text(added.shape[kCols]) + " " + side_noun(1 - side) +
                     "s, but the fit has " + count_text(data.shape[1 - side]));
  }
  if (added.model != data.model || added.background_missing != data.background_missing ||
      added.categories != data.categories || added.covariates.size() != data.covariates.size()) {
    throw InputError("the new nodes were not prepared like the fitted data");
  }
  const std::size_t nodes = added.shape[kRows], clusters = fitted.run.partition.count[side];
  check_result_size(static_cast<double>(nodes * clusters), "predict fewer nodes at a time");
  std::vector<double> table(nodes * clusters);
  Labels labels(nodes);
  Membership(fitted.problem, fitted.run.partition, side, request.workers)
      .of_new(added, [&](const Membership::Node& node) {
        std::copy_n(node.probabilities, clusters, &table[node.position * clusters]);
        labels[node.position] = best_slot(node.probabilities, static_cast<int>(clusters));
      });
  return Value::record().add("labels", std::move(labels)).add("probabilities", std::move(table));
}

Value command::expected(const Request& request) {
  const Fitted fitted(request);
  const Data& data = fitted.problem.data();
  const std::array<Array<int>, 2> cells{request["rows"].positions(data.shape[kRows]),
                                        request["cols"].positions(data.shape[kCols])};
  if (cells[kRows].size() != cells[kCols].size()) {
    throw InputError("rows and cols must have the same length");
  }
  const int width = expected_width(data);
  check_result_size(static_cast<double>(cells[kRows].size()) * width, "ask for fewer cells");
  return Value::record()
      .add("expected", expected_cells(fitted.problem, fitted.run.partition, cells, request.workers))
      .add("width", width);
}

Value command::summary(const Request& request) {
  const Fitted fitted(request);
  const Problem& problem = fitted.problem;
  const Partition whole = one_block(problem.data().shape);
  return Value::record()
      .add("icl_one_block", problem.at_labels(whole, request.workers).icl(whole, request.workers))
      .add("n_missing", missing_cells(problem.data()))
      .add("rows", members_record(fitted, kRows, request.workers))
      .add("cols", members_record(fitted, kCols, request.workers));
}

}  // namespace coblock
