#pragma once

#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

#include "tests/support/scratch_folder.h"

namespace revisit {

struct Exit {
  int status = 0;  // As a shell has it: 128 and the number, after a signal.
  std::string out;
  std::string err;
};

// A running program, which is killed with this object.
class Process {
 public:
  // `environment` holds NAME=VALUE settings on top of ours.
  explicit Process(const std::vector<std::string>& command,
                   const std::vector<std::string>& environment = {});
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  void Signal(int signal) const;
  Exit Wait();

  // What it has printed so far.
  std::string Out() const { return files_.Read("out"); }
  std::string Err() const { return files_.Read("err"); }

 private:
  ScratchFolder files_;
  pid_t pid_ = -1;
};

// Whether `condition` comes true within a minute.
bool Eventually(const std::function<bool()>& condition);

}  // namespace revisit
