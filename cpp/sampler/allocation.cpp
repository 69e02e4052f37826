#include "sampler/allocation.hpp"

#include "core/math.hpp"

namespace coblock {
namespace {

double log_chance(double log_odds) {
  return std::min(log_odds, 0.0) - math::log(1 + math::exp(-std::abs(log_odds)));
}

}  // namespace

Anchors draw_anchors(int nodes, Random& random) {
  const int first = random.below(nodes), second = random.below(nodes - 1);
  return {first, second + (second >= first)};
}

std::vector<int> anchored_members(const Labels& labels, Anchors anchors, Random& random) {
  std::vector<int> members;
  for (int node = 0; node < length(labels); ++node) {
    const bool belongs = labels[node] == labels[anchors[0]] || labels[node] == labels[anchors[1]];
    if (belongs && node != anchors[0] && node != anchors[1]) members.push_back(node);
  }
  random.shuffle(members);
  members.insert(members.begin(), anchors.begin(), anchors.end());
  return members;
}

Labels halves_of(const Labels& labels, const std::vector<int>& members) {
  Labels halves;
  for (const int node : members) halves.push_back(labels[node] == labels[members[1]]);
  return halves;
}

void Allocation::seat_anchors(const Profiles& profiles, const std::vector<int>& members) {
  Labels labels(members.size(), Mixture::kUnseated);
  for (const int half : {0, 1}) labels[half] = half;
  halves_.reset(profiles, members, std::move(labels), no_count_score);
}

double Allocation::log_odds_of_second(int place) {
  if (place % 256 == 255) workers_.checkpoint();
  const double* const gains = halves_.gains(place, scratch_);
  return gains[1] - gains[0];
}

double Allocation::draw(const Profiles& profiles, const std::vector<int>& members, Random& random) {
  seat_anchors(profiles, members);
  double log_probability = 0;
  for (int place = 2; place < length(members); ++place) {
    const double log_odds = log_odds_of_second(place);
    const bool second = random.uniform() * (1 + math::exp(-log_odds)) < 1;
    log_probability += log_chance(second ? log_odds : -log_odds);
    halves_.move(place, second);
  }
  return log_probability;
}

double Allocation::retrace(const Profiles& profiles, const std::vector<int>& members,
                           const Labels& halves, double floor) {
  seat_anchors(profiles, members);
  double log_probability = 0;
  for (int place = 2; place < length(members) && log_probability >= floor; ++place) {
    const double log_odds = log_odds_of_second(place);
    const bool second = halves[place];
    log_probability += log_chance(second ? log_odds : -log_odds);
    halves_.move(place, second);
  }
  return log_probability;
}

}  // namespace coblock
