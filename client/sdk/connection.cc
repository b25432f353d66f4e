#include "client/sdk/connection.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <random>
#include <thread>

#include "proto/grpc_runtime.h"

namespace revisit::sdk {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds kFirstPause(100);
constexpr milliseconds kLongestPause(3000);

std::shared_ptr<grpc::Channel> OpenChannel(const std::string& server) {
  proto::KeepGrpcStarted();
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);  // It would be used even for loopback.
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);     // We retry, so gRPC need keep no copies.
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 30'000);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, kFirstPause.count());
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, kLongestPause.count());
  return grpc::CreateCustomChannel(server, grpc::InsecureChannelCredentials(), arguments);
}

// From half to all of `pause`, so that a fleet does not return to a restarted server in step.
milliseconds Jittered(milliseconds pause) {
  std::random_device random;
  return milliseconds(std::uniform_int_distribution(pause.count() / 2, pause.count())(random));
}

}  // namespace

Connection::Connection(ClientOptions options)
    : options_(std::move(options)),
      channel_(OpenChannel(options_.server)),
      stub_(v1::Revisit::NewStub(channel_)) {}

Status Connection::Retry(const std::string* site,
                         const std::function<grpc::Status(grpc::ClientContext&)>& attempt,
                         milliseconds extra_time) {
  if (site != nullptr) REVISIT_TRY(proto::ValidateName(*site).Within("site"));
  const milliseconds patience =
      has_answered_ ? options_.retry_for : std::min(options_.retry_for, options_.first_contact_for);
  std::optional<std::chrono::steady_clock::time_point> give_up_time;

  for (milliseconds pause = kFirstPause;; pause = std::min(2 * pause, kLongestPause)) {
    grpc::ClientContext context;
    context.set_deadline(std::chrono::system_clock::now() + options_.call_timeout + extra_time);
    if (site != nullptr) context.AddMetadata(proto::kSiteMetadataKey, proto::PercentEncode(*site));
    const grpc::Status status = attempt(context);
    if (!IsUnreachable(status)) {
      has_answered_ = true;
      return {static_cast<StatusCode>(status.error_code()), status.error_message()};
    }
    const auto now = std::chrono::steady_clock::now();
    if (!give_up_time) give_up_time = now + patience;
    if (now >= *give_up_time) {
      return Unavailable("the server at " + options_.server +
                         " is unavailable: " + status.error_message());
    }
    // A channel gets on with connecting only while some thread waits on it.
    const auto wake_time = std::min(now + Jittered(pause), *give_up_time);
    channel_->WaitForConnected(std::chrono::system_clock::now() + (wake_time - now));
    std::this_thread::sleep_until(wake_time);
  }
}

}  // namespace revisit::sdk
