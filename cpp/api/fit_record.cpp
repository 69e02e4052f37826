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

Value prior_record(const Problem& problem) {
  Value prior = Value::record();
  for (const auto& [key, value] : problem.prior()) prior.add(key, value);
  return prior;
}

PartEstimates read_part_estimates(const Field& record, const Dataset& dataset) {
  const std::vector<Field> parts =
      dataset.is_plain() ? std::vector{record} : record["parts"].items();
  if (parts.size() != dataset.parts.size()) throw InputError("its parts are not those of its data");
  PartEstimates estimates;
  for (int p = 0; p < length(parts); ++p) {
    estimates.push_back(read_estimates(parts[p], dataset.parts[p].data));
  }
  return estimates;
}

}  // namespace

Value run_record(const Dataset& dataset, const Run& run) {
  const JointPartition& partition = run.partition;
  const auto [rows, cols] = partition.count();
  Value record = Value::record()
                     .add("row_labels", partition.labels[kRows])
                     .add("col_labels", dataset.col_labels(partition))
                     .add("n_clusters", std::vector<int>{rows, cols})
                     .add("icl", run.icl)
                     .add("trace", trace_record(run.trace));
  if (dataset.is_plain()) return add_estimates(record, run.estimates[0].get());
  std::vector<Value> parts;
  for (int p = 0; p < length(dataset.parts); ++p) {
    Value part = Value::record().add("n_col_clusters", partition.counts[axis_of_part(p)]);
    parts.push_back(add_estimates(part, run.estimates[p].get()));
  }
  return record.add("parts", std::move(parts));
}

Value& put_run(Value& fit, const Dataset& dataset, const Run& run) {
  const Value fields = run_record(dataset, run);
  for (int i = 0; i < length(fields.items); ++i) fit.set(fields.texts[i], fields.items[i]);
  return fit;
}

Run read_run(const Field& record, const Dataset& dataset) {
  Run run{read_partition(record, dataset, ""), record["icl"].number(), read_trace(record["trace"]),
          read_part_estimates(record, dataset)};
  const Array<int> count = record["n_clusters"].integers();
  const Labels col_labels = dataset.col_labels(run.partition);
  for (const int side : {kRows, kCols}) {
    const Array<int> given = record[side == kRows ? "row_labels" : "col_labels"].integers();
    const Labels& labels = side == kRows ? run.partition.labels[kRows] : col_labels;
    if (!std::equal(given.begin(), given.end(), labels.begin())) {
      throw InputError("its clusters are not numbered by falling size");
    }
    if (count.size() != 2 || count[side] != run.partition.count()[side]) {
      throw InputError("n_clusters does not match its labels");
    }
  }
  for (int p = 0; !dataset.is_plain() && p < length(dataset.parts); ++p) {
    const int clusters = run.partition.counts[axis_of_part(p)];
    Field(record["parts"].value().items[p], "parts")["n_col_clusters"].integer(clusters, clusters);
  }
  for (const int side : {kRows, kCols}) check_cluster_limit(count[side], side, "it has");
  if (!std::isfinite(run.icl)) record["icl"].refuse("finite");
  return run;
}

Value fit_record(const Dataset& dataset, const Parts& parts, const Run& best,
                 std::vector<double> run_icls, std::uint64_t seed, Value options) {
  Value prior = dataset.is_plain() ? prior_record(parts[0]) : Value::record();
  for (int p = 0; !dataset.is_plain() && p < parts.size(); ++p) {
    prior.add(dataset.parts[p].name, prior_record(parts[p]));
  }
  return run_record(dataset, best)
      .add("version", kVersion)
      .add("prior", std::move(prior))
      .add("alpha", parts.label_prior(kRows).concentration())
      .add("beta", parts.label_prior(kCols).concentration())
      .add("seed", static_cast<double>(seed))
      .add("run_icls", std::move(run_icls))
      .add("options", std::move(options));
}

std::array<int, 2> cluster_counts(const Field& fit) {
  const Array<int> counts = fit["n_clusters"].integers();
  if (counts.size() != 2) fit["n_clusters"].refuse("two whole numbers");
  return {counts[kRows], counts[kCols]};
}

std::array<int, 2> searched_counts(const Field& fit) {
  return read_trace(fit["trace"]).back().count;
}

Fitted::Fitted(const Request& request)
    : dataset(read_fitted_dataset(request["data"], request.workers)),
      run(read_run(request["fit"], dataset)),
      parts(read_parts(dataset, request["fit"], request.workers, run.estimates)) {}

}  // namespace coblock
