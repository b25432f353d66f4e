#include "client/sdk/connection.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <fstream>
#include <random>
#include <sstream>
#include <thread>

#include "proto/grpc_runtime.h"
#include "proto/limit_errors.h"

namespace revisit::sdk {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds kFirstPause(100);
constexpr milliseconds kLongestPause(3000);

using Credentials = std::shared_ptr<grpc::ChannelCredentials>;

// Nothing for an empty path. `label` is the end of a PEM block's, such as "CERTIFICATE".
Result<std::string> ReadPem(const std::string& path, const std::string& label) {
  if (path.empty()) return std::string();
  std::ostringstream text;
  const std::ifstream file(path);
  if (!file) return InvalidArgument("cannot read " + path);
  text << file.rdbuf();
  if (text.view().find(label + "-----") != std::string_view::npos) return text.str();
  return InvalidArgument(path + " holds no " + label + " in PEM form");
}

Result<Credentials> CredentialsOf(const ClientOptions& options) {
  // gRPC aborts on a header that it cannot send.
  if (!std::ranges::all_of(options.token, [](char byte) { return byte > ' ' && byte <= '~'; })) {
    return InvalidArgument("the token has a space or another character that no token has");
  }
  if (!options.tls) return grpc::InsecureChannelCredentials();
  if (options.tls->certificate_file.empty() != options.tls->key_file.empty()) {
    return InvalidArgument("a client's certificate and its key go together");
  }
  grpc::SslCredentialsOptions pem;
  REVISIT_ASSIGN(pem.pem_root_certs, ReadPem(options.tls->ca_file, "CERTIFICATE"));
  REVISIT_ASSIGN(pem.pem_cert_chain, ReadPem(options.tls->certificate_file, "CERTIFICATE"));
  REVISIT_ASSIGN(pem.pem_private_key, ReadPem(options.tls->key_file, "PRIVATE KEY"));
  return grpc::SslCredentials(pem);
}

std::shared_ptr<grpc::Channel> OpenChannel(const std::string& server,
                                           const Credentials& credentials) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);  // It would be used even for loopback.
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);     // We retry, so gRPC need keep no copies.
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 30'000);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, kFirstPause.count());
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, kLongestPause.count());
  return grpc::CreateCustomChannel(server, credentials, arguments);
}

// From half to all of `pause`, so that a fleet does not return to a restarted server in step.
milliseconds Jittered(milliseconds pause) {
  std::random_device random;
  return milliseconds(std::uniform_int_distribution(pause.count() / 2, pause.count())(random));
}

// gRPC says little about a connection that one side began with TLS and the other without.
Status Unreachable(const ClientOptions& options, const std::string& cause, bool has_answered) {
  std::string message = "the server at " + options.server + " is unavailable: " + cause;
  if (!has_answered && cause.find("Connection refused") == std::string::npos &&
      cause.find("failed to connect") != std::string::npos &&
      !options.server.starts_with("unix:")) {
    message += options.tls ? " (does it serve TLS, with a certificate for this name from a trusted "
                             "signer? does it want one from the client?)"
                           : " (does it serve TLS?)";
  }
  return Unavailable(message);
}

}  // namespace

Connection::Connection(ClientOptions options) : options_(std::move(options)) {
  proto::KeepGrpcStarted();
  const Result<Credentials> credentials = CredentialsOf(options_);
  usable_ = credentials.status();
  if (!usable_.ok()) return;
  channel_ = OpenChannel(options_.server, *credentials);
  stub_ = v1::Revisit::NewStub(channel_);
}

Status Connection::Retry(const std::string* site,
                         const std::function<grpc::Status(grpc::ClientContext&)>& attempt,
                         milliseconds extra_time) {
  REVISIT_TRY(usable_);
  if (site != nullptr) REVISIT_TRY(proto::ValidateName(*site).Within("site"));
  const milliseconds patience =
      has_answered_ ? options_.retry_for : std::min(options_.retry_for, options_.first_contact_for);
  std::optional<std::chrono::steady_clock::time_point> give_up_time;

  for (milliseconds pause = kFirstPause;; pause = std::min(2 * pause, kLongestPause)) {
    grpc::ClientContext context;
    context.set_deadline(std::chrono::system_clock::now() + options_.call_timeout + extra_time);
    if (site != nullptr) context.AddMetadata(proto::kSiteMetadataKey, proto::PercentEncode(*site));
    if (!options_.token.empty()) context.AddMetadata("authorization", "Bearer " + options_.token);
    const grpc::Status reply = attempt(context);
    Status status(static_cast<StatusCode>(reply.error_code()), reply.error_message());
    if (!IsUnreachable(reply)) {
      has_answered_ = true;
      if (!proto::PassesWithTime(proto::LimitOf(status))) return status;
    }
    const auto now = std::chrono::steady_clock::now();
    if (!give_up_time) give_up_time = now + patience;
    if (now >= *give_up_time) {
      return IsUnreachable(reply) ? Unreachable(options_, status.message(), has_answered_) : status;
    }
    // A channel gets on with connecting only while some thread waits on it.
    const auto wake_time = std::min(now + Jittered(pause), *give_up_time);
    channel_->WaitForConnected(std::chrono::system_clock::now() + (wake_time - now));
    std::this_thread::sleep_until(wake_time);
  }
}

}  // namespace revisit::sdk
