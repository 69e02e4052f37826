#include "api/chain_record.hpp"

#include "api/options.hpp"

namespace coblock {
namespace {

constexpr const char* kSideKeys[] = {"rows", "cols"};

template <class T>
std::vector<T> exactly(const Array<T>& items, std::size_t size) {
  if (items.size() != size) throw InputError("a chain's result does not fit the sampler's options");
  return {items.begin(), items.end()};
}

}  // namespace

Value chain_record(ChainDraws draws) {
  std::vector<Value> best;
  for (auto& entry : draws.best) {
    BestDraw& draw = entry.second;
    best.push_back(Value::record()
                       .add("icl", draw.icl)
                       .add("row_labels", std::move(draw.labels[kRows]))
                       .add("col_labels", std::move(draw.labels[kCols])));
  }
  std::vector<double> tallies;
  for (const Tally& tally : draws.tallies) {
    tallies.insert(tallies.end(), tally.proposed.begin(), tally.proposed.end());
    tallies.insert(tallies.end(), tally.accepted.begin(), tally.accepted.end());
  }
  Value record = Value::record();
  record.add("icl", std::move(draws.icl)).add("best", std::move(best)).add("tallies", tallies);
  for (const int side : {kRows, kCols}) {
    record.add(kSideKeys[side], Value::record()
                                    .add("count", std::move(draws.count[side]))
                                    .add("labels", std::move(draws.labels[side]))
                                    .add("pair_counts", std::move(draws.pair_counts[side])));
  }
  return record;
}

ChainDraws read_chain(const Field& record, std::array<int, 2> shape,
                      const SamplerOptions& options) {
  const std::size_t kept = options.draws();
  ChainDraws draws;
  draws.icl = exactly(record["icl"].numbers(), kept);
  for (const int side : {kRows, kCols}) {
    const Field fields = record[kSideKeys[side]];
    const std::size_t nodes = shape[side], pairs = nodes * (nodes - 1) / 2;
    draws.count[side] = exactly(fields["count"].integers(), kept);
    draws.labels[side] = exactly(fields["labels"].integers(), options.keep_labels * kept * nodes);
    draws.pair_counts[side] = exactly(fields["pair_counts"].positions(options.draws() + 1),
                                      options.co_membership * pairs);
  }
  const std::vector<double> tallies =
      exactly(record["tallies"].numbers(), 4 * draws.tallies.size());
  const double* next = tallies.data();
  for (Tally& tally : draws.tallies) {
    tally = {{next[0], next[1]}, {next[2], next[3]}};
    next += 4;
  }
  for (const Value& item : record["best"].value().items) {
    const Field best(item, "best");
    const Partition partition = canonical(read_labels(best, shape, ""));
    const double icl = best["icl"].number();
    if (std::isfinite(icl)) draws.best[partition.count] = {icl, partition.labels};
  }
  for (std::size_t draw = 0; draw < kept; ++draw) {
    if (!draws.best.count({draws.count[kRows][draw], draws.count[kCols][draw]})) {
      throw InputError("a chain's result lacks the labels for numbers of clusters that it drew");
    }
  }
  return draws;
}

}  // namespace coblock
