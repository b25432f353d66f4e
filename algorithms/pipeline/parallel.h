#pragma once

#include <functional>

#include "algorithms/model/status.h"
#include "algorithms/pipeline/progress.h"

// Loops on all threads that can fail, can be cancelled, and give the same result on any number.
namespace revisit {

// Calls work(i) for each i below `count`, in any order, and advances the current stage.
// Of several failures, the one with the lowest index is returned.
Status ParallelFor(size_t count, Progress& progress, const std::function<Status(size_t)>& work);

// Likewise, but each call returns a last step. Those run one at a time, in the order of i, while
// only a few are waiting, which bounds the memory that they hold.
using OrderedStep = std::function<void()>;
Status ParallelThenInOrder(size_t count, Progress& progress,
                           const std::function<Result<OrderedStep>(size_t)>& work);

// Calls work(i) for each i below `count`, where each call is too short to be worth a check.
Status ParallelForEach(size_t count, const Progress& progress,
                       const std::function<void(size_t)>& work);

}  // namespace revisit
