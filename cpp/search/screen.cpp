#include "search/screen.hpp"

#include "dispatch/registry.hpp"

#include <mutex>

namespace coblock {
namespace {

// Far beyond any gain that matters, and small enough that no weighted sum overflows.
constexpr double kLargestTerm = 1e15;

float as_float(double x) { return static_cast<float>(std::clamp(x, -kLargestTerm, kLargestTerm)); }

// The sums whose gains are exact: 0, 1, 2, 3, 4, 8, 16, ...
constexpr int kWholeLevels = 4;

double level_at(int level) {
  if (level <= kWholeLevels) return level;
  return static_cast<double>(std::int64_t{kWholeLevels} << (level - kWholeLevels));
}

// The first level above 0 that reaches x.
int level_reaching(double x) {
  int level = std::max(1, static_cast<int>(std::min<double>(x, kWholeLevels)));
  while (level_at(level) < x) ++level;
  return level;
}

// Calls add(level, weight) for the levels around x.
template <class Add>
void interpolate(double x, Add add) {
  const int above = level_reaching(x);
  const double high = level_at(above), low = level_at(above - 1);
  if (x == high) return add(above, 1.0);
  const double share = (x - low) / (high - low);
  add(above - 1, 1 - share);
  add(above, share);
}

}  // namespace

bool Screen::works_for(const Profiles& profiles) {
  for (int p = 0; p < profiles.parts(); ++p) {
    const ConjugateLink* const link = profiles.in(p).problem().conjugate();
    if (!link || !link->has_slopes) return false;
  }
  return true;
}

void Screen::rivals_of_nodes(const Mixture& mixture, Workers& workers, const Visit& visit) {
  const auto profile = [&](int i, int p, Items::Scratch&) -> std::optional<Profile> {
    const PartProfiles& part = mixture.profiles().in(p);
    if (!part.has(mixture.nodes()[i])) return std::nullopt;
    return part[mixture.nodes()[i]];
  };
  const auto slot = [&](int i) { return mixture.labels()[i]; };
  run(mixture, {length(mixture.nodes()), slot, profile}, workers, visit);
}

void Screen::partners_of_clusters(const Mixture& mixture, Workers& workers, const Visit& visit) {
  const auto average = [&](int k, int p, Items::Scratch& scratch) -> std::optional<Profile> {
    const Strip strip = mixture.in(p).strip(k);
    if (strip.size == 0) return std::nullopt;
    const PartProfiles& part = mixture.profiles().in(p);
    const int groups = length(part.unit()), planes = part.problem().link().planes;
    scratch.group = sequence(groups);
    scratch.stats.resize(std::size_t{1} * groups * planes);
    for (int plane = 0; plane < planes; ++plane) {
      for (int g = 0; g < groups; ++g) {
        scratch.stats[g * planes + plane] = strip.stats[plane * groups + g] / strip.size;
      }
    }
    return Profile{groups, scratch.group.data(), scratch.stats.data(), strip.mass / strip.size};
  };
  run(mixture, {mixture.slots(), [](int k) { return k; }, average}, workers,
      [&](int k, const int* slots, int count) {
        if (mixture.size(k) > 0) visit(k, slots, count);
      });
}

void Screen::run(const Mixture& mixture, const Items& items, Workers& workers, const Visit& visit) {
  // Enough that a slice of the table is read several times while it is in the cache.
  constexpr double kEntriesPerTask = 12'000;
  mixture_ = &mixture;
  const double entries = lay_out(items, workers);
  const int slices = (mixture.slots() - 1) / RowSums::kSlice + 1;
  const float* const table = fill_table(slices, workers);
  const int grain =
      1 + static_cast<int>(kEntriesPerTask * items.count / (entries + 8.0 * items.count));
  workers.for_ranges(items.count, grain, [&](int first, int end) {
    RowSums job{table, rows_, slices};
    Items::Scratch scratch;
    for (int i = first; i < end; ++i) {
      job.terms.push_back({0, 1});
      for (int p = 0; p < length(parts_); ++p) {
        if (const auto profile = items.profile(i, p, scratch)) add_terms(p, *profile, job.terms);
      }
      job.ends.push_back(length(job.terms));
      job.barred.push_back(items.slot(i));
    }
    std::vector<int> places(job.ends.size() * RowSums::kHeats);
    kernel().best_of_sums(job, places.data());
    for (int i = first; i < end; ++i) {
      int* const slots = &places[(i - first) * RowSums::kHeats];
      const int* const last = std::remove_if(slots, slots + RowSums::kHeats, [&](int k) {
        return k == job.barred[i - first] || k >= mixture.slots() || mixture.size(k) == 0;
      });
      visit(i, slots, static_cast<int>(last - slots));
    }
  });
}

// Returns the entries of all the items.
double Screen::lay_out(const Items& items, Workers& workers) {
  parts_.clear();
  double entries = 0;
  int next = 1;
  for (int p = 0; p < mixture_->profiles().parts(); ++p) {
    const PartProfiles& part = mixture_->profiles().in(p);
    const ConjugateLink& link = *part.problem().conjugate();
    double most_mass = 0, most_sum = 0;
    std::mutex mutex;
    workers.for_ranges(items.count, items.count / 8 + 1, [&](int first, int end) {
      Items::Scratch scratch;
      double seen = 0, mass = 0, sum = 0;
      for (int i = first; i < end; ++i) {
        const Profile node = items.profile(i, p, scratch).value_or(Profile{});
        seen += node.length;
        mass = std::max(mass, node.mass);
        for (int e = 0; link.sums_counts && e < node.length; ++e) {
          sum = std::max(sum, node.stats[2 * e + 1]);
        }
      }
      const std::lock_guard<std::mutex> lock(mutex);
      entries += seen;
      most_mass = std::max(most_mass, mass);
      most_sum = std::max(most_sum, sum);
    });
    Rows& rows = parts_.emplace_back();
    rows.sum_levels = link.sums_counts ? level_reaching(most_sum) : 0;
    rows.mass_levels = link.has_cluster_score ? level_reaching(most_mass) + 1 : 0;
    rows.blank = next;
    rows.blocks = rows.blank + 1;
    rows.masses =
        rows.blocks + (link.sums_counts ? rows.sum_levels : link.planes) * length(part.unit());
    next = rows.masses + rows.mass_levels;
  }
  rows_ = next;
  return entries;
}

const float* Screen::fill_table(int slices, Workers& workers) {
  constexpr int kLine = 16;  // floats in a cache line
  const int width = slices * RowSums::kSlice;
  table_.resize(rows_ * width + kLine);
  const auto address = reinterpret_cast<std::uintptr_t>(table_.data()) / sizeof(float);
  float* const table = table_.data() + (kLine - address % kLine) % kLine;
  workers.for_ranges(width, kLine, [&](int first, int end) {
    std::vector<double> column(rows_);
    std::vector<float> columns(kLine * rows_);
    for (int k = first; k < end; ++k) {
      float* const own = &columns[(k - first) * rows_];
      *own = as_float(-kInfinity);
      if (k >= mixture_->slots() || mixture_->size(k) == 0) continue;
      fill_column(k, column.data());
      std::transform(column.begin(), column.end(), own, as_float);
    }
    float* line = table + (first - first % RowSums::kSlice) * rows_ + first % RowSums::kSlice;
    for (std::size_t row = 0; row < rows_; ++row, line += RowSums::kSlice) {
      for (int k = 0; k < kLine; ++k) line[k] = columns[k * rows_ + row];
    }
  });
  return table;
}

void Screen::fill_column(int k, double* column) const {
  column[0] = math::log(mixture_->size(k) + mixture_->profiles().label_prior().concentration());
  for (int p = 0; p < length(parts_); ++p) {
    const ClusterBlocks& blocks = mixture_->in(p);
    const ConjugateLink& link = *blocks.profiles().problem().conjugate();
    const std::vector<double>& unit = blocks.profiles().unit();
    const Strip strip = blocks.strip(k);
    const Rows& rows = parts_[p];
    column[rows.blank] = blocks.blank_gain(k);
    if (!link.sums_counts) link.slopes(unit, strip, column + rows.blocks);
    for (int level = 1; level <= rows.sum_levels; ++level) {
      link.sum_gains(unit, strip, level_at(level),
                     column + rows.blocks + (level - 1) * unit.size());
    }
    for (int level = 0; level < rows.mass_levels; ++level) {
      column[rows.masses + level] =
          link.cluster_score(strip.size + 1, strip.mass + level_at(level));
    }
  }
}

void Screen::add_terms(int part, const Profile& node, std::vector<RowSums::Term>& terms) const {
  const Rows& rows = parts_[part];
  const PartProfiles& profiles = mixture_->profiles().in(part);
  const int planes = profiles.problem().link().planes, groups = length(profiles.unit());
  const auto add = [&](int row, double weight) { terms.push_back({row, as_float(weight)}); };
  add(rows.blank, 1);
  if (rows.mass_levels > 0) {
    interpolate(node.mass, [&](int level, double weight) { add(rows.masses + level, weight); });
  }
  for (int e = 0; e < node.length; ++e) {
    const double* const stats = node.stats + e * planes;
    const int g = node.group[e];
    if (rows.sum_levels > 0) {
      interpolate(stats[1], [&](int level, double weight) {
        if (level > 0 && weight > 0) add(rows.blocks + (level - 1) * groups + g, weight);
      });
      continue;
    }
    for (int plane = 0; plane < planes; ++plane) {
      if (stats[plane] != 0) add(rows.blocks + plane * groups + g, stats[plane]);
    }
  }
}

}  // namespace coblock
