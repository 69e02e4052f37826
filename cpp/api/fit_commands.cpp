#include "api/commands.hpp"
#include "api/data_record.hpp"
#include "api/explored_record.hpp"
#include "api/fit_record.hpp"
#include "api/options.hpp"
#include "stats/nmi.hpp"

#include <mutex>

namespace coblock {
namespace {

constexpr double kShareOfFineSearch = 0.7;  // of the progress

struct Job {
  explicit Job(const Request& request)
      : dataset(read_fitted_dataset(request["data"], request.workers)),
        parts(read_parts(dataset, request.arguments, request.workers)),
        options(read_search_options(request.arguments, dataset, parts)) {}

  bool is_coarse() const { return options.method == SearchOptions::Method::kCoarse; }

  // The runs of the coarse search are those for its fine clusters.
  Run run(int number, Workers& workers) const {
    SearchOptions own = is_coarse() ? fine_options(parts, options) : options;
    if (is_coarse()) own.share = kShareOfFineSearch;
    return search(parts, own, number, workers);
  }

  const Dataset dataset;
  const Parts parts;
  const SearchOptions options;
};

// Keeps the first of the best runs, in whatever order they arrive.
class BestRun {
 public:
  explicit BestRun(const Job& job) : job_(job), icls_(job.options.runs) {}

  void offer(int number, Run run) {
    const std::lock_guard<std::mutex> lock(mutex_);
    icls_[number] = run.icl;
    if (number_ < 0 || run.icl > best_.icl || (run.icl == best_.icl && number < number_)) {
      best_ = std::move(run);
      number_ = number;
    }
  }

  Value record(const Request& request) const {
    const auto record_of = [&](const Run& run) {
      return fit_record(job_.dataset, job_.parts, run, icls_, job_.options.seed,
                        options_record(job_.options));
    };
    if (!job_.is_coarse()) return record_of(best_);
    const Parts at_fine = job_.parts.at(best_.estimates);
    const Levels levels(at_fine, job_.options, best_.partition, request.workers);
    const Levels::Level level = levels.main();
    return record_of(levels.settled(job_.parts, level.count, 1 - kShareOfFineSearch))
        .add("explored", explored_record(job_.dataset, best_.partition, request["choices"], level));
  }

 private:
  const Job& job_;
  std::mutex mutex_;
  std::vector<double> icls_;
  Run best_;
  int number_ = -1;
};

}  // namespace

Value command::fit(const Request& request) {
  const Job job(request);
  BestRun best(job);
  const auto run = [&](int number) { best.offer(number, job.run(number, request.workers)); };
  // The default search can use all threads in one run; the paper's cannot.
  const bool shares_runs = job.options.method == SearchOptions::Method::kAuto || job.is_coarse();
  if (shares_runs && job.options.runs < request.threads) {
    for (int number = 0; number < job.options.runs; ++number) run(number);
  } else {
    request.workers.for_each(job.options.runs, run);
  }
  return best.record(request);
}

Value command::plan_fit(const Request& request) {
  return Value::record().add("tasks", Job(request).options.runs);
}

Value command::fit_task(const Request& request) {
  const Job job(request);
  const int number = request["task"].integer(0, job.options.runs - 1);
  return run_record(job.dataset, job.run(number, request.workers));
}

Value command::collect_fit(const Request& request) {
  const Job job(request);
  const Value& results = request["results"].value();
  if (results.kind != Value::Kind::kList || length(results.items) != job.options.runs) {
    request["results"].refuse("a list with one result for each run");
  }
  BestRun best(job);
  for (int number = 0; number < job.options.runs; ++number) {
    best.offer(number, read_run({results.items[number], "result"}, job.dataset));
  }
  return best.record(request);
}

Value command::icl(const Request& request) {
  Workers& workers = request.workers;
  const Dataset dataset = read_fitted_dataset(request["data"], workers);
  const JointPartition partition = read_partition(request.arguments, dataset, "");
  const Parts parts = read_parts(dataset, request.arguments, workers).at_labels(partition, workers);
  return Value::record().add("icl", parts.icl(partition, workers));
}

Value command::nmi(const Request& request) {
  const Array<int> a = request["a"].integers(), b = request["b"].integers();
  if (a.size() != b.size()) {
    throw InputError("a and b must label the same nodes, but have lengths " +
                     std::to_string(a.size()) + " and " + std::to_string(b.size()));
  }
  if (a.empty()) throw InputError("a and b are empty");
  return Value::record().add(
      "nmi", normalised_mutual_information({a.begin(), a.end()}, {b.begin(), b.end()}));
}

}  // namespace coblock
