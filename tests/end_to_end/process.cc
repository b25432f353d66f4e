#include "tests/end_to_end/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <stdexcept>
#include <thread>

namespace revisit {

Process::Process(const std::vector<std::string>& command,
                 const std::vector<std::string>& environment) {
  // env replaces itself with the program, and undoes any signals that our parent ignores.
  std::vector<const char*> words = {"env",
                                    "--default-signal",
                                    "--unset=REVISIT_SERVER",
                                    "--unset=REVISIT_TLS",
                                    "--unset=REVISIT_TLS_CA",
                                    "--unset=REVISIT_TLS_CERT",
                                    "--unset=REVISIT_TLS_KEY"};
  for (const std::string& setting : environment) words.push_back(setting.c_str());
  for (const std::string& word : command) words.push_back(word.c_str());
  words.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, files_.Write("out", "").c_str(),
                                   O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, files_.Write("err", "").c_str(),
                                   O_WRONLY, 0);
  const int error =
      posix_spawnp(&pid_, "env", &actions, nullptr, const_cast<char**>(words.data()), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot start " + command.front());
}

Process::~Process() {
  if (pid_ <= 0) return;
  Signal(SIGKILL);
  waitpid(pid_, nullptr, 0);
}

void Process::Signal(int signal) const {
  if (pid_ > 0) kill(pid_, signal);
}

Exit Process::Wait() {
  int status = 0;
  if (pid_ <= 0 || waitpid(pid_, &status, 0) != pid_)
    throw std::runtime_error("nothing to wait for");
  pid_ = -1;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), Out(), Err()};
}

bool Eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return true;
}

}  // namespace revisit
