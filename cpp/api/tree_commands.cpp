#include "api/commands.hpp"
#include "api/fit_record.hpp"
#include "api/options.hpp"
#include "api/scale_record.hpp"
#include "data/limits.hpp"
#include "data/wording.hpp"
#include "results/residual_picture.hpp"
#include "results/tree.hpp"

namespace coblock {
namespace {

// Those of the `hierarchy` argument, which saves computing them again.
std::vector<Merge> merges_of(const Request& request, const Fitted& fitted) {
  const Partition& partition = fitted.run.partition;
  const Field given = request["hierarchy"];
  if (given.is_null()) return merge_path(fitted.problem, partition, request.workers).merges;
  const Array<int> side = given["side"].positions(2);
  const Array<int> kept = given["kept"].integers(), absorbed = given["absorbed"].integers();
  const int steps = partition.count[kRows] + partition.count[kCols] - 2;
  bool fits = length(side) == steps && length(kept) == steps && length(absorbed) == steps;
  std::array<std::vector<char>, 2> gone{std::vector<char>(partition.count[kRows]),
                                        std::vector<char>(partition.count[kCols])};
  std::vector<Merge> merges;
  for (int i = 0; fits && i < steps; ++i) {
    std::vector<char>& is_gone = gone[side[i]];
    fits = kept[i] >= 0 && kept[i] < absorbed[i] && absorbed[i] < length(is_gone) &&
           !is_gone[kept[i]] && !std::exchange(is_gone[absorbed[i]], 1);
    merges.push_back({side[i], kept[i], absorbed[i]});
  }
  if (!fits) throw InputError("the hierarchy is not that of this fit");
  return merges;
}

}  // namespace

Value command::hierarchy(const Request& request) {
  const Fitted fitted(request);
  const Partition& partition = fitted.run.partition;
  const MergePath path = merge_path(fitted.problem, partition, request.workers);
  std::vector<int> side, kept, absorbed, rows, cols;
  std::vector<double> height;
  std::array<int, 2> count = partition.count;
  double lost = 0;
  for (const Merge& merge : path.merges) {
    lost = std::max(lost, fitted.run.icl - path.icl[height.size()]);
    height.push_back(lost);
    side.push_back(merge.side);
    kept.push_back(merge.kept);
    absorbed.push_back(merge.absorbed);
    --count[merge.side];
    rows.push_back(count[kRows]);
    cols.push_back(count[kCols]);
  }
  return Value::record()
      .add("side", std::move(side))
      .add("kept", std::move(kept))
      .add("absorbed", std::move(absorbed))
      .add("icl", path.icl)
      .add("n_row_clusters", std::move(rows))
      .add("n_col_clusters", std::move(cols))
      .add("height", std::move(height))
      .add("row_order", leaf_order(fitted.problem.data(), partition, path.merges, kRows))
      .add("col_order", leaf_order(fitted.problem.data(), partition, path.merges, kCols));
}

Value command::cut(const Request& request) {
  const Fitted fitted(request);
  const Partition& partition = fitted.run.partition;
  std::array<int, 2> count = read_cluster_counts({request["n_clusters"].value(), "k and g"});
  for (const int side : {kRows, kCols}) {
    if (count[side] == 0) count[side] = partition.count[side];
    if (count[side] <= partition.count[side]) continue;
    throw InputError("cannot cut to " + count_text(count[side]) + " " + side_noun(side) +
                     " clusters: the fit has only " + count_text(partition.count[side]) +
                     ", and a cut can only merge them");
  }
  const Partition coarse = cut(partition, merges_of(request, fitted), count);
  // The trace, the runs and the options stay those of the search that the cut comes from.
  const Problem problem = fitted.problem.at_labels(coarse, request.workers);
  const Value fields = run_record(
      {coarse, problem.icl(coarse, request.workers), fitted.run.trace, problem.estimates()});
  Value record = request["fit"].value();
  for (int i = 0; i < length(fields.items); ++i) record.set(fields.texts[i], fields.items[i]);
  return record;
}

Value command::picture(const Request& request) {
  const Fitted fitted(request);
  const Data& data = fitted.problem.data();
  const Partition& partition = fitted.run.partition;
  const int size = request["size"].integer(1, kMostPixels);
  const std::vector<Merge> merges = merges_of(request, fitted);
  PictureFrame frame(
      partition,
      {leaf_order(data, partition, merges, kRows), leaf_order(data, partition, merges, kCols)},
      size);
  const bool residuals = request["residuals"].flag(false), binned = frame.shape != data.shape;
  std::vector<double> pixels = residuals ? draw_residuals(fitted.problem, frame, request.workers)
                                         : draw_cells(data, frame, request.workers);
  const ColourScale scale =
      (residuals ? scale_of_residuals : scale_of_pixels)(data, pixels, binned);
  const std::string clusters = size_text(partition.count) + " clusters, " + data.model;
  return Value::record()
      .add("title", residuals ? "Residuals: " + clusters : clusters)
      .add("scale", scale_record(scale, pixels))
      .add("shape", std::vector<int>{frame.shape[kRows], frame.shape[kCols]})
      .add("pixels", std::move(pixels))
      .add("row_order", std::move(frame.order[kRows]))
      .add("col_order", std::move(frame.order[kCols]))
      .add("row_breaks", std::move(frame.breaks[kRows]))
      .add("col_breaks", std::move(frame.breaks[kCols]));
}

}  // namespace coblock
