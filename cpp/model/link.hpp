// A link model, as the rest of the engine sees it. kernel/lane_link.hpp builds one from each type
// in links/.
//
// From one side, the clusters of the opposite side are its "groups". The statistics of a block, or
// of one node's cells in a group, are `planes` numbers that add up when blocks are joined. Plane 0
// counts observed cells beyond the background's: a block of `size` nodes has
// size * unit + plane 0 observed cells, where a group's unit is its size, or 0 on a background of
// missing cells. So a node's statistics are all zero in the groups where it stores no cell.
#pragma once
#include "data/data.hpp"
#include "model/prior.hpp"

namespace coblock {

// Arrays that vector lanes run over are padded with zeros to a multiple of this.
constexpr int kChunk = 8;
constexpr int padded(int count) { return (count + kChunk - 1) / kChunk * kChunk; }

// One node's statistics in the groups that it touches.
struct Profile {
  int length = 0;
  const int* group = nullptr;
  const double* stats = nullptr;  // [entry][plane]
  double mass = 0;                // the sum of plane 1, where the model has cluster scores
};

// Adds sign * node to statistics held as [plane][group].
inline void add_to_strip(const Profile& node, std::size_t planes, double sign, double* strip,
                         std::size_t groups) {
  const int entries = node.length;
  const int* const group = node.group;
  const double* stats = node.stats;
  if (planes == 2) {  // Most models have two, and a known number makes this twice as fast.
    for (int e = 0; e < entries; ++e, stats += 2) {
      strip[group[e]] += sign * stats[0];
      strip[groups + group[e]] += sign * stats[1];
    }
    return;
  }
  for (int e = 0; e < entries; ++e) {
    for (std::size_t p = 0; p < planes; ++p) strip[p * groups + group[e]] += sign * *stats++;
  }
}

// Where Link::tally adds up a node's ties. It is all zero between calls.
struct TallySheet {
  TallySheet(std::size_t groups, std::size_t planes) : ties(groups), stats(groups * planes) {}
  std::vector<int> ties;
  std::vector<double> stats;  // [group][plane]
};

// One cluster's blocks; lanes run across the groups.
struct Strip {
  const double* stats;  // [plane][group]
  double size;
  double mass;
};

// The blocks of all clusters; lanes run across the clusters.
struct BlockTable {
  const double* cells;  // [chunk][group][planes, then cached planes][cluster in the chunk]
  const double* size;
  const double* mass;
  int count;  // lanes from here on need no answer
};

struct StripScores {
  double now;
  double with_blank;  // with one more node that stores no cell, less the cluster's own term
};

// The posterior of a block's mean, or of one category's probability.
struct Marginal {
  enum class Kind { kBeta, kGamma, kStudent };
  Kind kind;
  double a, b;  // Beta: the shapes. Gamma: shape and rate. Student: location and scale.
  double degrees = 0;

  double mean() const {
    return kind == Kind::kBeta ? a / (a + b) : kind == Kind::kGamma ? a / b : a;
  }
};

class Link {
 public:
  virtual ~Link() = default;

  int planes = 0;
  int cached_planes = 0;  // per block, what speeds up tie_gains
  bool has_cluster_score = false;
  double constant = 0;   // the part of the ICL that no label changes
  double magnitude = 0;  // of the terms that a score adds up, which bounds its rounding error

  // An observed value in the form that tally takes.
  virtual double encode(double value) const = 0;

  // Sums one node's encoded ties by group and returns how many groups they touch. `group` has room
  // for one more than that.
  virtual int tally(const Ties& ties, int node, const int* group_of, TallySheet& sheet, int* group,
                    double* stats) const = 0;

  // The log marginal likelihood of a cluster's blocks with its own term, after adding sign * other
  // to its statistics. `strip.size` and `strip.mass` are those of the result.
  virtual double score(const std::vector<double>& unit, const Strip& strip, const double* other,
                       double sign) const = 0;

  // Scores a cluster and writes its cached planes to `cache`, as [plane][group].
  virtual StripScores refresh(const std::vector<double>& unit, const Strip& strip,
                              double* cache) const = 0;

  // For each cluster in the chunks that start at `chunks`, sets gains to base + offset + what the
  // node would add to the score beyond a blank node. `scratch` has room for the node's entries.
  virtual void tie_gains(const std::vector<double>& unit, const BlockTable& table,
                         const Profile& node, const std::vector<int>& chunks, const double* base,
                         double offset, int* scratch, double* gains) const = 0;

  // The scores of `count` separate blocks, a multiple of kChunk, given as [plane][block] with the
  // observed cells in plane 0. An empty block scores 0.
  virtual void block_scores(const double* stats, int count, double* scores) const = 0;

  // A cluster's own term, on either side. Only degree correction has one.
  virtual double cluster_score(double size, double mass) const = 0;

  // How much more than its block's mean a node's cells hold, in a cluster that includes it.
  virtual double activity(double node_mass, double size, double mass) const = 0;

  // For one block, given as [plane] with the observed cells in plane 0. Categorical data has one
  // marginal per category, by rank; other data has only number 0.
  virtual Marginal posterior(const double* stats, int category) const = 0;
};

// What a model's cells hold, which decides the values that it accepts.
enum class Cell { kBinary, kCategory, kCount, kReal };

struct Family {
  const char* name;
  Cell cell;
  bool allows_missing;
  std::unique_ptr<Link> (*make)(const Data& data, PriorReader& prior);
};

// What is compiled once for each instruction set.
struct Kernel {
  const char* instruction_set;
  std::vector<Family> families;

  // Turns `count` log weights into exp((x - shift) * scale). The array is padded.
  void (*exponentiate)(double* x, int count, double shift, double scale);
};

// The widest that this processor runs, within the environment variable COBLOCK_ISA.
const Kernel& kernel();

// Null if there is none.
const Family* find_family(const std::string& name);

}  // namespace coblock
