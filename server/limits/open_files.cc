#include "server/limits/open_files.h"

#include <sys/eventfd.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

namespace revisit::server {

void AllowManyOpenFiles() {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

// The kernel hands out the lowest free number, so a high one means that all below are taken.
bool IsSpareDescriptor(int fd) {
  constexpr rlim_t kMostKeptBack = 1024;
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return true;
  return static_cast<rlim_t>(fd) < files.rlim_cur - std::min(files.rlim_cur / 2, kMostKeptBack);
}

Status CheckSpareDescriptors() {
  const int probe = eventfd(0, EFD_CLOEXEC);
  if (probe >= 0) close(probe);
  if (probe >= 0 && IsSpareDescriptor(probe)) return {};
  return Unavailable("the server has too many connections for its limit of open files");
}

}  // namespace revisit::server
