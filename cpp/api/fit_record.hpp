// Runs and fits as records.
#pragma once
#include "api/field.hpp"
#include "search/search.hpp"

namespace coblock {

// The fields of a fit record that one run decides: labels, `n_clusters`, `icl` and `trace`.
Value run_record(const Run& run);

// Throws InputError if the record is damaged or its labels are not canonical.
Run read_run(const Field& record, std::array<int, 2> shape);

// `options` comes from options_record.
Value fit_record(const Problem& problem, const Run& best, std::vector<double> run_icls,
                 std::uint64_t seed, Value options);

}  // namespace coblock
