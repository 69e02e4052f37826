// The largest input that the engine takes. docs/limits.md gives the reasons.
#pragma once
#include "core/base.hpp"

namespace coblock {

constexpr int kMostNodes = 100'000'000;  // on each side
constexpr int kMostStoredCells = 2'000'000'000;
constexpr int kMostCategories = 256;
constexpr int kMostLevels = 32;  // of the ordinal model, whose cost grows with their square
constexpr int kMostParts = 10'000;
constexpr int kMostCovariates = 50;
constexpr int kMostClusters = 20'000;  // on each side; merging holds a gain for every pair
constexpr int kMostPixels = 10'000;    // on each side
constexpr int kMostRuns = 1'000'000;
constexpr int kMostThreads = 256;
constexpr double kMostEffort = 1e6;
constexpr double kMostTotalCount = 1e15;  // so that every sum of counts is exact
constexpr double kLargestReal = 1e150;    // so that no square overflows
constexpr double kLargestCovariate = 1e50;
constexpr double kLargestSeed = 0x1p53 - 1;
constexpr double kMostResultNumbers = 1e9;  // in one table or array of results
constexpr double kMostMarkers = 1e7;

}  // namespace coblock
