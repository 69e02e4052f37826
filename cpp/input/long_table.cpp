#include "input/long_table.hpp"

#include "input/name_roles.hpp"

#include <map>
#include <unordered_set>

namespace coblock {
namespace {

constexpr int kExaminedRows = 50'000;
constexpr int kMostIdColumns = 12;  // the first ones, among which ids are sought
constexpr int kMostMeasures = 2;    // beside more, two ids are the design of a table of measures

// Two columns are a key if almost no pair of rows agrees in both, though many would by chance.
constexpr double kTellingAgreements = 12, kSuggestiveAgreements = 3, kToleratedShare = 0.02;

// Seconds since 1970 that fall between 1980 and 2100.
constexpr double kEarliestStamp = 3e8, kLatestStamp = 4.2e9;

struct ColumnLook {
  std::string name;
  Role role = Role::kNone;
  std::vector<int> codes;
  int distinct = 0;
  double agreements = 0;  // pairs of rows with the same value
  bool is_text = false, is_time = false, is_whole = true;

  bool repeats() const { return distinct > 1 && distinct < length(codes); }
  bool may_be_ids() const { return is_whole && repeats() && !names_values(role); }
};

ColumnLook look_at(const Table& table, int col) {
  const Column& column = table.columns[col];
  ColumnLook look;
  if (!table.names.of[kCols].empty()) look.name = table.names.of[kCols][col];
  look.role = role_of(look.name);
  look.is_text = column.levels != nullptr;
  look.is_time = true;
  if (!column.unusable.empty()) return look;
  std::map<double, int> code_of;
  std::vector<int> sizes;
  for (int row = 0; row < std::min(table.rows, kExaminedRows); ++row) {
    const double x = column.values[row];
    look.is_whole &= x == std::floor(x);
    look.is_time &= (x > kEarliestStamp && x < kLatestStamp) ||
                    (x > 1000 * kEarliestStamp && x < 1000 * kLatestStamp);
    const double key = std::isnan(x) ? std::numeric_limits<double>::infinity() : x;
    const auto [found, is_new] = code_of.try_emplace(key, length(sizes));
    if (is_new) sizes.push_back(0);
    look.codes.push_back(found->second);
    look.agreements += sizes[found->second]++;
  }
  look.distinct = length(sizes);
  look.is_time = look.role == Role::kTime || (look.is_time && look.role == Role::kNone);
  return look;
}

using Looks = std::vector<ColumnLook>;

Looks looks_of(const Table& table) {
  Looks looks;
  for (int col = 0; col < length(table.columns); ++col) looks.push_back(look_at(table, col));
  return looks;
}

bool repeats_at_most(const ColumnLook& a, const ColumnLook& b, double most) {
  std::unordered_set<std::int64_t> seen;
  for (int row = 0; row < length(a.codes); ++row) {
    seen.insert(std::int64_t{a.codes[row]} * b.distinct + b.codes[row]);
    if (row + 1 - length(seen) > most) return false;
  }
  return true;
}

// Whether `other` only describes the nodes of `ids`, as a party does a member.
bool describes(const ColumnLook& other, const ColumnLook& ids) {
  return ids.repeats() && !repeats_at_most(ids, other, length(ids.codes) - ids.distinct - 1);
}

bool only_numbers_rows(const Looks& looks) {
  return length(looks) > 2 && names_serial(looks[0].name) && !looks[0].is_text &&
         looks[0].is_whole && looks[0].distinct == length(looks[0].codes);
}

EdgeColumns with_values(const Looks& looks, int a, int b) {
  std::vector<int> named, measures, texts, numbers;
  for (int col = only_numbers_rows(looks); col < length(looks); ++col) {
    const ColumnLook& look = looks[col];
    if (col == a || col == b || look.is_time) continue;
    if (names_values(look.role)) named.push_back(col);
    if (!look.is_text) numbers.push_back(col);
    if (!describes(look, looks[a]) && !describes(look, looks[b])) {
      (look.is_text ? texts : measures).push_back(col);
    }
  }
  for (const std::vector<int>& values : {named, measures, texts}) {
    if (!values.empty()) return {{a, b}, values};
  }
  return {{a, b}, numbers};
}

std::optional<EdgeColumns> by_names(const Looks& looks) {
  std::vector<int> ids, sources, targets;
  for (int col = only_numbers_rows(looks); col < length(looks); ++col) {
    if (names_ids(looks[col].role)) ids.push_back(col);
    if (looks[col].role == Role::kSource) sources.push_back(col);
    if (looks[col].role == Role::kTarget) targets.push_back(col);
  }
  if (sources.size() == 1 && targets.size() == 1) return with_values(looks, sources[0], targets[0]);
  if (ids.size() < 2) return std::nullopt;
  return with_values(looks, ids[0], ids[1]);
}

int count_measures(const Looks& looks, std::array<int, 2> ids) {
  int count = 0;
  for (int col = only_numbers_rows(looks); col < length(looks); ++col) {
    const ColumnLook& look = looks[col];
    if (col == ids[0] || col == ids[1] || look.is_time) continue;
    count += !describes(look, looks[ids[0]]) && !describes(look, looks[ids[1]]);
  }
  return count;
}

std::optional<EdgeColumns> by_key(const Looks& looks, bool suspect) {
  const bool has_constant = std::any_of(looks.begin(), looks.end(),
                                        [](const ColumnLook& look) { return look.distinct == 1; });
  std::optional<std::array<int, 2>> best;
  double most = 0;
  for (int b = 1; b < std::min(length(looks), kMostIdColumns); ++b) {
    for (int a = 0; a < b; ++a) {
      if (!looks[a].may_be_ids() || !looks[b].may_be_ids()) continue;
      const double rows = length(looks[a].codes);
      const double by_chance = looks[a].agreements * looks[b].agreements / (rows * (rows - 1) / 2);
      const bool is_full = static_cast<double>(looks[a].distinct) * looks[b].distinct == rows;
      const bool less_will_do = is_full && (suspect || has_constant);
      if (by_chance < (less_will_do ? kSuggestiveAgreements : kTellingAgreements)) continue;
      const double tolerated = kToleratedShare * std::min(by_chance, rows);
      if (by_chance <= most || !repeats_at_most(looks[a], looks[b], tolerated)) continue;
      best = {a, b};
      most = by_chance;
    }
  }
  if (!best) return std::nullopt;
  auto [a, b] = *best;
  if (names_items(looks[a].name) && !names_items(looks[b].name)) std::swap(a, b);
  return with_values(looks, a, b);
}

}  // namespace

std::optional<EdgeColumns> find_long_table(const Table& table, bool suspect) {
  if (length(table.columns) > kWidestLongTable) return std::nullopt;
  const Looks looks = looks_of(table);
  if (const auto named = by_names(looks)) {
    const ColumnLook &a = looks[named->ids[0]], &b = looks[named->ids[1]];
    if (a.may_be_ids() && b.may_be_ids()) {
      const bool is_valued = !named->values.empty() && names_values(looks[named->values[0]].role);
      const bool is_bare = count_measures(looks, named->ids) <= 1;
      const bool is_key = repeats_at_most(a, b, kToleratedShare * length(a.codes));
      // Two ids with little else may repeat their pairs, as a log of visits does.
      if (is_valued + is_bare + is_key >= 2 || length(looks) == 2) return named;
    }
  }
  const auto keyed = by_key(looks, suspect);
  return keyed && (suspect || count_measures(looks, keyed->ids) <= kMostMeasures) ? keyed
                                                                                  : std::nullopt;
}

EdgeColumns edge_columns(const Table& table) {
  if (table.columns.size() < 2) {
    throw InputError("an edge list needs two columns of ids, but the frame has " +
                     counted(length(table.columns), "column"));
  }
  const Looks looks = looks_of(table);
  if (const auto named = by_names(looks)) return *named;
  if (const auto keyed = by_key(looks, true)) return *keyed;
  std::vector<int> texts;
  for (int col = 0; col < length(looks); ++col) {
    if (looks[col].is_text && !looks[col].is_time) texts.push_back(col);
  }
  if (texts.size() == 2) return with_values(looks, texts[0], texts[1]);
  const int first = only_numbers_rows(looks) && length(looks) > 3;
  return with_values(looks, first, first + 1);
}

}  // namespace coblock
