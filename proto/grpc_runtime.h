#pragma once

#include <grpc/grpc.h>

#include <mutex>

namespace revisit::proto {

// Keeps gRPC started until the process ends. Otherwise it shuts down with the last channel or
// server, and after a write that had to wait, gRPC 1.51 can take 10 s over that.
inline void KeepGrpcStarted() {
  static std::once_flag once;
  std::call_once(once, grpc_init);
}

}  // namespace revisit::proto
