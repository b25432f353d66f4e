#pragma once

#include <chrono>
#include <string>

namespace revisit::server {

using Seconds = std::chrono::duration<double>;

// What the metrics of the server and of a worker have in common.
class StageMeter {
 public:
  virtual ~StageMeter() = default;

  virtual void CountStage(const std::string& stage, Seconds duration) = 0;
};

}  // namespace revisit::server
