#include "model/profiles.hpp"

namespace coblock {

void Profiles::build(const Parts& parts, const JointPartition& partition, int axis,
                     Workers& workers) {
  build(parts, partition, axis, nullptr, workers);
}

void Profiles::build_new(const Parts& parts, const JointPartition& partition, int axis,
                         const std::vector<Data>& added, Workers& workers) {
  build(parts, partition, axis, &added, workers);
  nodes_ = added[0].shared_rows();
}

void Profiles::build(const Parts& parts, const JointPartition& partition, int axis,
                     const std::vector<Data>* added, Workers& workers) {
  label_prior_ = &parts.label_prior(axis);
  nodes_ = label_prior_->nodes();
  tolerance_ = parts.tolerance();
  const int side = side_of_axis(axis);
  parts_.resize(side == kRows ? parts.size() : 1);
  for (int i = 0; i < length(parts_); ++i) {
    const int p = side == kRows ? i : part_of_axis(axis);
    const int opposite = side == kRows ? axis_of_part(p) : kRows;
    const Problem& problem = parts[p];
    const Data& data = added ? (*added)[i] : problem.data();
    const Ties ties = added ? problem.ties_of_new(data, side, workers) : problem.ties(side);
    const auto build_by = [&](const Labels& group_of) {
      parts_[i].build(problem, side, ties, group_of, partition.counts[opposite], workers);
    };
    if (side == kCols && !problem.data().lacking_rows.empty()) {
      build_by(parts.own(partition, p).labels[kRows]);
    } else {
      build_by(partition.labels[opposite]);
    }
    if (side == kRows && !data.lacking_rows.empty()) parts_[i].stand_among(data.own_rows());
  }
}

void Profiles::build(const Problem& problem, const Partition& partition, int side, const Ties& ties,
                     Workers& workers, Form form) {
  label_prior_ = &problem.label_prior(side);
  nodes_ = length(ties.start) - 1;
  tolerance_ = problem.tolerance();
  parts_.resize(1);
  parts_[0].build(problem, side, ties, partition.labels[1 - side], partition.count[1 - side],
                  workers, form);
}

int Profiles::blocks() const {
  int blocks = 0;
  for (const PartProfiles& part : parts_) blocks += length(part.unit());
  return blocks;
}

bool Profiles::has_effects() const {
  return std::any_of(parts_.begin(), parts_.end(),
                     [](const PartProfiles& part) { return part.problem().with_effects(); });
}

}  // namespace coblock
