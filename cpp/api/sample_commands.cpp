#include "api/chain_record.hpp"
#include "api/commands.hpp"
#include "api/data_record.hpp"
#include "api/fit_record.hpp"
#include "api/options.hpp"
#include "data/wording.hpp"
#include "sampler/posterior.hpp"

namespace coblock {
namespace {

constexpr int kMostIterations = 2'000'000'000;
constexpr int kMostChains = 10'000;
constexpr double kMostDraws = 5e7;        // kept from all chains
constexpr double kMostKeptLabels = 5e8;   // draws x nodes
constexpr double kMostPairEntries = 2e8;  // chains x nodes x nodes, of both sides

Moves read_moves(const Field& field) {
  if (field.is_null()) return {};
  Moves moves{false, false, false};
  bool* const switches[] = {&moves.gibbs, &moves.split_combine, &moves.joint};
  for (const Value name : field.texts()) {
    *switches[Field(name, "moves").choice({"gibbs", "split_combine", "joint"})] = true;
  }
  return moves;
}

void check_sizes(const SamplerOptions& options, const Problem& problem) {
  if (options.burn_in >= options.iterations) {
    throw InputError("burn_in (" + count_text(options.burn_in) + ") must be below iterations (" +
                     count_text(options.iterations) + "), which includes it");
  }
  if (options.draws() == 0) {
    throw InputError("thin (" + count_text(options.thin) + ") keeps none of the " +
                     count_text(options.iterations - options.burn_in) +
                     " iterations after the burn-in");
  }
  const auto check = [](double size, double most, const std::string& what, const char* remedy) {
    if (size <= most) return;
    throw InputError(what + " is " + count_text(size) + ", above the limit of " + count_text(most) +
                     ": " + remedy);
  };
  const double rows = problem.nodes(kRows), cols = problem.nodes(kCols);
  const double draws = 1.0 * options.draws() * options.chains;
  check(draws, kMostDraws, "the number of draws to keep", "raise thin");
  if (options.keep_labels) {
    check(draws * (rows + cols), kMostKeptLabels, "with keep_labels, draws x nodes", "raise thin");
  }
  if (options.co_membership) {
    check(options.chains * (rows * rows + cols * cols), kMostPairEntries,
          "with co_membership, chains x (rows^2 + columns^2)",
          "use fewer chains, or keep_labels with a large thin");
  }
}

SamplerOptions read_sampler_options(const Request& request, const Dataset& dataset,
                                    const Parts& parts) {
  require_one_matrix(parts, "the sampler");
  if (!dataset.left_out.empty()) {
    throw InputError("the sampler cannot leave columns out: drop them from y first");
  }
  const Problem& problem = parts[0];
  SamplerOptions options;
  options.iterations = request["iterations"].integer(1, kMostIterations, options.iterations);
  options.burn_in = request["burn_in"].integer(0, kMostIterations, options.burn_in);
  options.thin = request["thin"].integer(1, kMostIterations, options.thin);
  options.chains = request["chains"].integer(1, kMostChains, options.chains);
  options.keep_labels = request["keep_labels"].flag(options.keep_labels);
  options.co_membership = request["co_membership"].flag(options.co_membership);
  options.moves = read_moves(request["moves"]);
  options.search = read_search_options(request.arguments, dataset, parts);
  for (const int side : {kRows, kCols}) {
    const int cap = options.search.max_clusters[side];
    options.most[side] = cap > 0 ? cap : problem.nodes(side);
  }
  check_sizes(options, problem);
  return options;
}

struct SamplerJob {
  explicit SamplerJob(const Request& request)
      : dataset(read_fitted_dataset(request["data"], request.workers)),
        parts(read_parts(dataset, request.arguments, request.workers)),
        problem(parts[0]),
        options(read_sampler_options(request, dataset, parts)) {}

  const Dataset dataset;
  const Parts parts;
  const Problem& problem;
  const SamplerOptions options;
};

Value pairs_record(const std::vector<PairProbability>& pairs) {
  std::array<std::vector<int>, 2> count;
  std::vector<double> probability;
  for (const PairProbability& pair : pairs) {
    for (const int side : {kRows, kCols}) count[side].push_back(pair.count[side]);
    probability.push_back(pair.probability);
  }
  return Value::record()
      .add("n_row_clusters", std::move(count[kRows]))
      .add("n_col_clusters", std::move(count[kCols]))
      .add("probability", std::move(probability));
}

Value draws_record(const ChainDraws& draws, const SamplerOptions& options) {
  std::vector<int> chain, iteration;
  for (int draw = 0; draw < length(draws.icl); ++draw) {
    chain.push_back(draw / options.draws());
    iteration.push_back(options.iteration_of(draw % options.draws()));
  }
  return Value::record()
      .add("chain", std::move(chain))
      .add("iteration", std::move(iteration))
      .add("icl", draws.icl)
      .add("n_row_clusters", draws.count[kRows])
      .add("n_col_clusters", draws.count[kCols]);
}

Value acceptance_record(const Tallies& tallies) {
  const std::string kinds[] = {"row", "col", "joint"}, moves[] = {"_split", "_combine"};
  Value record = Value::record();
  for (int kind = 0; kind < length(tallies); ++kind) {
    for (const int move : {0, 1}) {
      const Tally& tally = tallies[kind];
      record.add(kinds[kind] + moves[move],
                 tally.accepted[move] / std::max(1.0, tally.proposed[move]));
    }
  }
  return record;
}

Value diagnoses_record(const Posterior& posterior, double Diagnosis::*measure) {
  return Value::record()
      .add("icl", posterior.diagnoses[0].*measure)
      .add("n_row_clusters", posterior.diagnoses[1].*measure)
      .add("n_col_clusters", posterior.diagnoses[2].*measure);
}

Value posterior_record(const SamplerJob& job, std::vector<ChainDraws> chains, Workers& workers) {
  const auto& [dataset, parts, problem, options] = job;
  Posterior posterior = combine_chains(problem, options, std::move(chains), workers);
  const Value search_options = options_record(options.search).set("search", "sample");
  Value record = Value::record();
  record.add("posterior", pairs_record(posterior.pairs))
      .add("fit", fit_record(dataset, parts, posterior.best, {posterior.best.icl},
                             options.search.seed, search_options))
      .add("trace", draws_record(posterior.draws, options))
      .add("acceptance", acceptance_record(posterior.draws.tallies))
      .add("r_hat", diagnoses_record(posterior, &Diagnosis::r_hat))
      .add("ess", diagnoses_record(posterior, &Diagnosis::ess))
      .add("warning", posterior.warning.empty() ? Value() : Value(posterior.warning))
      .add("options", Value::record()
                          .add("iterations", options.iterations)
                          .add("burn_in", options.burn_in)
                          .add("thin", options.thin)
                          .add("chains", options.chains)
                          .add("max_clusters", std::vector<int>{options.most[0], options.most[1]})
                          .add("init", search_options["init"]));
  for (const int side : {kRows, kCols}) {
    const std::string prefix = side == kRows ? "row" : "col";
    if (options.keep_labels)
      record.add(prefix + "_labels", std::move(posterior.draws.labels[side]));
    if (options.co_membership) {
      record.add(prefix + "_co_membership",
                 co_membership_matrix(posterior.draws, side, problem.nodes(side), workers));
    }
  }
  return record;
}

}  // namespace

Value command::sample(const Request& request) {
  const SamplerJob job(request);
  const SamplerOptions options = with_start_found(job.problem, job.options, request.workers);
  std::vector<ChainDraws> chains(options.chains);
  request.workers.for_each(options.chains, [&](int number) {
    chains[number] = run_chain(job.problem, options, number, request.workers);
  });
  return posterior_record(job, std::move(chains), request.workers);
}

Value command::plan_sample(const Request& request) {
  const SamplerJob job(request);
  Value plan = Value::record().add("tasks", job.options.chains);
  if (job.options.search.start != SearchOptions::Start::kAuto) return plan;
  const JointPartition start =
      with_start_found(job.problem, job.options, request.workers).search.start_labels;
  return plan.add("init", Value::record()
                              .add("row_labels", start.labels[kRows])
                              .add("col_labels", job.dataset.col_labels(start)));
}

Value command::sample_task(const Request& request) {
  const SamplerJob job(request);
  const int number = request["task"].integer(0, job.options.chains - 1);
  const SamplerOptions options = with_start_found(job.problem, job.options, request.workers);
  return chain_record(run_chain(job.problem, options, number, request.workers));
}

Value command::collect_sample(const Request& request) {
  const SamplerJob job(request);
  const Value& results = request["results"].value();
  if (results.kind != Value::Kind::kList || length(results.items) != job.options.chains) {
    request["results"].refuse("a list with one result for each chain");
  }
  std::vector<ChainDraws> chains;
  for (const Value& result : results.items) {
    chains.push_back(read_chain({result, "result"}, job.problem.data().shape, job.options));
  }
  return posterior_record(job, std::move(chains), request.workers);
}

}  // namespace coblock
