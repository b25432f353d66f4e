#include "server/worker/worker_flags.h"

#include <unistd.h>

#include <sstream>

#include "proto/names.h"
#include "server/cluster/work_queue.h"
#include "server/commands/address.h"
#include "server/commands/flag_table.h"
#include "storage/database/files.h"

namespace revisit::server {
namespace {

struct AccessFlags {
  std::string token_file;
  bool tls = false;
  proto::TlsOptions files;
};

std::vector<Flag> DeclareWorkerFlags(WorkerFlags& flags, AccessFlags& access) {
  return {
      {"nats", "URL", &flags.nats, "The JetStream server that has the jobs", /*required=*/true},
      {"server", "HOST:PORT", &flags.server,
       "Call this proxy, and not the server that a job names"},
      {"token-file", "FILE", &access.token_file, "Holds a worker's token; or set REVISIT_TOKEN"},
      {"tls", "", &access.tls, "Use TLS, trusting the signers that the system trusts"},
      {"tls-ca", "FILE", &access.files.ca_file, "Use TLS, trusting this certificate"},
      {"tls-cert", "FILE", &access.files.certificate_file, "This worker's own certificate"},
      {"tls-key", "FILE", &access.files.key_file, "That certificate's private key"},
      {"insecure", "", &flags.insecure, "Call servers beyond loopback even without TLS"},
      {"name", "NAME", &flags.name, "What jobs call this worker, if not HOST-PID"},
      {"http", "HOST:PORT", &flags.http, "Where to serve /metrics and /healthz"},
      {"threads", "N", &flags.threads, "How many threads a job may use; 0 for all cores"},
      {"log-format", "FORMAT", &flags.log_format, "text or json"},
      {"log-level", "LEVEL", &flags.log_level, "debug, info, warning, error or off"},
      {"version", "", &flags.version, "Print the version"},
      {"help", "", &flags.help, "Print this text"},
  };
}

Result<std::string> ReadWorkerToken(const std::string& file) {
  if (file.empty()) {
    const char* const token = std::getenv("REVISIT_TOKEN");
    return std::string(token != nullptr ? token : "");
  }
  const Result<std::string> text = storage::ReadFile(file);
  if (!text.ok()) return InvalidArgument("--token-file: " + text.status().message());
  std::string token;
  std::istringstream(*text) >> token;
  if (token.empty()) return InvalidArgument("--token-file: " + file + " is empty");
  return token;
}

std::string HostAndPid() {
  char host[65] = {};
  gethostname(host, sizeof(host) - 1);
  return std::string(host) + "-" + std::to_string(getpid());
}

}  // namespace

Result<WorkerFlags> ParseWorkerFlags(int argc, char* const* argv) {
  WorkerFlags flags;
  AccessFlags access;
  REVISIT_TRY(ParseFlagTable(DeclareWorkerFlags(flags, access), argc, argv));
  if (flags.help || flags.version) return flags;
  REVISIT_TRY(WorkQueue::CheckUrls(flags.nats).Within("--nats"));
  if (!flags.server.empty()) REVISIT_TRY(ParseHostPort(flags.server).status().Within("--server"));
  if (!flags.http.empty()) REVISIT_TRY(ParseHostPort(flags.http).status().Within("--http"));
  if (flags.name.empty()) flags.name = HostAndPid();
  REVISIT_TRY(proto::ValidateName(flags.name).Within("--name"));
  REVISIT_ASSIGN(flags.token, ReadWorkerToken(access.token_file));
  REVISIT_TRY(proto::CheckSendable(flags.token));
  const proto::TlsOptions& files = access.files;
  if (access.tls || !(files.ca_file + files.certificate_file + files.key_file).empty())
    flags.tls = files;
  REVISIT_TRY(proto::CheckTlsOptions(flags.tls));
  return flags;
}

std::string WorkerUsage() {
  WorkerFlags defaults;
  AccessFlags access;
  return "usage: revisit-worker --nats URL [FLAG...]\n" +
         DescribeFlags(DeclareWorkerFlags(defaults, access));
}

}  // namespace revisit::server
