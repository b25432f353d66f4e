#pragma once

#include <filesystem>
#include <string>

#include "algorithms/model/scan_source.h"
#include "client/sdk/client.h"
#include "tests/benchmarks/programs/program.h"

namespace revisit::bench {

// The real server, with tokens, on loopback.
class ServedStore : public Program {
 public:
  // All its files are in `home`, which a later server can take over.
  ServedStore(const std::filesystem::path& home, bool tls, const std::string& flags);

  // With a connection and a new token of its own.
  sdk::Client NewClient(const std::string& name, const std::string& role) const;

  // Runs revisit-worker with one thread, and a new token of its own.
  std::string WorkerCommand(const std::string& name, const NatsServer& nats) const;

 private:
  std::string NewToken(const std::string& name, const std::string& role) const;

  std::filesystem::path home_;
  bool tls_;
};

// Makes a site where sealing a session starts no job.
void CreateQuietSite(const sdk::Client& client, const std::string& site);

// Seals it too.
void UploadSession(const sdk::Client& client, const std::string& site, const std::string& name,
                   const ScanSource& scans);

// With the default detector. Returns the job's id.
std::string StartComparison(const sdk::Client& client, const std::string& site,
                            const std::string& before, const std::string& after);

// A job that fails ends the benchmark.
v1::Job AwaitSuccess(const sdk::Client& client, const std::string& site, const std::string& job);

}  // namespace revisit::bench
