#include "api/marker_words.hpp"

#include "api/input_record.hpp"
#include "api/options.hpp"
#include "core/text.hpp"

namespace coblock {

namespace {

std::string rounded(double x, int digits) {
  if (!std::isfinite(x)) return "?";
  return with_commas(number_text(number_from(significant_text(x, digits))));
}

bool holds_0_and_1(const Data& data) {
  return cell_kind(data) == Cell::kBinary ||
         (data.category_names.empty() && data.categories == std::vector<double>{0, 1});
}

}  // namespace

int marker_position(const Fitted& fitted, int side, MarkerKind kind, const Marker& marker) {
  if (side == kCols) return marker.item;
  if (kind == MarkerKind::kNode) return fitted.dataset.parts[marker.part].columns[marker.item];
  return fitted.run.partition.first_cluster(axis_of_part(marker.part)) + marker.item;
}

MarkerWords::MarkerWords(const Request& request, const Fitted& fitted)
    : fitted_(fitted), names_(read_names(request)), language_(read_language(request["language"])) {}

std::string MarkerWords::node(int side, int position) const {
  const std::string name = position < length(names(side))
                               ? short_name(names(side)[position])
                               : std::to_string(position + language_.first);
  const bool is_number = name.find_first_not_of("0123456789") == name.npos;
  return is_number ? side_noun(side) + (" " + name) : name;
}

std::string MarkerWords::subject(int side, MarkerKind kind, const Marker& marker) const {
  const int position = marker_position(fitted_, side, kind, marker);
  const std::string name =
      kind == MarkerKind::kNode
          ? node(1 - side, position)
          : side_noun(1 - side) + (" cluster " + std::to_string(position + language_.first));
  if (marker.contrast.category < 0) return name;
  const Data& data = fitted_.parts[marker.part].data();
  return name + " = " +
         category_labels(data.categories, data.category_names)[marker.contrast.category];
}

std::string MarkerWords::phrase(int side, MarkerKind kind, const Marker& marker) const {
  const Problem& problem = fitted_.parts[marker.part];
  const Data& data = problem.data();
  const Cell cell = cell_kind(data);
  const std::string name = subject(side, kind, marker);
  const bool high = marker.contrast.correlation > 0;
  if (cell == Cell::kCount || cell == Cell::kCategory) return name;
  if (holds_0_and_1(data) && kind == MarkerKind::kNode) return high ? name : "not " + name;
  const bool has_units = data.category_names.empty() &&
                         (!problem.scores() || (side == kRows && kind == MarkerKind::kNode));
  return (high ? "high " : "low ") + name +
         (has_units ? " (" + rounded(marker.contrast.inside, 3) + ")" : "");
}

std::string MarkerWords::with_sizes(int side, MarkerKind kind, const Marker& marker) const {
  // Counts are told by how often they occur, where that differs clearly.
  constexpr double kClearlyMore = 1.5;
  const Contrast& c = marker.contrast;
  const bool by_presence = c.present_inside > kClearlyMore * c.present_outside;
  const bool shares =
      by_presence || c.category >= 0 || holds_0_and_1(fitted_.parts[marker.part].data());
  const auto shown = [&](double x) { return shares ? rounded(100 * x, 2) + "%" : rounded(x, 3); };
  return subject(side, kind, marker) + " (" + shown(by_presence ? c.present_inside : c.inside) +
         " / " + shown(by_presence ? c.present_outside : c.outside) + ")";
}

std::vector<std::pair<MarkerKind, MarkerWords::ByCluster>> MarkerWords::worth_listing(
    int side, Workers& workers) const {
  constexpr int kTopNodes = 8, kTopClusters = 3;
  // A table's columns speak for themselves. Single rows describe a cluster of columns only in
  // counts, as plants do a group of pollinators.
  const Dataset& dataset = fitted_.dataset;
  const bool is_table = dataset.sources.size() == 1 && dataset.sources[0].is_table;
  std::vector<std::pair<MarkerKind, ByCluster>> found;
  const auto add = [&](MarkerKind kind, int top) {
    ByCluster markers = markers_of(fitted_.parts, fitted_.run.partition, side, kind, top, workers);
    if (std::all_of(markers.begin(), markers.end(), [](auto& own) { return own.empty(); })) return;
    found.emplace_back(kind, std::move(markers));
  };
  const bool rows_tell =
      !is_table && !names(kRows).empty() && cell_kind(fitted_.parts[0].data()) == Cell::kCount;
  if (side == kRows || rows_tell) add(MarkerKind::kNode, kTopNodes);
  if (!is_table) add(MarkerKind::kCluster, kTopClusters);
  return found;
}

std::vector<std::string> MarkerWords::lines(int side, Workers& workers) const {
  constexpr int kLetters = 80;
  std::vector<std::string> texts(fitted_.run.partition.count()[side]);
  for (const auto& [kind, markers] : worth_listing(side, workers)) {
    for (int k = 0; k < length(texts); ++k) {
      // After nodes comes only the first cluster.
      const int room = texts[k].empty() ? kLetters : 0;
      std::vector<std::string> phrases;
      for (const Marker& marker : markers[k]) {
        phrases.push_back(phrase(side, kind, marker));
        if (length(phrases) == 1 || length(joined(phrases)) <= room) continue;
        phrases.pop_back();
        break;
      }
      texts[k] += (texts[k].empty() || phrases.empty() ? "" : "; ") + joined(phrases);
    }
  }
  return texts;
}

}  // namespace coblock
