#pragma once

#include <exception>
#include <new>

#include "algorithms/model/status.h"

namespace revisit::server {

// Runs `work`, which returns a Status or a Result, and turns an exception into a failure, so that
// no request or job can stop the server.
template <typename Work>
auto Guarded(Work work) -> decltype(work()) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    return ResourceExhausted("the server ran out of memory");
  } catch (const std::exception& error) {
    return Internal(error.what());
  }
}

}  // namespace revisit::server
