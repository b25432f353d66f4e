#include "algorithms/pipeline/parallel.h"

#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <atomic>
#include <optional>

namespace revisit {

Status ParallelThenInOrder(size_t count, Progress& progress,
                           const std::function<Result<OrderedStep>(size_t)>& work) {
  using Outcome = std::optional<Result<OrderedStep>>;
  size_t started = 0;
  size_t finished = 0;
  std::atomic<bool> failed = false;
  Status status;

  const auto start = [&](tbb::flow_control& flow) {
    if (started == count || failed) flow.stop();
    return started++;
  };
  const auto run = [&](size_t index) -> Outcome {
    if (Status stop = progress.Check(); !stop.ok()) return stop;
    return work(index);
  };
  const auto finish = [&](const Outcome& outcome) {
    if (failed) return;
    status = outcome->status();
    failed = !status.ok();
    if (failed) return;
    (**outcome)();
    progress.Advance(static_cast<double>(++finished) / static_cast<double>(count));
  };
  tbb::parallel_pipeline(
      2 * static_cast<size_t>(tbb::this_task_arena::max_concurrency()),
      tbb::make_filter<void, size_t>(tbb::filter_mode::serial_in_order, start) &
          tbb::make_filter<size_t, Outcome>(tbb::filter_mode::parallel, run) &
          tbb::make_filter<Outcome, void>(tbb::filter_mode::serial_in_order, finish));
  return status;
}

Status ParallelFor(size_t count, Progress& progress, const std::function<Status(size_t)>& work) {
  return ParallelThenInOrder(count, progress, [&](size_t index) -> Result<OrderedStep> {
    REVISIT_TRY(work(index));
    return OrderedStep([] {});
  });
}

Status ParallelForEach(size_t count, const Progress& progress,
                       const std::function<void(size_t)>& work) {
  constexpr size_t kBatch = 1024;
  tbb::parallel_for(size_t{0}, count, kBatch, [&](size_t first) {
    if (!progress.Check().ok()) return;
    for (size_t index = first; index < std::min(count, first + kBatch); ++index) work(index);
  });
  return progress.Check();
}

}  // namespace revisit
