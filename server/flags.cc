#include "server/flags.h"

#include "server/address.h"
#include "server/flag_table.h"

namespace revisit::server {
namespace {

std::vector<Flag> DeclareFlags(Flags& flags, std::vector<std::string>& limits) {
  return {
      {"data", "DIR", &flags.data, "The store's folder, made if need be", /*required=*/true},
      {"listen", "HOST:PORT", &flags.listen, "Where to serve gRPC; or unix:PATH"},
      {"http", "HOST:PORT", &flags.http, "Where to serve /metrics and /healthz"},
      {"tokens", "FILE", &flags.tokens, "Serve only the holders of these tokens"},
      {"tls-cert", "FILE", &flags.tls.certificate, "Serve with TLS and this certificate, in PEM"},
      {"tls-key", "FILE", &flags.tls.key, "The certificate's private key"},
      {"tls-client-ca", "FILE", &flags.tls.client_ca, "Need client certificates signed by this"},
      {"insecure", "", &flags.insecure, "Listen beyond loopback even without tokens and TLS"},
      {"workers", "N", &flags.workers, "How many jobs run at once; with 0, jobs wait"},
      {"threads", "N", &flags.threads, "How many threads a job may use; 0 for all cores"},
      {"limit", "NAME=VALUE", &limits, "Change a limit, such as job_seconds; may be repeated"},
      {"log-format", "FORMAT", &flags.log_format, "text or json"},
      {"log-level", "LEVEL", &flags.log_level, "debug, info, warning, error or off"},
      {"ephemeral", "", &flags.ephemeral, "Never sync, and delete DIR at exit; DIR must be empty"},
      {"version", "", &flags.version, "Print the version"},
      {"help", "", &flags.help, "Print this text"},
  };
}

Status CheckExposure(const Flags& flags, const std::string& address) {
  if (IsLocal(address) || flags.insecure || (!flags.tokens.empty() && flags.tls.on())) return {};
  return InvalidArgument(address +
                         " is beyond loopback, which needs --tokens and TLS (--tls-cert and "
                         "--tls-key), or else --insecure");
}

Status ValidateFlags(const Flags& flags) {
  if (flags.help || flags.version) return {};
  if (flags.tls.on() == flags.tls.key.empty()) {
    return InvalidArgument("--tls-cert and --tls-key go together");
  }
  if (!flags.tls.on() && !flags.tls.client_ca.empty()) {
    return InvalidArgument("--tls-client-ca needs --tls-cert and --tls-key");
  }
  if (!IsUnixSocket(flags.listen)) {
    REVISIT_TRY(ParseHostPort(flags.listen).status().Within("--listen"));
  }
  REVISIT_TRY(CheckExposure(flags, flags.listen).Within("--listen"));
  if (flags.http.empty()) return {};
  if (IsUnixSocket(flags.http)) return InvalidArgument("--http: must be HOST:PORT");
  REVISIT_TRY(ParseHostPort(flags.http).status().Within("--http"));
  return CheckExposure(flags, flags.http).Within("--http");
}

}  // namespace

Result<Flags> ParseFlags(int argc, char* const* argv) {
  Flags flags;
  std::vector<std::string> limits;
  REVISIT_TRY(ParseFlagTable(DeclareFlags(flags, limits), argc, argv));
  for (const std::string& limit : limits) REVISIT_TRY(flags.limits.Set(limit).Within("--limit"));
  REVISIT_TRY(ValidateFlags(flags));
  return flags;
}

std::string Usage() {
  Flags defaults;
  std::vector<std::string> limits;
  return "usage: revisit-server --data DIR [FLAG...]\n" +
         DescribeFlags(DeclareFlags(defaults, limits));
}

}  // namespace revisit::server
