#include "model/problem.hpp"

#include "core/math.hpp"
#include "effects/curve_tally.hpp"
#include "effects/estimate.hpp"

namespace coblock {
namespace {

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
    : data_(data) {
  check_shape("alpha", alpha);
  check_shape("beta", beta);
  label_priors_ = {{alpha, nodes(kRows)}, {beta, nodes(kCols)}};
  const Family* family = find_family(data.model);
  if (!family) throw InputError("there is no model '" + data.model + "'");
  if (family->by_rank) {
    const Ties columns = transposed(data.rows, nodes(kCols));
    scores_ = std::make_shared<NormalScores>(columns, workers);
    data_.rows = transposed(scores_->of(columns, workers), nodes(kRows));
  }
  PriorReader reader(prior);
  if (family->make) link_ = (conjugate_ = family->make(data_, reader)).get();
  if (family->make_effects) effect_model_ = family->make_effects(data, reader);
  prior_ = reader.resolved(data.model);
  if (conjugate_) {
    set_ties(encoded(data_.rows));
  } else {
    observations_ = std::make_shared<Observations>(data, *effect_model_);
    if (!known) {
      const Parameters first = estimate_one_block(*observations_, *effect_model_, workers);
      known = std::make_shared<Estimates>(Estimates{first, first});
    }
    effect_model_->copy()->set_shape(known->one_block.shape);  // which checks it
    put_in(std::move(known));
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
  if (added.shape[kRows] == 0) return added.rows;
  if (scores_ && side == kCols) return NormalScores(added.rows, workers).of(added.rows, workers);
  if (scores_) {
    const Ties columns = transposed(added.rows, nodes(kCols));
    return transposed(scores_->of(columns, workers), added.shape[kRows]);
  }
  if (conjugate_) {
    const Ties ties = encoded(added.rows);
    for (const double value : ties.value) {
      if (std::abs(value) > 1e100) throw InputError("a new cell is too far from the fitted data");
    }
    return ties;
  }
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

double Problem::side_score(const Partition& partition, int side) const {
  const std::vector<int> size = partition.sizes(side);
  std::vector<double> mass(size.size());
  for (int node = 0; node < length(node_mass_[side]); ++node) {
    mass[partition.labels[side][node]] += node_mass_[side][node];
  }
  math::Sum sum;
  sum.add(label_priors_[side].count_score(length(size)));
  for (int k = 0; k < length(size); ++k) {
    sum.add(label_priors_[side].size_score(size[k]));
    sum.add(link_->cluster_score(size[k], mass[k]));
  }
  return sum.value();
}

void Problem::for_each_strip(const EffectLink* with_effects, const Partition& partition,
                             Workers& workers, const StripVisit& visit) const {
  constexpr std::size_t kTiesWorthThreads = 20'000;
  const std::vector<double> unit =
      group_units(*this, partition.labels[kCols], partition.count[kCols]);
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

std::vector<double> group_units(const Problem& problem, const Labels& group_of, int groups) {
  std::vector<double> unit(padded(groups));
  if (problem.data().background_missing) return unit;
  for (const int label : group_of) unit[label] += 1;
  return unit;
}

}  // namespace coblock
