#include "support/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

namespace contourx {

unsigned available_threads() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    return static_cast<unsigned>(CPU_COUNT(&allowed));
#endif
  return std::max(1u, std::thread::hardware_concurrency());
}

namespace detail {

unsigned worker_count(std::size_t tasks, const Execution& execution) {
  const unsigned wanted = execution.threads ? execution.threads : available_threads();
  return static_cast<unsigned>(std::clamp<std::size_t>(tasks, 1, wanted));
}

void parallel_for(std::size_t tasks, const Execution& execution,
                  const std::function<void(std::size_t, unsigned)>& body) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds report_interval(50);
  std::atomic<std::size_t> next{0}, done{0};
  std::mutex failure_mutex;
  std::exception_ptr failure;
  std::size_t failed_task = tasks;

  const auto work = [&](unsigned worker) {
    auto reported = Clock::now();
    for (std::size_t task; (task = next++) < tasks;) {
      try {
        body(task, worker);
        ++done;
        if (worker == 0 && execution.progress && Clock::now() - reported > report_interval) {
          execution.progress(done, tasks);
          reported = Clock::now();
        }
      } catch (...) {
        next = tasks;
        const std::lock_guard<std::mutex> lock(failure_mutex);
        if (task < failed_task) {
          failed_task = task;
          failure = std::current_exception();
        }
      }
    }
  };

  const unsigned workers = worker_count(tasks, execution);
  std::vector<std::thread> threads;
  threads.reserve(workers - 1);
  try {
    for (unsigned worker = 1; worker < workers; ++worker) threads.emplace_back(work, worker);
  } catch (const std::system_error&) {
    // The threads that did start share all the work.
  }
  work(0);
  for (std::thread& thread : threads) thread.join();
  if (failure) std::rethrow_exception(failure);
}

void parallel_ranges(std::size_t items, std::size_t grain, const Execution& execution,
                     const std::function<void(std::size_t, std::size_t)>& body) {
  parallel_for((items + grain - 1) / grain, execution, [&](std::size_t task, unsigned) {
    body(task * grain, std::min(items, (task + 1) * grain));
  });
}

}  // namespace detail
}  // namespace contourx
