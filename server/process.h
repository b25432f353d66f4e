#pragma once

#include <csignal>

#include "algorithms/model/status.h"

// What the main() of the server and that of a worker share.
namespace revisit::server {

inline constexpr int kBadUsage = 2;

int ExitStatusOf(const Status& failure);

// Blocks the signals that stop the process, in this thread and all that it will start.
sigset_t BlockStopSignals();

// Sets up malloc for jobs.
void KeepFreedMemory();

}  // namespace revisit::server
