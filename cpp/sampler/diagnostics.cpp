#include "sampler/diagnostics.hpp"

namespace coblock {
namespace {

// The first and last halves of every chain, as means of `batch` draws in a row.
class Halves {
 public:
  Halves(const std::vector<double>& draws, int chains, int batch)
      : count_(2 * chains), length_(length(draws) / chains / 2 / batch) {
    const int per_chain = length(draws) / chains;
    std::vector<double> means;
    for (int half = 0; half < count_; ++half) {
      const double* draw = &draws[half / 2 * per_chain + half % 2 * (per_chain - length_ * batch)];
      const std::size_t first = centred_.size();
      double mean = 0;
      for (int i = 0; i < length_; ++i) {
        double sum = 0;
        for (int b = 0; b < batch; ++b) sum += *draw++ - draws[0];
        centred_.push_back(sum / batch);
        mean += centred_.back();
      }
      means.push_back(mean /= length_);
      for (std::size_t i = first; i < centred_.size(); ++i) centred_[i] -= mean;
    }
    double grand_mean = 0;
    for (const double mean : means) grand_mean += mean / count_;
    for (const double mean : means) between_ += (mean - grand_mean) * (mean - grand_mean);
    between_ /= count_ - 1;
    spread_ = autocovariance(0);
  }

  double within() const { return spread_ * length_ / (length_ - 1); }
  double variance() const { return spread_ + between_; }

  // The variance of the mean of all draws.
  double variance_of_mean(Workers& workers) const {
    const auto covariance = [&](int lag) { return between_ + autocovariance(lag); };
    double sum = -variance(), pair = kInfinity;
    for (int lag = 0; lag + 1 < length_; lag += 2) {
      workers.checkpoint();
      pair = std::min(pair, covariance(lag) + covariance(lag + 1));
      if (!(pair > 0)) break;
      sum += 2 * pair;
    }
    return sum / length(centred_);
  }

 private:
  double autocovariance(int lag) const {
    double sum = 0;
    for (int half = 0; half < count_; ++half) {
      const double* const x = &centred_[half * length_];
      for (int i = lag; i < length_; ++i) sum += x[i] * x[i - lag];
    }
    return sum / length(centred_);
  }

  int count_, length_;
  std::vector<double> centred_;
  double between_ = 0, spread_ = 0;
};

}  // namespace

Diagnosis diagnose(const std::vector<double>& draws, int chains, double rounding,
                   Workers& workers) {
  const int per_half = length(draws) / chains / 2;
  const double all = length(draws);
  if (per_half < 2) return {kMissing, kMissing};
  const auto [lowest, highest] = std::minmax_element(draws.begin(), draws.end());
  const Halves halves(draws, chains, 1);
  if (*highest - *lowest <= rounding || halves.variance() == 0) return {1, all};

  // Batching leaves the variance of the mean as it is, and bounds the cost of the lags.
  constexpr int kLongest = 2000;
  const double of_mean = Halves(draws, chains, 1 + per_half / kLongest).variance_of_mean(workers);
  return {halves.within() > 0 ? std::sqrt(halves.variance() / halves.within()) : kInfinity,
          of_mean > 0 ? std::min(all, halves.variance() / of_mean) : all};
}

}  // namespace coblock
