#pragma once

#include <sys/types.h>

#include <cstdio>
#include <string>

namespace revisit::bench {

// Benchmarks run in build/bench. No word of their commands needs quoting.
inline const std::string kRevisit = "../bin/revisit";

// A failure ends the benchmark.
void RunQuietly(const std::string& command);
std::string FirstLineOf(const std::string& command);

// A program that runs until this object is destroyed, and is then killed.
class Program {
 public:
  // Returns once it has printed a line that has `ready` in it.
  explicit Program(const std::string& command, const std::string& ready = "ready");
  ~Program();
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;

  // The word that follows `label` in that line.
  std::string Announced(const std::string& label) const;

  double PeakMemoryMb() const;
  double CpuS() const;

  // From the /metrics of a program that has announced "http=": the lines that start with `prefix`.
  std::string MetricLines(const std::string& prefix) const;

 private:
  FILE* output_;
  pid_t pid_;
  std::string ready_line_;
};

// nats-server, with JetStream's store in `folder`.
class NatsServer : public Program {
 public:
  explicit NatsServer(const std::string& folder)
      : Program(
            "env PATH=$PATH:/usr/sbin nats-server -js -a 127.0.0.1 -p -1 -sd " + folder + " 2>&1",
            "client connections on ") {}

  std::string url() const { return "nats://" + Announced("connections on "); }
};

}  // namespace revisit::bench
