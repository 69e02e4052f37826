#include "model/part_profiles.hpp"

namespace coblock {
namespace {

// One node written out in full, then read back cell by cell.
class DenseRow {
 public:
  explicit DenseRow(int cells) : stored_(cells), cell_(cells) {}

  Ties read(const Ties& ties, int node) {
    for (int tie = ties.start[node]; tie < ties.start[node + 1]; ++tie) {
      stored_[ties.index[tie]] = 1;
      cell_[ties.index[tie]] = ties.value_at(tie);
    }
    index_.clear();
    value_.clear();
    for (int opposite = 0; opposite < length(cell_); ++opposite) {
      if (!stored_[opposite]) continue;
      stored_[opposite] = 0;
      index_.push_back(opposite);
      value_.push_back(cell_[opposite]);
    }
    start_ = {0, length(index_)};
    Ties row{Array<int>::borrow(start_.data(), 2), Array<int>::borrow(index_.data(), index_.size()),
             Array<double>::borrow(value_.data(), value_.size())};
    if (!ties.variance.empty()) {
      row.variance = Array<double>::borrow(ties.variance.data() + ties.start[node], index_.size());
    }
    return row;
  }

 private:
  std::vector<char> stored_;
  std::vector<double> cell_, value_;
  std::vector<int> index_;
  std::array<int, 2> start_{};
};

}  // namespace

void PartProfiles::build(const Problem& problem, int side, const Ties& ties, const Labels& group_of,
                         int groups, Workers& workers, Form form) {
  problem_ = &problem;
  own_.clear();
  unit_ = group_units(problem, group_of, groups);
  const int nodes = length(ties.start) - 1;
  if (const EffectLink* link = problem.with_effects()) {
    nodes_.assign(nodes, {});
    if (nodes > 0) curves_ = std::make_unique<CurveTally>(*link, side, ties, group_of, groups);
    return;
  }
  curves_.reset();
  nodes_.resize(nodes);
  if (nodes == 0) return;
  constexpr double kCellsPerPage = 12000;
  const double per_node =
      form == Form::kDense ? problem.nodes(1 - side) : 1 + 1.0 * length(ties.index) / nodes;
  const int grain = 1 + static_cast<int>(kCellsPerPage / per_node);
  pages_.resize(nodes / grain + 1);
  workers.for_ranges(nodes, grain, [&](int first, int end) {
    fill(pages_[first / grain], first, end, ties, group_of, form);
  });
}

void PartProfiles::fill(Page& page, int first, int end, const Ties& ties, const Labels& group_of,
                        Form form) {
  const ConjugateLink& link = *problem_->conjugate();
  const std::size_t planes = link.planes;
  TallySheet sheet(unit_.size(), planes);
  DenseRow row(form == Form::kDense ? length(group_of) : 0);
  std::size_t used = 0;
  for (int node = first; node < end; ++node) {
    const std::size_t room =
        used + 1 + std::min(ties.start[node + 1] - ties.start[node], length(unit_));
    if (page.group.size() < room || page.stats.size() < room * planes) {
      // Grown in small steps: on a large network the pages are most of the memory.
      const std::size_t entries = room + std::max(room / 32, std::min<std::size_t>(room, 128));
      page.group.reserve(entries);
      page.group.resize(entries);
      page.stats.reserve(entries * planes);
      page.stats.resize(entries * planes);
    }
    const auto tally = [&](const Ties& source, int position) {
      return link.tally(source, position, group_of.data(), sheet, &page.group[used],
                        &page.stats[used * planes]);
    };
    nodes_[node].length = form == Form::kDense ? tally(row.read(ties, node), 0) : tally(ties, node);
    used += nodes_[node].length;
  }
  used = 0;
  for (int node = first; node < end; ++node) {
    Profile& profile = nodes_[node];
    profile = {profile.length, &page.group[used], &page.stats[used * planes], 0};
    for (int e = 0; link.has_cluster_score && e < profile.length; ++e) {
      profile.mass += profile.stats[e * planes + 1];
    }
    used += profile.length;
  }
}

}  // namespace coblock
