#include "api/commands.hpp"
#include "api/data_record.hpp"
#include "api/estimates_record.hpp"
#include "api/fit_record.hpp"
#include "api/options.hpp"
#include "core/text.hpp"
#include "data/limits.hpp"
#include "model/choice.hpp"
#include "input/new_nodes.hpp"
#include "results/block_table.hpp"
#include "results/expected.hpp"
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

// The nodes of an axis by their positions in the user's data.
std::vector<int> positions_of(const Fitted& fitted, int axis) {
  return axis == kRows ? sequence(fitted.dataset.shape[kRows])
                       : fitted.dataset.parts[part_of_axis(axis)].columns;
}

Value members_record(const Fitted& fitted, int side, Workers& workers) {
  const JointPartition& partition = fitted.run.partition;
  Members all{{}, std::vector<double>(fitted.dataset.shape[side], kMissing)};
  std::vector<int> sizes;
  for (const int axis : partition.axes_of(side)) {
    const Members members = members_by_typicality(fitted.parts, partition, axis, workers);
    const std::vector<int> position = positions_of(fitted, axis);
    for (const int node : members.ordered) {
      all.ordered.push_back(position[node]);
      all.probability[position[node]] = members.probability[node];
    }
    for (const int size : partition.sizes(axis)) sizes.push_back(size);
  }
  return Value::record()
      .add("sizes", sizes)
      .add("members", std::move(all.ordered))
      .add("probability", std::move(all.probability));
}

std::vector<Data> read_new_nodes(const Request& request, const Fitted& fitted, int side) {
  if (side == kCols && !fitted.dataset.is_plain()) refuse_new_columns();
  std::vector<Data> added;
  for (PartData& part : read_dataset(request["new"], request.workers).parts) {
    added.push_back(std::move(part.data));
  }
  bool alike = length(added) == fitted.size();
  for (int p = 0; alike && p < fitted.size(); ++p) {
    const Data &data = fitted.parts[p].data(), &nodes = added[p];
    if (nodes.shape[kCols] != data.shape[1 - side]) {
      throw InputError("y_new has " + count_text(nodes.shape[kCols]) + " " + side_noun(1 - side) +
                       "s, but the fit has " + count_text(data.shape[1 - side]));
    }
    alike = nodes.model == data.model && nodes.background_missing == data.background_missing &&
            nodes.categories == data.categories &&
            nodes.covariates.size() == data.covariates.size() &&
            (side == kRows || nodes.lacking_rows.empty());
  }
  if (!alike) throw InputError("the new nodes were not prepared like the fitted data");
  return added;
}

// A number for each cell, or where that is a text, its position among `texts`.
Value expected_of_parts(const Fitted& fitted, const std::array<Array<int>, 2>& cells,
                        Workers& workers) {
  std::vector<std::string> texts;
  std::vector<int> first_text;
  for (const PartData& part : fitted.dataset.parts) {
    first_text.push_back(length(texts));
    texts.insert(texts.end(), part.data.category_names.begin(), part.data.category_names.end());
  }
  std::vector<double> expected(cells[kRows].size(), kMissing);
  std::vector<int> text(expected.size(), -1);
  expected_cells(fitted.dataset, fitted.parts, fitted.run.partition, cells, workers,
                 [&](int cell, int p, const double* numbers) {
                   const PartData& part = fitted.dataset.parts[p];
                   if (std::isnan(numbers[0])) return;
                   const int likeliest = best_slot(numbers, expected_width(part));
                   if (!part.data.category_names.empty()) {
                     text[cell] = first_text[p] + likeliest;
                   } else {
                     expected[cell] = part.nominal ? part.data.categories[likeliest] : numbers[0];
                   }
                 });
  return Value::record()
      .add("expected", std::move(expected))
      .add("text", std::move(text))
      .add("texts", std::move(texts));
}

}  // namespace

Value command::check_fit(const Request& request) {
  const Fitted fitted(request);
  const Field fit = request["fit"];
  read_seed(fit["seed"]);
  for (int p = 0; p < fitted.size(); ++p) {
    const Field prior =
        fitted.dataset.is_plain() ? fit["prior"] : fit["prior"][fitted.dataset.parts[p].name];
    for (const auto& entry : fitted.parts[p].prior()) prior[entry.first].number();
  }
  if (!fit["explored"].is_null()) read_partition(fit["explored"], fitted.dataset, "the fine ");
  if (fit["run_icls"].numbers().empty()) throw InputError("run_icls is empty");
  const double icl = fitted.parts.icl(fitted.run.partition, request.workers);
  // Another release may add the terms in another order, or integrate at other points.
  const double share = fitted.parts.has_effects() ? 1e-6 : fitted.size() > 1 ? 1e-10 : 1e-12;
  if (!(std::abs(icl - fitted.run.icl) <= share * std::abs(icl) + fitted.parts.tolerance())) {
    throw InputError("its ICL is " + number_text(fitted.run.icl) +
                     ", but its data, labels and prior give " + number_text(icl));
  }
  return Value::record();
}

Value command::parts(const Request& request) {
  const Fitted fitted(request);
  SearchOptions options;
  options.start = SearchOptions::Start::kLabels;
  std::vector<Value> fits;
  for (int p = 0; !fitted.dataset.is_plain() && p < fitted.size(); ++p) {
    const Parts alone({fitted.parts[p]});
    const Dataset data(fitted.dataset.parts[p]);
    const JointPartition& all = fitted.run.partition;
    Run run{
        data.partition(all.labels[kRows], all.labels[axis_of_part(p)]), 0, {}, alone.estimates()};
    run.icl = alone.icl(run.partition, request.workers);
    run.trace = {{run.icl, run.partition.count()}};
    fits.push_back(fit_record(data, alone, run, {run.icl}, read_seed(request["fit"]["seed"]),
                              options_record(options).set("search", "part")));
  }
  return Value::record().add("fits", std::move(fits));
}

Value command::parameters(const Request& request) {
  const Fitted fitted(request);
  if (fitted.dataset.is_plain()) return parameters_record(fitted.parts[0]);
  Value by_part = Value::record();
  for (int p = 0; p < fitted.size(); ++p) {
    if (!fitted.parts[p].with_effects()) continue;
    by_part.add(fitted.dataset.parts[p].name, parameters_record(fitted.parts[p]));
  }
  return by_part;
}

Value command::blocks(const Request& request) {
  const Fitted fitted(request);
  const double level = request["level"].number(0.95);
  if (!(level > 0 && level < 1)) request["level"].refuse("above 0 and below 1");
  BlockLines lines =
      block_lines(fitted.dataset, fitted.parts, fitted.run.partition, level, request.workers);
  const bool plain = fitted.dataset.is_plain();
  const bool has_categories = *std::max_element(lines.category.begin(), lines.category.end()) >= 0;
  Value record = Value::record();
  if (!plain) record.add("part", std::move(lines.part));
  record.add("row_cluster", std::move(lines.row_cluster))
      .add("col_cluster", std::move(lines.col_cluster))
      .add("n_rows", std::move(lines.n_rows))
      .add("n_cols", std::move(lines.n_cols))
      .add("n_observed", std::move(lines.observed));
  if (!plain || fitted.parts[0].scores()) record.add("column", std::move(lines.column));
  return record.add("category", has_categories ? Value(std::move(lines.category)) : Value())
      .add("mean", std::move(lines.mean))
      .add("lower", std::move(lines.lower))
      .add("upper", std::move(lines.upper));
}

Value command::probabilities(const Request& request) {
  const Fitted fitted(request);
  const JointPartition& partition = fitted.run.partition;
  const int side = request["side"].integer(kRows, kCols), nodes = fitted.dataset.shape[side];
  const std::size_t clusters = partition.count()[side];
  check_result_size(static_cast<double>(nodes * clusters), "cut the fit to fewer clusters");
  std::vector<double> table(nodes * clusters);
  for (const int axis : partition.axes_of(side)) {
    const std::vector<int> position = positions_of(fitted, axis);
    const int first = partition.first_cluster(axis);
    Membership(fitted.parts, partition, axis, request.workers)
        .of_fitted(sequence(length(position)), [&](const Membership::Node& node) {
          std::copy_n(node.probabilities, partition.counts[axis],
                      &table[position[node.position] * clusters + first]);
        });
  }
  for (const LeftOut& col : fitted.dataset.left_out) {
    if (side == kCols) std::fill_n(&table[col.column * clusters], clusters, kMissing);
  }
  return Value::record().add("probabilities", std::move(table));
}

Value command::predict(const Request& request) {
  const Fitted fitted(request);
  const int side = request["side"].integer(kRows, kCols);
  const std::vector<Data> added = read_new_nodes(request, fitted, side);
  const std::size_t nodes = added[0].shared_rows(), clusters = fitted.run.partition.counts[side];
  check_result_size(static_cast<double>(nodes * clusters), "predict fewer nodes at a time");
  std::vector<double> table(nodes * clusters);
  Labels labels(nodes);
  Membership(fitted.parts, fitted.run.partition, side, request.workers)
      .of_new(added, [&](const Membership::Node& node) {
        std::copy_n(node.probabilities, clusters, &table[node.position * clusters]);
        labels[node.position] = best_slot(node.probabilities, static_cast<int>(clusters));
      });
  return Value::record().add("labels", std::move(labels)).add("probabilities", std::move(table));
}

Value command::expected(const Request& request) {
  const Fitted fitted(request);
  const Dataset& dataset = fitted.dataset;
  const std::array<Array<int>, 2> cells{request["rows"].positions(dataset.shape[kRows]),
                                        request["cols"].positions(dataset.shape[kCols])};
  if (cells[kRows].size() != cells[kCols].size()) {
    throw InputError("rows and cols must have the same length");
  }
  const std::size_t width = dataset.is_plain() ? expected_width(dataset.parts[0]) : 1;
  check_result_size(static_cast<double>(cells[kRows].size() * width), "ask for fewer cells");
  if (!dataset.is_plain()) return expected_of_parts(fitted, cells, request.workers);
  std::vector<double> expected(cells[kRows].size() * width);
  expected_cells(dataset, fitted.parts, fitted.run.partition, cells, request.workers,
                 [&](int cell, int, const double* numbers) {
                   std::copy_n(numbers, width, &expected[cell * width]);
                 });
  return Value::record().add("expected", std::move(expected)).add("width", static_cast<int>(width));
}

Value command::summary(const Request& request) {
  const Fitted fitted(request);
  const JointPartition whole = fitted.parts.one_block();
  double missing = 0;
  for (const Problem& part : fitted.parts) {
    missing +=
        missing_cells(part.data()) + 1.0 * length(part.data().lacking_rows) * part.nodes(kCols);
  }
  return Value::record()
      .add("icl_one_block",
           fitted.parts.at_labels(whole, request.workers).icl(whole, request.workers))
      .add("n_missing", missing)
      .add("rows", members_record(fitted, kRows, request.workers))
      .add("cols", members_record(fitted, kCols, request.workers));
}

}  // namespace coblock
