#include "tests/benchmarks/programs/program.h"

#include <fmt/format.h>
#include <httplib.h>
#undef _res  // A macro of <resolv.h>, and a name that Eigen uses.
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <sstream>

#include "tests/benchmarks/support/bench.h"

namespace revisit::bench {
namespace {

std::string ReadLine(FILE* output, const std::string& command) {
  char line[400];
  if (output == nullptr || std::fgets(line, sizeof(line), output) == nullptr)
    Must(Internal("too little output from: " + command));
  const std::string text = line;
  return text.substr(0, text.find('\n'));
}

}  // namespace

void RunQuietly(const std::string& command) {
  if (std::system((command + " >command.log 2>&1").c_str()) != 0)
    Must(Internal("see command.log for the failure of: " + command));
}

std::string FirstLineOf(const std::string& command) {
  FILE* const output = popen(command.c_str(), "r");
  std::string line = ReadLine(output, command);
  pclose(output);
  return line;
}

// With setpriv, it ends even if the benchmark fails.
Program::Program(const std::string& command, const std::string& ready)
    : output_(popen(("echo $$ && exec setpriv --pdeathsig KILL " + command).c_str(), "r")),
      pid_(std::stoi(ReadLine(output_, command))) {
  while (ready_line_.find(ready) == std::string::npos) ready_line_ = ReadLine(output_, command);
}

Program::~Program() {
  kill(pid_, SIGKILL);
  pclose(output_);
}

std::string Program::Announced(const std::string& label) const {
  std::string word;
  std::istringstream(ready_line_.substr(ready_line_.find(label) + label.size())) >> word;
  return word;
}

double Program::PeakMemoryMb() const {
  std::ifstream status(fmt::format("/proc/{}/status", pid_));
  for (std::string word; status >> word;) {
    if (double kib = 0; word == "VmHWM:" && status >> kib) return kib * 1024 / 1e6;
  }
  return NAN;
}

double Program::CpuS() const {
  clockid_t clock = 0;
  timespec used{};
  if (clock_getcpuclockid(pid_, &clock) != 0 || clock_gettime(clock, &used) != 0) return NAN;
  return static_cast<double>(used.tv_sec) + 1e-9 * static_cast<double>(used.tv_nsec);
}

std::string Program::MetricLines(const std::string& prefix) const {
  const httplib::Result reply = httplib::Client(Announced("http=")).Get("/metrics");
  if (!reply) Must(Internal("cannot read the metrics"));
  std::string lines;
  std::istringstream all(reply->body);
  for (std::string line; std::getline(all, line);) {
    if (line.starts_with(prefix)) lines += line + "\n";
  }
  return lines;
}

}  // namespace revisit::bench
