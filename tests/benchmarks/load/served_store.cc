#include "tests/benchmarks/load/served_store.h"

#include <fmt/format.h>

#include <csignal>
#include <fstream>

#include "tests/benchmarks/support/bench.h"

namespace revisit::bench {
namespace {

// Benchmarks run in build/bench. No word of these commands needs quoting.
constexpr char kServer[] = "../bin/revisit-server";

std::string ReadLine(FILE* output) {
  char line[200];
  if (output == nullptr || std::fgets(line, sizeof(line), output) == nullptr) {
    Must(Internal("a command printed nothing; see server.log"));
  }
  const std::string text = line;
  return text.substr(0, text.find('\n'));
}

std::string FirstLineOf(const std::string& command) {
  FILE* const output = popen(command.c_str(), "r");
  std::string line = ReadLine(output);
  pclose(output);
  return line;
}

}  // namespace

ServedStore::ServedStore(const std::filesystem::path& home, bool tls) : home_(home), tls_(tls) {
  std::filesystem::create_directories(home);
  std::ofstream(home / "tokens", std::ios::app).flush();
  // With no workers, the upkeep that each seal queues waits: this measures ingest alone.
  std::string command = fmt::format(
      "echo $$ && exec {0} --data {1}/store --tokens {1}/tokens --listen 127.0.0.1:0 --workers 0 "
      "2>>{1}/server.log",
      kServer, home.string());
  if (tls) {
    FirstLineOf(fmt::format(
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=load "
        "-addext "
        "subjectAltName=IP:127.0.0.1 -keyout {0}/key -out {0}/certificate 2>/dev/null && echo made",
        home.string()));
    command += fmt::format(" --tls-cert {0}/certificate --tls-key {0}/key", home.string());
  }
  output_ = popen(command.c_str(), "r");
  pid_ = std::stoi(ReadLine(output_));
  const std::string ready = ReadLine(output_);
  address_ = ready.substr(ready.find('=') + 1);
}

ServedStore::~ServedStore() {
  kill(pid_, SIGKILL);
  pclose(output_);
}

sdk::Client ServedStore::NewClient(const std::string& name, const std::string& role) const {
  // With no retries, any failure shows.
  sdk::ClientOptions options{.server = address_, .retry_for = {}};
  options.token =
      FirstLineOf(fmt::format("{} token add --tokens {}/tokens --name {} --role {} 2>/dev/null",
                              kServer, home_.string(), name, role));
  if (tls_) options.tls = {.ca_file = home_ / "certificate"};
  return sdk::Client(options);
}

double ServedStore::PeakMemoryMb() const {
  std::ifstream status(fmt::format("/proc/{}/status", pid_));
  for (std::string word; status >> word;) {
    if (double kib = 0; word == "VmHWM:" && status >> kib) return kib * 1024 / 1e6;
  }
  return NAN;
}

}  // namespace revisit::bench
