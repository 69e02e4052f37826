// One matrix, its link model and priors together: all that the ICL of a partition depends on.
#pragma once
#include "core/workers.hpp"
#include "data/normal_scores.hpp"
#include "data/partition.hpp"
#include "dispatch/registry.hpp"
#include "effects/effect_link.hpp"
#include "model/label_prior.hpp"

namespace coblock {

class Problem {
 public:
  // `data` is valid for its model. A model with effects takes the `known` estimates, or else those
  // of one block. Throws InputError for a bad hyperparameter, covariate or estimate.
  Problem(const Data& data, const Prior& prior, double alpha, double beta, Workers& workers,
          std::shared_ptr<const Estimates> known = nullptr);

  // Under the ranks model these are the scores, and else scores() is null.
  const Data& data() const { return data_; }
  const NormalScores* scores() const { return scores_.get(); }

  const Prior& prior() const { return prior_; }  // with the defaults filled in
  int nodes(int side) const { return data_.shape[side]; }
  const LabelPrior& label_prior(int side) const { return label_priors_[side]; }

  // The link is one of the two kinds, and the other is null.
  const Link& link() const { return *link_; }
  const ConjugateLink* conjugate() const { return conjugate_.get(); }
  const EffectLink* with_effects() const { return with_effects_.get(); }

  // Null without effects.
  const std::shared_ptr<const Estimates>& estimates() const { return estimates_; }
  const Observations* observations() const { return observations_.get(); }

  // Whether at_labels() changes anything.
  bool follows_labels() const;

  // With the estimates that belong to these labels, or with given ones.
  Problem at_labels(const Partition& partition, Workers& workers) const;
  Problem at(std::shared_ptr<const Estimates> estimates) const;

  // The stored cells of each node of a side, encoded for the link model.
  const Ties& ties(int side) const { return ties_[side]; }

  // The same for new nodes of a side, which are the rows of `added`.
  Ties ties_of_new(const Data& added, int side, Workers& workers) const;

  // A change of the ICL below this may be rounding error.
  double tolerance() const { return 1e-9 + 4e-15 * link_->magnitude; }

  // Exact, with every constant, at this problem's estimates. Its last bits depend on how the
  // clusters are numbered: what users see comes from the canonical numbering.
  double icl(const Partition& partition, Workers& workers) const;

  // Calls visit(row cluster, its blocks) from several threads, so that the memory does not grow
  // with the number of blocks. They come as [plane][padded group], observed cells in plane 0.
  using StripVisit = std::function<void(int, const double*)>;
  void for_each_strip(const Partition& partition, Workers& workers, const StripVisit& visit) const {
    for_each_strip(with_effects(), partition, workers, visit);
  }

  // The terms of the ICL that belong to one side alone, and to no block.
  double side_score(const Partition& partition, int side) const;

 private:
  void put_in(std::shared_ptr<const Estimates> estimates);
  void set_ties(Ties rows);
  Ties encoded(const Ties& raw) const;
  void for_each_strip(const EffectLink* with_effects, const Partition& partition, Workers& workers,
                      const StripVisit& visit) const;

  Data data_;
  Prior prior_;
  std::vector<LabelPrior> label_priors_;
  std::shared_ptr<const NormalScores> scores_;
  const Link* link_ = nullptr;
  std::shared_ptr<const ConjugateLink> conjugate_;
  std::shared_ptr<const EffectLink> with_effects_;
  std::shared_ptr<const Observations> observations_;
  std::shared_ptr<const EffectModel> effect_model_;
  std::shared_ptr<const Estimates> estimates_;
  std::array<Ties, 2> ties_;
  std::array<std::vector<double>, 2> node_mass_;  // only where the model has cluster scores
};

// The units (see kernel/layout.hpp) of the groups that the opposite nodes are in, padded.
std::vector<double> group_units(const Problem& problem, const Labels& group_of, int groups);

}  // namespace coblock
