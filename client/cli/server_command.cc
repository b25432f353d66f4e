#include "client/cli/server_command.h"

#include <grpc/support/log.h>

namespace revisit::cli {

std::vector<Argument> ServerCommand::Declare() {
  std::vector<Argument> arguments = DeclareOwn();
  arguments.push_back({.usage = "--server HOST:PORT",
                       .field = &server_,
                       .help = "The server to talk to, if not " + sdk::ClientOptions().server,
                       .environment = "REVISIT_SERVER"});
  arguments.push_back({.usage = "--token TOKEN",
                       .field = &token_,
                       .help = "The bearer token, if the server needs one",
                       .environment = "REVISIT_TOKEN"});
  arguments.push_back({.usage = "--tls",
                       .field = &tls_,
                       .help = "Use TLS, trusting the signers that the system trusts",
                       .environment = "REVISIT_TLS"});
  arguments.push_back({.usage = "--tls-ca FILE",
                       .field = &tls_files_.ca_file,
                       .help = "Use TLS, trusting this certificate",
                       .environment = "REVISIT_TLS_CA"});
  arguments.push_back({.usage = "--tls-cert FILE",
                       .field = &tls_files_.certificate_file,
                       .help = "This client's certificate, if the server asks for one",
                       .environment = "REVISIT_TLS_CERT"});
  arguments.push_back({.usage = "--tls-key FILE",
                       .field = &tls_files_.key_file,
                       .help = "That certificate's private key",
                       .environment = "REVISIT_TLS_KEY"});
  arguments.push_back({"--retry-for SECONDS", &retry_for_s_,
                       "How long to wait for a server that has stopped answering"});
  return arguments;
}

Status ServerCommand::Run(const Console& console) {
  return server_ ? RunAt(*server_, console) : RunUnaddressed(console);
}

Status ServerCommand::RunUnaddressed(const Console& console) {
  return RunAt(sdk::ClientOptions().server, console);
}

Status ServerCommand::RunAt(const std::string& server, const Console& console) {
  constexpr double kMaxRetryS = 1e6;
  if (!(retry_for_s_ >= 0 && retry_for_s_ <= kMaxRetryS)) {
    return InvalidArgument("--retry-for: must be from 0 to 1000000 seconds");
  }
  if (server.empty()) return InvalidArgument("--server: must be HOST:PORT");
  gpr_set_log_function([](gpr_log_func_args*) {});  // Failures come back as statuses.
  const auto retry_for = std::chrono::milliseconds(static_cast<int64_t>(1000 * retry_for_s_));
  sdk::ClientOptions options{.server = server,
                             .token = token_.value_or(""),
                             .retry_for = retry_for,
                             .first_contact_for = std::chrono::seconds(2)};
  const bool names_tls_file =
      !(tls_files_.ca_file + tls_files_.certificate_file + tls_files_.key_file).empty();
  if (tls_ || names_tls_file) options.tls = tls_files_;
  return RunWith(sdk::Client(options), console);
}

}  // namespace revisit::cli
