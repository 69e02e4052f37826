#include "api/marker_words.hpp"
#include "api/scale_record.hpp"
#include "data/limits.hpp"

#include <set>
#include <tuple>

namespace coblock {

Value command::markers(const Request& request) {
  const Fitted fitted(request);
  const JointPartition& partition = fitted.run.partition;
  const int side = request["side"].choice({"row", "col"});
  const auto kind = static_cast<MarkerKind>(request["by"].choice({"node", "cluster"}));
  const int top = request["top"].integer(1, kMostNodes, 10);
  const double items =
      kind == MarkerKind::kNode ? fitted.dataset.shape[1 - side] : partition.count()[1 - side];
  if (std::min<double>(top, items) * partition.count()[side] > kMostMarkers) {
    request["top"].refuse("small enough for " + count_text(kMostMarkers) + " markers in all");
  }
  const auto markers = markers_of(fitted.parts, partition, side, kind, top, request.workers);
  const Labels opposite =
      side == kRows ? fitted.dataset.col_labels(partition) : partition.labels[kRows];
  std::vector<int> cluster, position, its_cluster, part, category;
  std::array<std::vector<double>, 5> numbers;
  for (int k = 0; k < length(markers); ++k) {
    for (const Marker& marker : markers[k]) {
      const Contrast& c = marker.contrast;
      cluster.push_back(k);
      position.push_back(marker_position(fitted, side, kind, marker));
      if (kind == MarkerKind::kNode) its_cluster.push_back(opposite[position.back()]);
      part.push_back(marker.part);
      category.push_back(c.category);
      auto column = numbers.begin();
      for (double x : {c.inside, c.outside, c.present_inside, c.present_outside, c.correlation}) {
        column++->push_back(x);
      }
    }
  }
  const auto some_part_holds = [&](Cell cell) {
    return std::any_of(fitted.parts.begin(), fitted.parts.end(),
                       [&](const Problem& problem) { return cell_kind(problem.data()) == cell; });
  };
  Value record = Value::record().add("cluster", std::move(cluster));
  if (!fitted.dataset.is_plain()) record.add("part", std::move(part));
  record.add("marker", std::move(position));
  if (kind == MarkerKind::kNode) record.add("marker_cluster", std::move(its_cluster));
  if (some_part_holds(Cell::kCategory)) record.add("category", std::move(category));
  record.add("inside", numbers[0]).add("outside", numbers[1]);
  if (some_part_holds(Cell::kCount)) {
    record.add("present_inside", numbers[2]).add("present_outside", numbers[3]);
  }
  return record.add("correlation", numbers[4]);
}

Value command::marker_tables(const Request& request) {
  using Line = std::vector<std::string>;
  const Fitted fitted(request);
  const MarkerWords words(request, fitted);
  std::vector<Value> tables;
  for (const int side : {kRows, kCols}) {
    const std::vector<int> sizes = fitted.run.partition.side_by_side().sizes(side);
    std::vector<Line> lines;
    for (int k = 0; k < length(sizes); ++k) {
      lines.push_back({std::to_string(k + words.language().first), count_text(sizes[k])});
    }
    Line header{"cluster", "size"};
    for (const auto& [kind, markers] : words.worth_listing(side, request.workers)) {
      header.push_back(side_noun(1 - side) +
                       std::string(kind == MarkerKind::kNode ? "s" : " clusters"));
      for (int k = 0; k < length(sizes); ++k) {
        std::string& text = lines[k].emplace_back();
        for (const Marker& marker : markers[k]) {
          text += (text.empty() ? "" : "; ") + words.with_sizes(side, kind, marker);
        }
      }
    }
    if (length(header) == 2) continue;
    tables.push_back(Value::record()
                         .add("title", side == kRows ? "Row clusters" : "Column clusters")
                         .add("header", header)
                         .add("lines", std::vector<Value>(lines.begin(), lines.end())));
  }
  return Value::record().add("tables", std::move(tables));
}

Value command::marker_picture(const Request& request) {
  constexpr int kShownClusters = 24, kShownMarkers = 48, kMostOfEach = 8;
  const Fitted fitted(request);
  const MarkerWords words(request, fitted);
  const JointPartition& partition = fitted.run.partition;
  const int all = partition.counts[kRows], clusters = std::min(all, kShownClusters);
  const int each = std::min(kMostOfEach, kShownMarkers / clusters);
  const auto markers =
      markers_of(fitted.parts, partition, kRows, MarkerKind::kNode, each, request.workers);
  std::vector<Marker> shown;
  std::vector<std::string> labels;
  std::set<std::tuple<int, int, int>> seen;
  for (int k = 0; k < clusters; ++k) {
    for (const Marker& marker : markers[k]) {
      if (!seen.insert({marker.part, marker.item, marker.contrast.category}).second) continue;
      shown.push_back(marker);
      labels.push_back(words.subject(kRows, MarkerKind::kNode, marker));
    }
  }
  if (shown.empty()) {
    throw InputError(std::string("there are no markers to plot: ") +
                     (all == 1 ? "the fit has one row cluster" : "no column sets a cluster apart"));
  }
  const std::vector<double> correlations = marker_correlations(fitted.parts, partition, shown);
  std::vector<double> values;
  double reach = 0;
  for (int i = 0; i < length(correlations); ++i) {
    if (i % all >= clusters) continue;
    values.push_back(correlations[i]);
    reach = std::max(reach, std::abs(correlations[i]));
  }
  ColourScale scale = scale_of_shifts(values, reach);
  scale.title = "correlation with being in the cluster";
  return Value::record()
      .add("title", "Markers of " + std::string(clusters < all ? "the largest " : "") +
                        counted(clusters, "row cluster"))
      .add("labels", std::move(labels))
      .add("scale", scale_record(scale, values))
      .add("values", std::move(values));
}

}  // namespace coblock
