#include "input/shared_rows.hpp"

#include "data/limits.hpp"
#include "data/wording.hpp"

#include <string_view>
#include <unordered_map>

namespace coblock {

SharedRows::SharedRows(std::vector<RowsOfMatrix> matrices) : matrices_(std::move(matrices)) {
  double all_rows = 0;
  for (const RowsOfMatrix& rows : matrices_) {
    if (!rows.names.empty() && length(rows.names) != rows.count) {
      throw InputError(in_quotes(rows.matrix) + " does not have one name for each of its rows");
    }
    all_rows += rows.count;
  }
  if (all_rows > kMostStoredCells) throw InputError("the matrices have too many rows in all");
  const auto unnamed = std::find_if(matrices_.begin(), matrices_.end(),
                                    [](const RowsOfMatrix& rows) { return rows.names.empty(); });
  const auto same_names = [&](const RowsOfMatrix& rows) {
    return rows.names.empty() || rows.names == matrices_[0].names;
  };
  if (unnamed != matrices_.end() || std::all_of(matrices_.begin(), matrices_.end(), same_names)) {
    const RowsOfMatrix* named = nullptr;
    for (const RowsOfMatrix& rows : matrices_) {
      if (unnamed != matrices_.end() && rows.count != unnamed->count) {
        throw InputError(in_quotes(unnamed->matrix) + " has " + counted(unnamed->count, "row") +
                         " and " + in_quotes(rows.matrix) + " has " + count_text(rows.count) +
                         ": name the rows of every matrix, so that they can be matched");
      }
      if (named && !rows.names.empty() && rows.names != named->names) {
        throw InputError(in_quotes(named->matrix) + " and " + in_quotes(rows.matrix) +
                         " have different row names, so the rows of " + in_quotes(unnamed->matrix) +
                         " need names too");
      }
      if (!rows.names.empty()) named = &rows;
    }
    origins_ = sequence(matrices_[0].count);
    shared_.assign(matrices_.size(), origins_);
    for (int& origin : origins_) {
      origin += named ? static_cast<int>(named - matrices_.data()) * named->count : 0;
    }
    return;
  }
  std::unordered_map<std::string_view, int> position_of;
  std::vector<const RowsOfMatrix*> last_seen_in;
  int origin = 0;
  for (const RowsOfMatrix& rows : matrices_) {
    std::vector<int>& shared = shared_.emplace_back();
    for (const std::string& name : rows.names) {
      const auto [entry, is_new] = position_of.try_emplace(name, count());
      if (is_new) origins_.push_back(origin);
      last_seen_in.resize(origins_.size());
      if (std::exchange(last_seen_in[entry->second], &rows) == &rows) {
        throw InputError("rows cannot be matched by name, because " + in_quotes(rows.matrix) +
                         " repeats " + in_quotes(name));
      }
      shared.push_back(entry->second);
      ++origin;
    }
  }
}

void SharedRows::require_overlap() const {
  std::vector<int> holders(count());
  for (const std::vector<int>& rows : shared_) {
    for (const int row : rows) ++holders[row];
  }
  for (int m = 0; length(shared_) > 1 && m < length(shared_); ++m) {
    const auto is_shared = [&](int row) { return holders[row] > 1; };
    if (std::any_of(shared_[m].begin(), shared_[m].end(), is_shared)) continue;
    throw InputError(
        in_quotes(matrices_[m].matrix) + " shares no row name with the others (it has " +
        some_of(matrices_[m].names) +
        "): give them the same names, or transpose it if its columns are the shared side");
  }
}

Data SharedRows::lined_up(int matrix, Data data) const {
  return with_rows(shared_[matrix], std::move(data));
}

Data SharedRows::lacking_all(Data data) const { return with_rows({}, std::move(data)); }

Data SharedRows::with_rows(const std::vector<int>& shared_of_own, Data data) const {
  std::vector<int> own(count(), kLacking), order, lacking;
  for (int row = 0; row < length(shared_of_own); ++row) own[shared_of_own[row]] = row;
  for (int row = 0; row < count(); ++row) {
    own[row] == kLacking ? lacking.push_back(row) : order.push_back(own[row]);
  }
  if (order != sequence(data.shape[kRows])) {
    data.rows = ties_of(data.rows, order);
    for (Covariate& covariate : data.covariates) covariate.rows = ties_of(covariate.rows, order);
  }
  data.shape[kRows] = length(order);
  data.lacking_rows = std::move(lacking);
  return data;
}

}  // namespace coblock
