// A link model, as the rest of the engine sees it. lane_link.hpp builds one from each
// conjugate type in links/, and effects/effect_link.hpp from each of the others.
#pragma once
#include "data/data.hpp"
#include "kernel/layout.hpp"
#include "stats/tabulated.hpp"

namespace coblock {

struct StripScores {
  double now;
  double with_blank;  // with one more node that stores no cell, less the cluster's own term

  // The same with one fewer, from blank_scores. NaN if the blocks have too few cells to give one
  // up.
  double without_blank = kMissing;
};

// The posterior of a block's parameter, or of one category's probability.
struct Marginal {
  enum class Kind { kBeta, kGamma, kStudent, kTabulated };
  Kind kind;
  double a, b;  // Beta: the shapes. Gamma: shape and rate. Student: location and scale.
  // Tabulated: `a` is the mean.
  double degrees = 0;
  std::shared_ptr<const Tabulated> table = nullptr;

  double mean() const {
    return kind == Kind::kBeta ? a / (a + b) : kind == Kind::kGamma ? a / b : a;
  }
};

class Link {
 public:
  virtual ~Link() = default;

  int planes = 0;
  int marginals = 1;  // of each block: see posterior
  bool has_cluster_score = false;
  double constant = 0;   // the part of the ICL that no label changes
  double magnitude = 0;  // of the terms that a score adds up, which bounds its rounding error

  // An observed value in the form that the statistics add up.
  virtual double encode(double value) const = 0;

  // The log marginal likelihood of a cluster's blocks with its own term, after adding sign * other
  // to its statistics. `strip.size` and `strip.mass` are those of the result.
  virtual double score(const std::vector<double>& unit, const Strip& strip, const double* other,
                       double sign) const = 0;

  // The scores of `count` separate blocks, a multiple of kChunk, given as [plane][block] with the
  // observed cells in plane 0. An empty block scores 0.
  virtual void block_scores(const double* stats, int count, double* scores) const = 0;

  // A cluster's own term, on either side. Only degree correction has one.
  virtual double cluster_score(double size, double mass) const = 0;

  // How much more than its block's mean a node's cells hold, in a cluster that includes it.
  virtual double activity(double node_mass, double size, double mass) const = 0;

  // For one block, given as [plane] with the observed cells in plane 0. The categorical model has
  // one marginal per category, by rank; the others have only number 0.
  virtual Marginal posterior(const double* stats, int category) const = 0;
};

// A link whose statistics are zero where a node stores no cell, so that gains can skip those
// groups.
class ConjugateLink : public Link {
 public:
  int cached_planes = 0;  // per block, what speeds up tie_gains
  bool has_slopes = false, sums_counts = false;

  // Sums one node's encoded ties by group and returns how many groups they touch. `group` has room
  // for one more than that.
  virtual int tally(const Ties& ties, int node, const int* group_of, TallySheet& sheet, int* group,
                    double* stats) const = 0;

  // Scores a cluster and writes its cached planes to `cache`, as [plane][group].
  virtual StripScores refresh(const std::vector<double>& unit, const Strip& strip,
                              double* cache) const = 0;

  // For each cluster in the chunks that start at `chunks`, sets gains to base + offset + what the
  // node would add to the score beyond a blank node. `scratch` has room for the node's entries.
  virtual void tie_gains(const std::vector<double>& unit, const BlockTable& table,
                         const Profile& node, const std::vector<int>& chunks, const double* base,
                         double offset, int* scratch, double* gains) const = 0;

  // These two do the same with no table, for a few clusters. A cluster that holds the node gets
  // what the node's leaving changes beyond a blank node's. Each of `gains` is added to.
  virtual StripScores blank_scores(const std::vector<double>& unit, const Strip& strip) const = 0;
  virtual void listed_gains(const std::vector<double>& unit, const Shortlist& list,
                            const Profile& node, double* gains) const = 0;

  // If it has_slopes: about what a node gains in this cluster, beyond a blank one, for each unit of
  // each of its statistics, without the cluster's own term. They are written as [plane][group].
  virtual void slopes(const std::vector<double>& unit, const Strip& strip,
                      double* slopes) const = 0;

  // If it sums_counts: exactly what a node gains in each block from so large a sum there.
  virtual void sum_gains(const std::vector<double>& unit, const Strip& strip, double sum,
                         double* gains) const = 0;
};

}  // namespace coblock
