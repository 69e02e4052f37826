#include "api/fit_record.hpp"

#include "api/data_record.hpp"
#include "api/estimates_record.hpp"
#include "api/options.hpp"
#include "api/version.hpp"

namespace coblock {
namespace {

Value trace_record(const std::vector<Step>& trace) {
  std::vector<double> icl;
  std::array<std::vector<int>, 2> count;
  for (const Step& step : trace) {
    icl.push_back(step.icl);
    for (const int side : {kRows, kCols}) count[side].push_back(step.count[side]);
  }
  return Value::record()
      .add("icl", std::move(icl))
      .add("n_row_clusters", std::move(count[kRows]))
      .add("n_col_clusters", std::move(count[kCols]));
}

std::vector<Step> read_trace(const Field& record) {
  const Array<double> icl = record["icl"].numbers();
  const Array<int> rows = record["n_row_clusters"].integers();
  const Array<int> cols = record["n_col_clusters"].integers();
  if (icl.empty() || rows.size() != icl.size() || cols.size() != icl.size()) {
    throw InputError("the columns of its trace are empty or differ in length");
  }
  std::vector<Step> trace;
  for (std::size_t i = 0; i < icl.size(); ++i) trace.push_back({icl[i], {rows[i], cols[i]}});
  return trace;
}

}  // namespace

Value run_record(const Run& run) {
  const Partition& partition = run.partition;
  Value record =
      Value::record()
          .add("row_labels", partition.labels[kRows])
          .add("col_labels", partition.labels[kCols])
          .add("n_clusters", std::vector<int>{partition.count[kRows], partition.count[kCols]})
          .add("icl", run.icl)
          .add("trace", trace_record(run.trace));
  return add_estimates(record, run.estimates.get());
}

Run read_run(const Field& record, const Data& data) {
  Run run{read_partition(record, data.shape, ""), record["icl"].number(),
          read_trace(record["trace"]), read_estimates(record, data)};
  const Array<int> count = record["n_clusters"].integers();
  for (const int side : {kRows, kCols}) {
    const Array<int> given = record[side == kRows ? "row_labels" : "col_labels"].integers();
    if (!std::equal(given.begin(), given.end(), run.partition.labels[side].begin())) {
      throw InputError("its clusters are not numbered by falling size");
    }
    if (count.size() != 2 || count[side] != run.partition.count[side]) {
      throw InputError("n_clusters does not match its labels");
    }
  }
  for (const int side : {kRows, kCols}) check_cluster_limit(count[side], side, "it has");
  if (!std::isfinite(run.icl)) record["icl"].refuse("finite");
  return run;
}

Value fit_record(const Problem& problem, const Run& best, std::vector<double> run_icls,
                 std::uint64_t seed, Value options) {
  Value prior = Value::record();
  for (const auto& [key, value] : problem.prior()) prior.add(key, value);
  return run_record(best)
      .add("version", kVersion)
      .add("prior", std::move(prior))
      .add("alpha", problem.concentration(kRows))
      .add("beta", problem.concentration(kCols))
      .add("seed", static_cast<double>(seed))
      .add("run_icls", std::move(run_icls))
      .add("options", std::move(options));
}

Fitted::Fitted(const Request& request)
    : Fitted(read_data(request["data"], request.workers), request) {}

Fitted::Fitted(const Data& data, const Request& request)
    : run(read_run(request["fit"], data)),
      problem(read_problem(data, request["fit"], request.workers, run.estimates)) {}

}  // namespace coblock
