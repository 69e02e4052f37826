#include "core/workers.hpp"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <system_error>
#include <thread>

namespace coblock {

struct Workers::Pool {
  using Clock = std::chrono::steady_clock;
  static constexpr auto kPollEvery = std::chrono::milliseconds(100);
  // A search runs thousands of loops a second, and waking a sleeping thread takes as long as one.
  static constexpr auto kSpinFor = std::chrono::milliseconds(2);
  static constexpr double kShareUnits = 1e15;

  Pool(int most, Monitor& watcher) : most_threads(most), monitor(watcher) {}

  int most_threads;
  Monitor& monitor;
  const std::thread::id caller = std::this_thread::get_id();
  Clock::time_point next_poll = Clock::now() + kPollEvery;
  std::atomic<std::int64_t> share_done{0};
  std::atomic<bool> stopping{false};

  std::vector<std::thread> helpers;
  std::mutex mutex;
  std::condition_variable changed;
  const std::function<void(int)>* task = nullptr;
  int count = 0;
  std::atomic<int> next{0};
  std::atomic<int> busy_helpers{0};
  std::atomic<bool> looping{false}, open{false}, closing{false};
  std::exception_ptr failure;

  void fail() {
    const std::lock_guard<std::mutex> lock(mutex);
    if (!failure) failure = std::current_exception();
    stopping = true;
  }

  void poll() {
    if (std::this_thread::get_id() == caller && Clock::now() >= next_poll && !stopping) {
      const double share = static_cast<double>(share_done) / kShareUnits;
      if (!monitor.keep_going(std::min(1.0, share))) stopping = true;
      next_poll = Clock::now() + kPollEvery;
    }
    if (stopping) throw Interrupted();
  }

  template <class Ready>
  bool wait(Ready ready) {
    for (const auto until = Clock::now() + kSpinFor; Clock::now() < until;) {
      if (ready()) return true;
      std::this_thread::yield();
    }
    std::unique_lock<std::mutex> lock(mutex);
    return changed.wait_for(lock, kPollEvery, ready);
  }

  void drain() {
    try {
      for (int i = next++; i < count; i = next++) {
        poll();
        (*task)(i);
      }
    } catch (...) {
      fail();
    }
    open = false;
  }

  void help() {
    while (!closing) {
      if (!wait([&] { return open || closing; })) continue;
      {
        const std::lock_guard<std::mutex> lock(mutex);
        if (!open) continue;
        ++busy_helpers;
      }
      drain();
      const std::lock_guard<std::mutex> lock(mutex);
      --busy_helpers;
      changed.notify_all();
    }
  }

  void hire(int wanted) {
    try {
      while (length(helpers) + 1 < std::min(wanted, most_threads)) {
        helpers.emplace_back([this] { help(); });
      }
    } catch (const std::system_error&) {
      most_threads = length(helpers) + 1;  // Fewer threads give the same result.
    }
  }

  void run(int tasks, const std::function<void(int)>& body) {
    hire(tasks);
    {
      const std::lock_guard<std::mutex> lock(mutex);
      task = &body;
      count = tasks;
      next = 0;
      looping = open = true;
    }
    changed.notify_all();
    drain();
    // A helper that saw the loop open has counted itself in once the lock is free.
    mutex.lock();
    mutex.unlock();
    while (!wait([&] { return busy_helpers == 0; })) {
      try {
        poll();
      } catch (...) {
        fail();
      }
    }
    looping = false;
    if (failure) std::rethrow_exception(failure);
  }
};

Workers::Workers(int threads, Monitor& monitor) : pool_(std::make_unique<Pool>(threads, monitor)) {}

Workers::~Workers() {
  {
    const std::lock_guard<std::mutex> lock(pool_->mutex);
    pool_->closing = true;
  }
  pool_->changed.notify_all();
  for (std::thread& helper : pool_->helpers) helper.join();
}

void Workers::for_each(int count, const std::function<void(int)>& task) {
  if (count > 1 && !pool_->looping && pool_->most_threads > 1) return pool_->run(count, task);
  for (int i = 0; i < count; ++i) {
    checkpoint();
    task(i);
  }
}

void Workers::for_ranges(int count, int grain, const std::function<void(int, int)>& task) {
  for_each(count / grain + (count % grain > 0), [&](int range) {
    const int first = range * grain;
    task(first, first + std::min(grain, count - first));
  });
}

void Workers::checkpoint() { pool_->poll(); }

void Workers::advance(double share) {
  pool_->share_done += static_cast<std::int64_t>(share * Pool::kShareUnits);
}

}  // namespace coblock
