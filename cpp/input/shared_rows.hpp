// Lines up the rows of several matrices.
#pragma once
#include "data/dataset.hpp"

namespace coblock {

struct RowsOfMatrix {
  std::string matrix;  // its name
  int count = 0;
  std::vector<std::string> names;
};

// By name if all have names, and else by position. The shared rows are the first matrix's, then
// those that each further one adds.
class SharedRows {
 public:
  // Throws InputError for names that repeat, or numbers of rows that cannot be matched.
  explicit SharedRows(std::vector<RowsOfMatrix> matrices);

  int count() const { return length(origins_); }

  // For each shared row, its first place among the rows of all the matrices in turn.
  const std::vector<int>& origins() const { return origins_; }

  // Throws InputError if a matrix shares no row with another, which is likely to be a mistake.
  void require_overlap() const;

  // Data with the rows of one of the matrices, in the shared order.
  Data lined_up(int matrix, Data data) const;

  // Data that lacks them all.
  Data lacking_all(Data data) const;

 private:
  Data with_rows(const std::vector<int>& shared_of_own, Data data) const;

  std::vector<RowsOfMatrix> matrices_;
  std::vector<std::vector<int>> shared_;  // for each row of each matrix
  std::vector<int> origins_;
};

}  // namespace coblock
