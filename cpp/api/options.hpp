// The arguments that say what to fit and how, checked and with their defaults.
#pragma once
#include "api/field.hpp"
#include "search/search.hpp"

namespace coblock {

// From the `prior`, `alpha` and `beta` of a command's arguments or of a fit record.
Problem read_problem(const Data& data, const Field& record, Workers& workers,
                     std::shared_ptr<const Estimates> known = nullptr);

std::uint64_t read_seed(const Field& seed);

// (K, G), or one number for both sides. A free side is 0.
std::array<int, 2> read_cluster_counts(const Field& counts);

// The canonical form of a record's `row_labels` and `col_labels`, which are any integers. Messages
// put `owner` before those names.
Partition read_partition(const Field& record, std::array<int, 2> shape, const std::string& owner);

// Throws InputError above the limit on clusters. `source` says where the number comes from.
void check_cluster_limit(int clusters, int side, const std::string& source);

// The options of `fit`; those that `arguments` lacks take their default.
SearchOptions read_search_options(const Field& arguments, const Problem& problem);

// The `options` of a fit record.
Value options_record(const SearchOptions& options);

}  // namespace coblock
