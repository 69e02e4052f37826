// Runs and fits as records.
#pragma once
#include "api/commands.hpp"
#include "data/dataset.hpp"
#include "search/search.hpp"

namespace coblock {

// The fields of a fit record that one run decides: labels, `n_clusters`, `icl`, `trace` and
// the estimates.
Value run_record(const Dataset& dataset, const Run& run);

// Replaces those fields of a fit record.
Value& put_run(Value& fit, const Dataset& dataset, const Run& run);

// Throws InputError if the record is damaged or its labels are not canonical.
Run read_run(const Field& record, const Dataset& dataset);

// `options` comes from options_record.
Value fit_record(const Dataset& dataset, const Parts& parts, const Run& best,
                 std::vector<double> run_icls, std::uint64_t seed, Value options);

// Of a fit record: its numbers of clusters, and those that its search ended with. They differ in a
// cut.
std::array<int, 2> cluster_counts(const Field& fit);
std::array<int, 2> searched_counts(const Field& fit);

// The `data` and `fit` of a command that reads a fit. Throws InputError if they are damaged.
struct Fitted {
  explicit Fitted(const Request& request);

  int size() const { return parts.size(); }
  Partition own(int part) const { return parts.own(run.partition, part); }

  const Dataset dataset;
  const Run run;
  const Parts parts;
};

}  // namespace coblock
