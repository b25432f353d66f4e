#include "client/cli/private_server.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstring>
#include <utility>

namespace revisit::cli {
namespace {

constexpr char kServerProgram[] = "revisit-server";

Status SystemFailure(const std::string& action) {
  return Unavailable("cannot " + action + ": " + std::strerror(errno));
}

// The server that was built or installed with this program, or else the one on the PATH.
std::string ServerPath() {
  std::error_code error;
  const auto beside =
      std::filesystem::read_symlink("/proc/self/exe", error).parent_path() / kServerProgram;
  return std::filesystem::exists(beside, error) ? beside.string() : kServerProgram;
}

// Makes the server's malloc ask for huge pages, which spares it most of its page faults. glibc
// takes this only from the environment, as a program starts. The user's own setting stays.
void OfferHugePages() { setenv("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1", /*replace=*/0); }

// The child's half of the fork. The server inherits SIGTERM blocked, so even one that comes during
// its start makes it delete its folder.
[[noreturn]] void BecomeServer(const char* const* arguments, int output_fd, pid_t parent) {
  setpgid(0, 0);  // Ctrl-C is for the parent, which then removes the server.
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  dup2(output_fd, STDOUT_FILENO);
  if (getppid() == parent) execvp(arguments[0], const_cast<char* const*>(arguments));
  _exit(127);
}

}  // namespace

Status PrivateServer::Launch() {
  const std::lock_guard lock(mutex_);
  const char* temporary = std::getenv("TMPDIR");
  const std::string parent_folder = temporary != nullptr && *temporary != '\0' ? temporary : "/tmp";
  std::string folder = parent_folder + "/revisit-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) return SystemFailure("make a folder in " + parent_folder);
  folder_ = folder;

  // A socket's path is limited to 107 bytes. Through a descriptor that both processes share, it is
  // short whatever the folder is called.
  folder_fd_ = open(folder.c_str(), O_PATH | O_DIRECTORY);
  int output[2];
  if (folder_fd_ < 0 || pipe2(output, O_CLOEXEC) != 0) return SystemFailure("start the server");
  output_fd_ = output[0];
  address_ = "unix:/proc/self/fd/" + std::to_string(folder_fd_) + "/socket";

  const std::string program = ServerPath();
  const char* const arguments[] = {program.c_str(), "--ephemeral",       "--data",
                                   folder.c_str(),  "--listen",          address_.c_str(),
                                   "--workers=1",   "--log-level=error", nullptr};
  OfferHugePages();
  const pid_t parent = getpid();
  pid_ = fork();
  if (pid_ == 0) BecomeServer(arguments, output[1], parent);
  Status forked = pid_ < 0 ? SystemFailure("start the server") : Status();
  close(output[1]);
  return forked;
}

Result<std::string> PrivateServer::AwaitReady() {
  char first = 0;  // Of the line that the server prints once it is ready.
  if (TEMP_FAILURE_RETRY(read(output_fd_, &first, 1)) == 1) return address_;
  return Unavailable(ServerPath() + " did not start; it belongs beside revisit or on the PATH");
}

void PrivateServer::Remove() {
  const std::lock_guard lock(mutex_);
  if (pid_ > 0) {
    kill(pid_, SIGKILL);  // It holds nothing that is worth a clean stop.
    TEMP_FAILURE_RETRY(waitpid(pid_, nullptr, 0));
    pid_ = -1;
  }
  std::error_code ignored;
  if (!folder_.empty()) std::filesystem::remove_all(std::exchange(folder_, {}), ignored);
  for (int* fd : {&folder_fd_, &output_fd_}) {
    if (*fd >= 0) close(std::exchange(*fd, -1));
  }
}

}  // namespace revisit::cli
