#include "results/notes.hpp"

#include "results/summary.hpp"

namespace coblock {

std::vector<Note> notes_on(const Problem& problem, const Partition& partition,
                           const Language& language, Workers& workers) {
  std::vector<Note> notes;
  if (differs_mostly_by_activity(problem, partition, workers)) {
    notes.push_back(
        {"These clusters differ mainly by their totals. To group nodes by whom they link to, "
         "rather than by how much, try " +
         language.argument("model", "dcpoisson") + "."});
  }
  return notes;
}

}  // namespace coblock
