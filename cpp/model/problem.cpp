#include "model/problem.hpp"

#include "core/math.hpp"
#include "effects/curve_tally.hpp"
#include "effects/estimate.hpp"

namespace coblock {
namespace {

Ties transposed(const Ties& ties, int opposite_nodes) {
  std::vector<int> start(opposite_nodes + std::size_t{1}), index(ties.index.size());
  std::vector<double> value(ties.value.size()), offset(ties.offset.size());
  for (const int opposite : ties.index) ++start[opposite + 1];
  for (int node = 0; node < opposite_nodes; ++node) start[node + 1] += start[node];
  std::vector<int> next(start.begin(), start.end() - 1);
  for (int node = 0; node + 1 < length(ties.start); ++node) {
    for (int tie = ties.start[node]; tie < ties.start[node + 1]; ++tie) {
      const int place = next[ties.index[tie]]++;
      index[place] = node;
      if (!value.empty()) value[place] = ties.value[tie];
      if (!offset.empty()) offset[place] = ties.offset[tie];
    }
  }
  return {std::move(start), std::move(index), std::move(value), {}, std::move(offset)};
}

std::vector<double> node_totals(const Ties& ties) {
  std::vector<double> total(ties.start.size() - 1);
  for (int node = 0; node < length(total); ++node) {
    for (int tie = ties.start[node]; tie < ties.start[node + 1]; ++tie) {
      total[node] += ties.value_at(tie);
    }
  }
  return total;
}

}  // namespace

Problem::Problem(const Data& data, const Prior& prior, double alpha, double beta, Workers& workers,
                 std::shared_ptr<const Estimates> known)
    : data_(data), concentration_{alpha, beta} {
  check_shape("alpha", alpha);
  check_shape("beta", beta);
  const Family* family = find_family(data.model);
  if (!family) throw InputError("there is no model '" + data.model + "'");
  PriorReader reader(prior);
  if (family->make) link_ = (conjugate_ = family->make(data, reader)).get();
  if (family->make_effects) effect_model_ = family->make_effects(data, reader);
  prior_ = reader.resolved(data.model);
  if (conjugate_) {
    set_ties(encoded(data.rows));
  } else {
    observations_ = std::make_shared<Observations>(data, *effect_model_);
    if (!known) {
      const Parameters first = estimate_one_block(*observations_, *effect_model_, workers);
      known = std::make_shared<Estimates>(Estimates{first, first});
    }
    effect_model_->copy()->set_shape(known->one_block.shape);  // which checks it
    put_in(std::move(known));
  }
  constexpr int kSmallSizes = 256;
  for (const int side : {kRows, kCols}) {
    for (int size = 0; size <= std::min(nodes(side), kSmallSizes); ++size) {
      small_size_score_[side].push_back(size_score(side, size));
    }
  }
  if (link_->has_cluster_score) node_mass_ = {node_totals(ties_[kRows]), node_totals(ties_[kCols])};
}

void Problem::set_ties(Ties rows) {
  ties_[kRows] = std::move(rows);
  ties_[kCols] = transposed(ties_[kRows], nodes(kCols));
}

void Problem::put_in(std::shared_ptr<const Estimates> estimates) {
  estimates_ = std::move(estimates);
  const Parameters& fitted = estimates_->fitted;
  with_effects_ = std::make_shared<EffectLink>(*observations_, *effect_model_, fitted, false);
  link_ = with_effects_.get();
  set_ties(EffectLink::ties_of(*observations_, fitted));
  ties_[kCols].effect = fitted.effects[kCols];
}

bool Problem::follows_labels() const {
  return with_effects_ && coblock::follows_labels(*observations_, *effect_model_);
}

Problem Problem::at(std::shared_ptr<const Estimates> estimates) const {
  Problem other = *this;
  if (estimates != estimates_) other.put_in(std::move(estimates));
  return other;
}

Problem Problem::at_labels(const Partition& partition, Workers& workers) const {
  if (!follows_labels()) return *this;
  const Parameters& first = estimates_->one_block;
  return at(std::make_shared<Estimates>(
      Estimates{first, estimate_for(partition, first, *observations_, *effect_model_, workers)}));
}

Ties Problem::ties_of_new(const Data& added, int side, Workers& workers) const {
  if (conjugate_) return encoded(added.rows);
  const Observations cells(added, *effect_model_);
  // Without covariates the fitted nodes' effects are those of one block, and so are the new ones'.
  const Parameters& basis = cells.covariates.empty() ? estimates_->one_block : estimates_->fitted;
  Parameters parameters = estimates_->fitted;
  parameters.effects = {effects_of_new(cells, side, basis, *effect_model_, workers),
                        basis.effects[1 - side]};
  return EffectLink::ties_of(cells, parameters);
}

Ties Problem::encoded(const Ties& raw) const {
  const auto encode = [&](std::size_t tie) {
    const double value = raw.value_at(tie);
    return std::isnan(value) ? value : link_->encode(value);
  };
  const auto changes = [&](double value) {
    return !std::isnan(value) && link_->encode(value) != value;
  };
  if (raw.value.empty() ? !changes(1) : std::none_of(raw.value.begin(), raw.value.end(), changes)) {
    return raw;
  }
  std::vector<double> value(raw.index.size());
  for (std::size_t tie = 0; tie < value.size(); ++tie) value[tie] = encode(tie);
  return {raw.start, raw.index, std::move(value)};
}

double Problem::count_score(int side, int clusters) const {
  return -math::log_rise(concentration_[side] * clusters, nodes(side));
}

double Problem::size_score(int side, double size) const {
  const std::vector<double>& small = small_size_score_[side];
  if (size < length(small)) return small[static_cast<int>(size)];
  return math::log_rise(concentration_[side], size);
}

double Problem::side_score(const Partition& partition, int side) const {
  const std::vector<int> size = partition.sizes(side);
  std::vector<double> mass(size.size());
  for (int node = 0; node < length(node_mass_[side]); ++node) {
    mass[partition.labels[side][node]] += node_mass_[side][node];
  }
  math::Sum sum;
  sum.add(count_score(side, length(size)));
  for (int k = 0; k < length(size); ++k) {
    sum.add(size_score(side, size[k]));
    sum.add(link_->cluster_score(size[k], mass[k]));
  }
  return sum.value();
}

void Problem::for_each_strip(const EffectLink* with_effects, const Partition& partition,
                             Workers& workers, const StripVisit& visit) const {
  constexpr std::size_t kTiesWorthThreads = 20'000;
  const std::vector<double> unit = group_units(*this, partition, kRows);
  const auto members = members_of(partition.labels[kRows], partition.count[kRows]);
  const std::size_t groups = unit.size(),
                    planes = with_effects ? with_effects->planes : link_->planes;
  std::optional<CurveTally> curves;
  if (with_effects) {
    curves.emplace(*with_effects, kRows, ties_[kRows], partition.labels[kCols],
                   partition.count[kCols]);
  }
  const int tasks = ties_[kRows].index.size() > kTiesWorthThreads ? 16 : 1;
  workers.for_ranges(length(members), length(members) / tasks + 1, [&](int first, int end) {
    TallySheet sheet(groups, planes);
    std::vector<int> group(groups + 1);
    std::vector<double> entries(groups * planes), strip(groups * planes);
    for (int k = first; k < end; ++k) {
      std::fill(strip.begin(), strip.end(), 0);
      for (std::size_t g = 0; g < groups; ++g) strip[g] = length(members[k]) * unit[g];
      if (curves) curves->add(members[k].data(), length(members[k]), 1, strip.data());
      for (int i = 0; !curves && i < length(members[k]); ++i) {
        const int node = members[k][i];
        if (node % 256 == 0) workers.checkpoint();
        const int touched = conjugate_->tally(ties_[kRows], node, partition.labels[kCols].data(),
                                              sheet, group.data(), entries.data());
        add_to_strip({touched, group.data(), entries.data()}, planes, 1, strip.data(), groups);
      }
      visit(k, strip.data());
    }
  });
}

double Problem::icl(const Partition& partition, Workers& workers) const {
  std::optional<EffectLink> exact;
  if (with_effects_) exact.emplace(*observations_, *effect_model_, estimates_->fitted, true);
  const Link& link = exact ? *exact : *link_;
  std::vector<double> cluster_total(partition.count[kRows]);
  for_each_strip(exact ? &*exact : nullptr, partition, workers, [&](int k, const double* strip) {
    std::vector<double> scores(padded(partition.count[kCols]));
    link.block_scores(strip, length(scores), scores.data());
    math::Sum sum;
    for (const double score : scores) sum.add(score);
    cluster_total[k] = sum.value();
  });
  math::Sum sum;
  for (const double total : cluster_total) sum.add(total);
  sum.add(link_->constant);
  for (const int side : {kRows, kCols}) sum.add(side_score(partition, side));
  return sum.value();
}

std::vector<double> group_units(const Problem& problem, const Partition& partition, int side) {
  std::vector<double> unit(padded(partition.count[1 - side]));
  if (problem.data().background_missing) return unit;
  for (const int label : partition.labels[1 - side]) unit[label] += 1;
  return unit;
}

}  // namespace coblock
