#include "api/merges_record.hpp"

namespace coblock {

Value merges_record(const JointPartition& partition, const std::vector<Merge>& merges) {
  std::vector<int> side, kept, absorbed;
  for (const Merge& merge : merges) {
    side.push_back(side_of_axis(merge.axis));
    kept.push_back(partition.first_cluster(merge.axis) + merge.kept);
    absorbed.push_back(partition.first_cluster(merge.axis) + merge.absorbed);
  }
  return Value::record()
      .add("side", std::move(side))
      .add("kept", std::move(kept))
      .add("absorbed", std::move(absorbed));
}

std::vector<Merge> merges_of(const Request& request, const Fitted& fitted) {
  const JointPartition& partition = fitted.run.partition;
  const Field given = request["hierarchy"];
  if (given.is_null()) return merge_path(fitted.parts, partition, request.workers).merges;
  const Array<int> side = given["side"].positions(2);
  const Array<int> kept = given["kept"].integers(), absorbed = given["absorbed"].integers();
  constexpr int kGone = -1;
  std::array<std::vector<int>, 2> axis_of;
  for (int axis = 0; axis < partition.axes(); ++axis) {
    std::vector<int>& clusters = axis_of[side_of_axis(axis)];
    clusters.insert(clusters.end(), partition.counts[axis], axis);
  }
  const int steps = length(axis_of[kRows]) + length(axis_of[kCols]) - partition.axes();
  bool fits = length(side) == steps && length(kept) == steps && length(absorbed) == steps;
  std::vector<Merge> merges;
  for (int i = 0; fits && i < steps; ++i) {
    std::vector<int>& axis = axis_of[side[i]];
    fits = kept[i] >= 0 && kept[i] < absorbed[i] && absorbed[i] < length(axis) &&
           axis[kept[i]] != kGone && std::exchange(axis[absorbed[i]], kGone) == axis[kept[i]];
    if (!fits) break;
    const int first = partition.first_cluster(axis[kept[i]]);
    merges.push_back({axis[kept[i]], kept[i] - first, absorbed[i] - first});
  }
  if (!fits) throw InputError("the hierarchy is not that of this fit");
  return merges;
}

}  // namespace coblock
