#include "client/sdk/connection.h"

#include <algorithm>
#include <random>
#include <thread>

#include "proto/limit_errors.h"

namespace revisit::sdk {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds kFirstPause(100);
constexpr milliseconds kLongestPause(3000);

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
  const auto channel = proto::OpenChannel(options_.server, options_.tls);
  usable_ = channel.ok() ? proto::CheckSendable(options_.token) : channel.status();
  if (!usable_.ok()) return;
  channel_ = *channel;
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
    proto::AddHeaders(context, site != nullptr ? *site : "", options_.token);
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
