#include "search/kick.hpp"

#include "search/tuning.hpp"

namespace coblock {
namespace {

// The node goes to a cluster of its own or to any other, or else its cluster or any other is
// halved.
void displace(JointPartition& partition, int axis, int node, Random& random) {
  Labels labels = std::move(partition.labels[axis]);
  const int count = partition.counts[axis];
  const bool at_random = random.below(2);
  if (random.below(2)) {
    labels[node] = at_random ? random.below(count + 1) : count;
  } else {
    const int halved = at_random ? random.below(count) : labels[node];
    for (int& label : labels) label = label == halved && random.below(2) ? count : label;
  }
  partition.set(axis, std::move(labels));
}

}  // namespace

Kicker::Kicker(const Parts& parts) {
  double total = 0;
  for (int p = 0; p < parts.size(); ++p) {
    const Data& data = parts[p].data();
    const bool counts = cell_kind(data) == Cell::kCount;
    const std::vector<int> own = data.own_rows();
    for (int row = 0; row < length(own); ++row) {
      if (own[row] == kLacking) continue;
      for (int tie = data.rows.start[own[row]]; tie < data.rows.start[own[row] + 1]; ++tie) {
        const double value = data.rows.value_at(tie);
        total += counts && value > 1 ? value : 1;
        cells_.push_back({p, row, data.rows.index[tie], total});
      }
    }
  }
}

void Kicker::kick(Climber& climber) const {
  Random& random = climber.random();
  JointPartition partition = climber.partition();
  for (int left = cells_.empty() ? 0 : 1 + random.below(tuning::kMostKickedCells); left > 0;
       --left) {
    const auto cell = std::lower_bound(
        cells_.begin(), cells_.end() - 1, random.uniform() * cells_.back().weight_so_far,
        [](const StoredCell& each, double weight) { return each.weight_so_far < weight; });
    displace(partition, kRows, cell->row, random);
    displace(partition, axis_of_part(cell->part), cell->col, random);
  }
  climber.start_from(std::move(partition));
  const int first = random.below(2);
  const double heat = random.uniform() < tuning::kShareOfHotKicks ? tuning::kKickHeat : 0;
  for (const int side : {first, 1 - first}) climber.sweep(side, heat);
  for (const int side : {first, 1 - first}) {
    climber.split(side);
    climber.merge(side);
  }
  climber.descend(tuning::kSweepsAfterKick);
}

}  // namespace coblock
