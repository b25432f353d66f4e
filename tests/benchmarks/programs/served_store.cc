#include "tests/benchmarks/programs/served_store.h"

#include <fmt/format.h>

#include <fstream>

#include "client/sdk/session_writer.h"
#include "tests/benchmarks/support/bench.h"

namespace revisit::bench {
namespace {

constexpr char kServer[] = "../bin/revisit-server";

// Makes the files that the command needs.
std::string ServerCommand(const std::filesystem::path& home, bool tls, const std::string& flags) {
  std::filesystem::create_directories(home);
  std::ofstream(home / "tokens", std::ios::app).flush();
  std::string command = fmt::format(
      "{0} --data {1}/store --tokens {1}/tokens --listen 127.0.0.1:0 --http 127.0.0.1:0 {2} "
      "2>>{1}/server.log",
      kServer, home.string(), flags);
  if (!tls) return command;
  RunQuietly(fmt::format(
      "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=bench "
      "-addext subjectAltName=IP:127.0.0.1 -keyout {0}/key -out {0}/certificate",
      home.string()));
  return command + fmt::format(" --tls-cert {0}/certificate --tls-key {0}/key", home.string());
}

}  // namespace

ServedStore::ServedStore(const std::filesystem::path& home, bool tls, const std::string& flags)
    : Program(ServerCommand(home, tls, flags)), home_(home), tls_(tls) {}

sdk::Client ServedStore::NewClient(const std::string& name, const std::string& role) const {
  // With no retries, any failure shows.
  sdk::ClientOptions options{
      .server = Announced("grpc="), .token = NewToken(name, role), .retry_for = {}};
  if (tls_) options.tls = {.ca_file = home_ / "certificate"};
  return sdk::Client(options);
}

std::string ServedStore::WorkerCommand(const std::string& name, const NatsServer& nats) const {
  std::ofstream(home_ / name) << NewToken(name, "worker");
  return fmt::format(
      "../bin/revisit-worker --nats {1} --threads 1 --http 127.0.0.1:0 --token-file {0}/{2} {3} "
      "2>>{0}/workers.log",
      home_.string(), nats.url(), name, tls_ ? "--tls-ca " + (home_ / "certificate").string() : "");
}

std::string ServedStore::NewToken(const std::string& name, const std::string& role) const {
  return FirstLineOf(fmt::format("{} token add --tokens {}/tokens --name {} --role {} 2>/dev/null",
                                 kServer, home_.string(), name, role));
}

void CreateQuietSite(const sdk::Client& client, const std::string& site) {
  Must(client.CreateSite(site));
  Must(client.UpdateSite(site, {}, {"detections"}));
}

void UploadSession(const sdk::Client& client, const std::string& site, const std::string& name,
                   const ScanSource& scans) {
  sdk::SessionWriter writer = Must(
      sdk::SessionWriter::Open(client, {.site = site, .name = name, .sensors = scans.sensors()}));
  for (size_t index = 0; index < scans.headers().size(); ++index)
    Must(writer.Add({scans.headers()[index], Must(scans.Read(index))}));
  Must(writer.Seal());
}

std::string StartComparison(const sdk::Client& client, const std::string& site,
                            const std::string& before, const std::string& after) {
  v1::Comparison comparison;
  comparison.set_before(before);
  comparison.set_after(after);
  return Must(client.StartJob(site, comparison)).id();
}

v1::Job AwaitSuccess(const sdk::Client& client, const std::string& site, const std::string& job) {
  v1::Job ended = Must(client.WaitForJob(site, job));
  Must(sdk::JobOutcome(ended));
  return ended;
}

}  // namespace revisit::bench
