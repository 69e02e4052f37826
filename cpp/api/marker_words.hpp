// Markers by the user's names.
#pragma once
#include "api/fit_record.hpp"
#include "data/wording.hpp"
#include "results/markers.hpp"

namespace coblock {

// The position of a marker of `side`'s clusters among all the user's nodes, or all clusters.
int marker_position(const Fitted& fitted, int side, MarkerKind kind, const Marker& marker);

// From a request's `row_names`, `col_names` and `language`.
class MarkerWords {
 public:
  MarkerWords(const Request& request, const Fitted& fitted);

  const Language& language() const { return language_; }
  const std::vector<std::string>& names(int side) const { return names_.of[side]; }

  // Its name, or "row 17" where that or its position would be a bare number.
  std::string node(int side, int position) const;

  // "wing", or "island = Biscoe".
  std::string subject(int side, MarkerKind kind, const Marker& marker) const;

  // The same with its direction: "no wing", "low mass (3,400)".
  std::string phrase(int side, MarkerKind kind, const Marker& marker) const;

  // The same with both sizes: "wing 84% / 3%".
  std::string with_sizes(int side, MarkerKind kind, const Marker& marker) const;

  // The first few markers of each cluster, of the kinds that say something about this side.
  using ByCluster = std::vector<std::vector<Marker>>;
  std::vector<std::pair<MarkerKind, ByCluster>> worth_listing(int side, Workers& workers) const;

  // For each cluster of the side, its strongest markers on one line.
  std::vector<std::string> lines(int side, Workers& workers) const;

 private:
  const Fitted& fitted_;
  const NodeNames names_;
  const Language language_;
};

}  // namespace coblock
