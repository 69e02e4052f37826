#include "explore/stability.hpp"

#include "search/climber.hpp"
#include "stats/nmi.hpp"

namespace coblock {
namespace {

constexpr int kFolds = 3;
constexpr int kRowSweeps = 3;  // stand in for settling each level, which takes far longer

// `rows` are shared ones, rising.
Data with_rows(Data data, const std::vector<int>& rows) {
  const std::vector<int> own = data.own_rows();
  std::vector<int> kept, lacking;
  for (int i = 0; i < length(rows); ++i) {
    own[rows[i]] == kLacking ? lacking.push_back(i) : kept.push_back(own[rows[i]]);
  }
  if (kept.empty()) throw InputError("a part has none of the rows");
  data.shape[kRows] = length(kept);
  data.lacking_rows = std::move(lacking);
  data.rows = ties_of(data.rows, kept);
  for (Covariate& covariate : data.covariates) covariate.rows = ties_of(covariate.rows, kept);
  return data;
}

std::vector<double> agreements(const Parts& some, const std::vector<int>& rows,
                               const SearchOptions& options, const std::vector<Labels>& levels,
                               Workers& workers) {
  const Run fine = search(some, fine_options(some, options), 0, workers);
  const Parts at_fine = some.at(fine.estimates);
  const Levels found(at_fine, options, fine.partition, workers);
  std::vector<double> agreement;
  for (const Labels& all : levels) {
    Labels labels;
    for (const int row : rows) labels.push_back(all[row]);
    const JointPartition start = found.grouped(1 + *std::max_element(all.begin(), all.end()));
    const auto [down, across] = start.count();
    Climber climber(at_fine, {{{down, down}, {across, across}}}, Random(options.seed), workers);
    climber.start_from(start);
    for (int sweep = 0; sweep < kRowSweeps; ++sweep) climber.sweep(kRows, 0);
    agreement.push_back(adjusted_rand_index(labels, climber.partition().labels[kRows]));
  }
  return agreement;
}

}  // namespace

std::vector<double> stabilities(const std::vector<Data>& cells, const Parts& parts,
                                const SearchOptions& options, const std::vector<Labels>& levels,
                                double share_of_progress, Workers& workers) {
  Random random(options.seed, kFolds);
  Labels fold_of = sequence(parts.nodes(kRows));
  for (int& fold : fold_of) fold %= kFolds;
  random.shuffle(fold_of);
  SearchOptions anew = options;
  anew.start = SearchOptions::Start::kAuto;
  anew.runs = 1;
  anew.share = share_of_progress / kFolds;
  std::vector<double> mean(levels.size());
  for (int fold = 0; fold < kFolds; ++fold) {
    std::vector<int> rows;
    for (int row = 0; row < length(fold_of); ++row) {
      if (fold_of[row] != fold) rows.push_back(row);
    }
    anew.seed = random.next();
    std::vector<Problem> problems;
    try {
      for (int p = 0; p < parts.size(); ++p) {
        problems.emplace_back(with_rows(cells[p], rows), parts[p].prior(),
                              parts.label_prior(kRows).concentration(),
                              parts.label_prior(kCols).concentration(), workers);
      }
      const auto found = agreements(Parts(std::move(problems)), rows, anew, levels, workers);
      for (int i = 0; i < length(levels); ++i) mean[i] += found[i] / kFolds;
    } catch (const InputError&) {
      return std::vector<double>(levels.size(), kMissing);
    }
  }
  return mean;
}

}  // namespace coblock
