#include "api/data_record.hpp"
#include "api/input_record.hpp"

namespace coblock {
namespace {

template <class Ids>
std::vector<int> ranks_of(const Ids& ids) {
  std::vector<int> order = sequence(length(ids)), ranks(ids.size());
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return ids[a] < ids[b]; });
  for (int rank = 0; rank < length(order); ++rank) ranks[order[rank]] = rank;
  return ranks;
}

}  // namespace

Value command::edges(const Request& request) {
  const auto repeats = static_cast<Repeats>(
      request["repeats"].choice({"sum", "mean", "max", "min", "once", "error"}));
  const EdgeList edges = read_edge_list(request, read_shape(request["shape"]));
  const CombinedEdges combined =
      combine_edges(edges, repeats, read_names(request), request.workers);
  Value record = Value::record();
  return add_ties(record, combined.rows).add("n_repeated", combined.repeated);
}

Value command::rank_ids(const Request& request) {
  const Field ids = request["ids"];
  if (ids.holds_text()) return Value::record().add("ranks", ranks_of(ids.texts()));
  const Array<double> numbers = ids.numbers();
  if (std::any_of(numbers.begin(), numbers.end(), [](double id) { return std::isnan(id); })) {
    throw InputError("an id is missing");
  }
  return Value::record().add("ranks", ranks_of(numbers));
}

}  // namespace coblock
