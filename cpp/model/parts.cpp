#include "model/parts.hpp"

namespace coblock {

Parts::Parts(std::vector<Problem> parts)
    : parts_(std::move(parts)),
      row_prior_(parts_[0].label_prior(kRows).concentration(), parts_[0].data().shared_rows()) {
  for (const Problem& part : parts_) tolerance_ += part.tolerance();
}

int Parts::nodes(int side) const {
  if (side == kRows) return row_prior_.nodes();
  int cols = 0;
  for (const Problem& part : parts_) cols += part.nodes(kCols);
  return cols;
}

const LabelPrior& Parts::label_prior(int axis) const {
  return axis == kRows ? row_prior_ : parts_[part_of_axis(axis)].label_prior(kCols);
}

JointPartition Parts::one_block() const {
  std::vector<int> sizes{nodes(kRows)};
  for (const Problem& part : parts_) sizes.push_back(part.nodes(kCols));
  return JointPartition(sizes);
}

bool Parts::has_effects() const {
  return std::any_of(begin(), end(), [](const Problem& part) { return part.with_effects(); });
}

bool Parts::follows_labels() const {
  return std::any_of(begin(), end(), [](const Problem& part) { return part.follows_labels(); });
}

PartEstimates Parts::estimates() const {
  PartEstimates estimates;
  for (const Problem& part : parts_) estimates.push_back(part.estimates());
  return estimates;
}

Parts Parts::at(const PartEstimates& estimates) const {
  std::vector<Problem> parts;
  for (int p = 0; p < size(); ++p) parts.push_back(parts_[p].at(estimates[p]));
  return Parts(std::move(parts));
}

Parts Parts::at_labels(const JointPartition& partition, Workers& workers) const {
  std::vector<Problem> parts;
  for (int p = 0; p < size(); ++p) parts.push_back(parts_[p].at_labels(own(partition, p), workers));
  return Parts(std::move(parts));
}

double Parts::icl(const JointPartition& partition, Workers& workers) const {
  math::Sum sum;
  for (int p = 0; p < size(); ++p) sum.add(parts_[p].icl(own(partition, p), workers));
  sum.add(sharing_score(partition));
  return sum.value();
}

double Parts::lacking_rows_score(const JointPartition& partition, int part) const {
  if (parts_[part].data().lacking_rows.empty()) return 0;
  return row_prior_.score(partition.sizes(kRows)) -
         parts_[part].label_prior(kRows).score(own(partition, part).sizes(kRows));
}

double Parts::sharing_score(const JointPartition& partition) const {
  double score = size() == 1 ? 0 : (1 - size()) * row_prior_.score(partition.sizes(kRows));
  for (int p = 0; p < size(); ++p) score += lacking_rows_score(partition, p);
  return score;
}

}  // namespace coblock
