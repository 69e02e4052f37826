#include "input/new_nodes.hpp"

#include "data/limits.hpp"

#include <string_view>
#include <unordered_map>

namespace coblock {
namespace {

using PositionByName = std::unordered_map<std::string_view, int>;

PositionByName position_by_name(const std::vector<std::string>& names, const std::string& nouns,
                                const std::string& owner) {
  PositionByName positions(names.size());
  std::vector<char> is_repeated(names.size());
  std::vector<std::string> repeated;
  for (int i = 0; i < length(names); ++i) {
    const int first = positions.try_emplace(names[i], i).first->second;
    if (first != i && !std::exchange(is_repeated[first], 1)) repeated.push_back(names[i]);
  }
  if (repeated.empty()) return positions;
  throw InputError(nouns + " cannot be matched by name, because " + owner + " repeats " +
                   some_of(repeated) + "; remove the names to match them by position");
}

std::vector<std::string> names_not_in(const PositionByName& known,
                                      const std::vector<std::string>& names) {
  std::vector<std::string> others;
  for (const std::string& name : names) {
    if (known.count(name) == 0) others.push_back(name);
  }
  return others;
}

}  // namespace

LineUp match_new_nodes(const Input& y_new, int side, int size,
                       const std::vector<std::string>& given,
                       const std::vector<std::string>& fitted) {
  const std::string nouns = std::string(side_noun(1 - side)) + "s";
  const int width = y_new.cells.shape[1 - side];
  LineUp line_up{side, size, {}};
  if (given.empty() || fitted.empty() || given == fitted) {
    if (width == size) return line_up;
    throw InputError("y_new has " + counted(width, side_noun(1 - side)) + ", but the fit has " +
                     count_text(size));
  }
  if (length(given) != width || length(fitted) != size) {
    throw InputError("y_new or the fit does not have one name for each of its " + nouns);
  }
  const PositionByName in_given = position_by_name(given, nouns, "y_new");
  const PositionByName in_fit = position_by_name(fitted, nouns, "the fit");
  for (const std::string& name : given) {
    const auto found = in_fit.find(name);
    if (found == in_fit.end()) {
      throw InputError("y_new has unknown " + nouns +
                       ", which the fit has not seen: " + some_of(names_not_in(in_fit, given)));
    }
    line_up.positions.push_back(found->second);
  }
  const bool is_dense = y_new.cells.start.empty();
  if (width < size && is_dense && !y_new.absent_missing) {
    throw InputError("y_new lacks " + nouns +
                     " of the fit: " + some_of(names_not_in(in_given, fitted)) +
                     "; add them, with missing values where they were not observed");
  }
  return line_up;
}

void keep_own_rows(LineUp& line_up, const Data& fitted) {
  static_assert(kLacking == kLeftOut);
  if (line_up.positions.empty()) line_up.positions = sequence(line_up.size);
  const std::vector<int> own = fitted.own_rows();
  for (int& position : line_up.positions) position = own[position];
  line_up.size = fitted.shape[kRows];
}

void refuse_new_columns() {
  throw InputError("a new column belongs to one part: take that from the fit's parts, and ask it");
}

Cells lined_up(Cells cells, const LineUp& line_up, Workers& workers) {
  if (line_up.side == kCols) {
    std::swap(cells.shape[kRows], cells.shape[kCols]);
    cells.major = 1 - cells.major;
  }
  const std::vector<int>& positions = line_up.positions;
  if (positions.empty()) return cells;
  if (cells.listed() > kMostStoredCells) {
    throw InputError("y_new has more than " + count_text(kMostStoredCells) +
                     " cells: predict fewer nodes at a time");
  }
  // Compressed columns need no sorting: the cells of each come by rising row.
  std::vector<int> start(line_up.size + std::size_t{1});
  cells.for_each(workers, [&](int, int col, double) {
    if (positions[col] != kLeftOut) ++start[positions[col] + 1];
  });
  for (int col = 0; col < line_up.size; ++col) start[col + 1] += start[col];
  std::vector<int> next = start, rows(start.back());
  std::vector<double> values(rows.size());
  cells.for_each(workers, [&](int row, int col, double value) {
    if (positions[col] == kLeftOut) return;
    const int place = next[positions[col]]++;
    // Only another thread that writes to the user's array can bring this about.
    if (place >= length(rows)) throw InputError("y_new changed while it was read");
    rows[place] = row;
    values[place] = value;
  });
  return {{cells.shape[kRows], line_up.size},
          kCols,
          std::move(start),
          std::move(rows),
          {std::move(values), {}}};
}

}  // namespace coblock
