// The arguments that say what to fit and how, checked and with their defaults.
#pragma once
#include "api/field.hpp"
#include "data/dataset.hpp"
#include "data/wording.hpp"
#include "search/search.hpp"

namespace coblock {

// From the `prior`, `alpha` and `beta` of a command's arguments or of a fit record. Where there are
// parts, a number in `prior` is for all of them, and a set of numbers for the part of that name.
Parts read_parts(const Dataset& dataset, const Field& record, Workers& workers,
                 const PartEstimates& known = {});

// Throws InputError unless there is one matrix. `method` names what needs that.
void require_one_matrix(const Parts& parts, const std::string& method);

Language read_language(const Field& name);

std::uint64_t read_seed(const Field& seed);

// (K, G), or one number for both sides. A free side is 0.
std::array<int, 2> read_cluster_counts(const Field& counts);

// A record's `row_labels` and `col_labels`, which are any integers. Messages put `owner` before
// those names.
std::array<Labels, 2> read_labels(const Field& record, std::array<int, 2> shape,
                                  const std::string& owner);

// Their canonical form.
JointPartition read_partition(const Field& record, const Dataset& dataset,
                              const std::string& owner);

// Throws InputError above the limit on clusters. `source` says where the number comes from.
void check_cluster_limit(int clusters, int side, const std::string& source);

// The options of `fit`; those that `arguments` lacks take their default.
SearchOptions read_search_options(const Field& arguments, const Dataset& dataset,
                                  const Parts& parts);

// The `options` of a fit record.
Value options_record(const SearchOptions& options);

}  // namespace coblock
