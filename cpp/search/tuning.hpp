// The numbers that steer the default search. Changing one changes the result for a seed.
#pragma once
#include "core/base.hpp"

namespace coblock::tuning {

// ---- Growing the clusters (auto_search.cpp)

// The first spectral split aims at the square root of the nodes, within these. Raising them finds
// small clusters sooner, and makes the first sweeps dearer.
constexpr int kLeastFirstAim = 8, kMostFirstAim = 32;

// Later splits aim at count + count / kAimDivisor + kAimExtra. Raising the divisor grows slower.
constexpr int kAimDivisor = 3, kAimExtra = 2;

// A side that keeps this share of its aim doubles next time. Raising it doubles less often.
constexpr double kMostlyKept = 0.8;

// Growing goes on while a side's count rises by this factor. Raising it stops sooner.
constexpr double kClearGrowth = 1.15;

// Of the sweeps before the splits, after them, and before the merges. Raising them keeps weak
// clusters alive for longer, and blurs the strong ones.
constexpr double kSortingHeat = 1, kCoolingHeat = 0.8, kMergingHeat = 0.4;

// Coarsening first forces one row merge for so many clusters. Raising it takes smaller steps.
constexpr int kClustersPerForcedMerge = 32;

// Thinning out forces one merge for so many clusters of each side. Raising it takes smaller steps.
constexpr int kThinningDivisor = 3;

// ---- Attempts to leave a local optimum (auto_search.cpp, anneal.cpp)

// How many of the best partitions attempts start from. Raising it explores more and refines less.
constexpr int kParents = 3;

// The Schedule of a first attempt, which may be the only one; anneal.hpp says what each does.
constexpr double kFirstHeat = 1.2, kFirstSplitShare = 0.3, kFirstMergeShare = 0.25;

// Many clusters are small, and gain more from heat and splits.
constexpr double kHeatOfMany = 1.5, kSplitShareOfMany = 0.6;

// Other attempts draw their heat from this up to one more. Raising it moves nodes further.
constexpr double kLeastHeat = 0.5;

// The share of attempts that force no merge; the others force up to one less this of the clusters.
// Raising it forces fewer.
constexpr double kShareWithoutMerges = 0.7;

// The share of attempts that begin with a spectral split. Raising it finds more clusters that gain
// only when both sides split, at the cost of an embedding each. Each sees only some of the parts.
constexpr double kShareSpectral = 0.2, kShareSpectralOfParts = 0.5;

// A forced merge may lose this much ICL, and this much more for each node of an average cluster:
// about what the next sweeps win back. Raising them lets merges destroy real clusters.
constexpr double kRecoverableLoss = 50, kRecoverableLossPerNode = 0.25;

// Greedy sweeps that end an attempt. Raising it compares attempts nearer their optima.
constexpr int kLastSweeps = 4;

// An attempt ends early if a hot sweep moves fewer than this share of each side's nodes, less the
// margin, and no split lasts. Raising the share ends more attempts early.
constexpr double kFrozenShare = 0.01, kFrozenMargin = 10;

// ---- The walk (auto_search.cpp, kick.cpp)

// Counts get a walk if a cell is this large, and this share of the totals of its row and of its
// column. Raising either gives fewer matrices one.
constexpr double kLargeCell = 10, kBindingShare = 0.1;

// A kick displaces the row and the column of up to so many cells. Raising it kicks further.
constexpr int kMostKickedCells = 4;

// This share of kicks is followed by a sweep at that heat, and the others by a greedy one. Raising
// either changes more around the kicked nodes.
constexpr double kShareOfHotKicks = 0.3, kKickHeat = 2;

// Greedy sweeps that end a kick. Raising it compares kicks nearer their optima.
constexpr int kSweepsAfterKick = 3;

// The mean loss of ICL that a walker accepts at first. Raising it strays further from the best.
constexpr double kBearableLoss = 15;

// By the end, this share of steps calls the worst walker back to the best partition. Raising it
// refines more and explores less.
constexpr double kShareCalledBack = 0.1;

// ---- Searching and estimating in turn (search.cpp)

// The clusters grow again, at most kMostGrowingEstimates times, while a new estimate gains this
// share of what all before it did. Raising the share goes on to the attempts sooner.
constexpr double kClearEstimateGain = 0.05;
constexpr int kMostGrowingEstimates = 4;

// A run ends after so many searches even if labels and estimates still change each other.
constexpr int kMostEstimates = 30;

// ---- The budget (budget.cpp). Costs are in about nanoseconds.

// An attempt has one stage for so many clusters of both sides. It has at least kLeastStages, and
// more than kStagesAtAnyCost only within that cost. More stages cool more slowly, which suits many
// clusters, and leave fewer attempts.
constexpr double kClustersPerStage = 25, kLeastStages = 5, kStagesAtAnyCost = 12,
                 kMostStagesCost = 2.5e9;

// At effort 1 there are (clusters of both sides)^2 / kSquaredClustersPerAttempt attempts, since the
// local optima multiply with the clusters. Raising it gives fewer.
constexpr double kSquaredClustersPerAttempt = 6;

// Their total cost is held within these. Raising the first gives tiny matrices more attempts, and
// raising the second, middling ones.
constexpr double kLeastCost = 2e7, kMostCost = 5e8;

// Attempts cheaper than this run kAtOnce side by side. Raising either keeps more threads busy, and
// lets fewer attempts build on each other.
constexpr double kCheapCost = kMostCost / 8;
constexpr int kAtOnce = 4;

// A walk has at least kFirstKicks. They grow by a factor of e with so many clusters, up to
// that cost. One that cannot afford kLeastKicks is left out.
constexpr double kFirstKicks = 60, kClustersPerKickGrowth = 3.2, kMostWalkCost = 1.2e9,
                 kLeastKicks = 32;

// Beside a walk, this share of the attempts is left.
constexpr double kShareBesideWalk = 0.4;

// What the steps cost. Raising any gives fewer attempts.
constexpr double kRoundsPerStage = 5, kRoundsPerKick = 5;  // a round sweeps both sides
constexpr double kCostOfRound = 15000, kCostOfTie = 8, kCostOfNode = 80;
constexpr double kCostToLeave = 4;   // for each plane of each block of a node's own cluster
constexpr double kCostToJoin = 0.4;  // for each plane of each block that a node is tried in

// With a screen: for each node, each of its entries, each such entry and cluster, and each plane
// of each block.
constexpr double kCostOfListedNode = 400, kCostOfListedEntry = 12, kCostToScreen = 0.03,
                 kCostOfListedBlock = 30;

// With effects, a round works out each node's planes several times and integrates every block.
constexpr double kCostOfCurveTie = 30, kCostOfCurve = 250, kCostOfIntegral = 40,
                 kIntegralsPerNode = 8;

// ---- Sweeps (sweep.cpp, climber.cpp)

// Above temperature 0, moves to and from a cluster this large are not checked against each other.
// Raising it checks more of them.
constexpr int kLargeCluster = 24;

// A node whose best move loses this many temperatures stays. Raising it draws for more nodes.
constexpr double kNever = 8;

// A node is passed over while its lead is above this, plus this for each degree of temperature.
// Raising them visits more nodes.
constexpr double kClearLead = 3, kClearLeadPerDegree = 5;

// Once a greedy round moves less than this share of the nodes, a smaller lead is clear.
constexpr double kQuietShare = 0.005, kQuietLead = 0.5;

// Mixture::Scratch's, while searching and while settling.
constexpr double kRoughMargin = 1, kSettlingMargin = 4;

// With fewer nodes than this a sweep visits them in turn, and else in kBatches parallel batches.
// Raising either gives fresher gains and less work for the other threads.
constexpr int kFewNodes = 600, kBatches = 16;

// Settling makes so many sweeps between its complete ones. Raising it tries merges less often.
constexpr int kSweepsBetweenChecks = 30;

// Splits may pass a limit on clusters by limit / kRoomDivisor + kRoomExtra. More room lets more
// good splits displace poor ones, and makes the sweeps dearer.
constexpr int kRoomDivisor = 4, kRoomExtra = 2;

// ---- Screens (climber.cpp, sweep.cpp, merge.cpp, split.cpp)

// Sweeps and merges try only the clusters that a screen lets through if an axis has many, or has
// several and many nodes. Raising these keeps the table for more problems.
constexpr int kManyClusters = 64, kSeveralClusters = 12, kManyNodes = 50'000;

constexpr bool is_worth_screening(int clusters, int nodes) {
  return clusters >= kManyClusters || (clusters >= kSeveralClusters && nodes >= kManyNodes);
}

// How many get through, for a node and for a merge. Raising them overlooks fewer gains.
constexpr int kRivals = 6, kPartners = 6;

// A rival this far below a node's best is dropped until the next screen. Raising it drops fewer.
constexpr double kFarRival = 10;

// From so many blocks in a cluster on, splits keep no table. Below it the table is quicker.
constexpr int kManyBlocks = 64;

// The sample of a large cluster that a split tries first, and how many of those must leave for a
// losing split to go on. Raising the sample finds smaller subgroups.
constexpr int kSplitSample = 1000, kFewLeavers = 20;

// ---- Spectral splits and starts (spectral.cpp, start.cpp)

// Raising these makes the singular vectors and their k-means more exact, in proportion dearer.
constexpr int kSubspaceIterations = 10, kMeansIterations = 6, kSamplePerCentre = 100;

// Without a cap, a start has the square root of the nodes as clusters, within these. The paper's
// search cannot end with more.
constexpr int kLeastStart = 20, kMostStart = 50;

}  // namespace coblock::tuning
