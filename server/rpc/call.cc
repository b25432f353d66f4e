#include "server/rpc/call.h"

#include <google/protobuf/message.h>

#include <atomic>

#include "algorithms/model/text.h"
#include "proto/errors.h"
#include "proto/limit_errors.h"
#include "server/guarded.h"
#include "server/telemetry/log.h"

namespace revisit::server {
namespace {

// A message may quote the request, and travels twice in trailers that clients cap at 8 KiB.
constexpr size_t kMaxMessageBytes = 1000;

std::string_view AuthorizationOf(const grpc::ServerContext& context) {
  const auto found = context.client_metadata().find("authorization");
  if (found == context.client_metadata().end()) return {};
  return {found->second.data(), found->second.size()};
}

bool IsFirstInAWhile() {
  using Clock = std::chrono::steady_clock;
  static std::atomic<Clock::time_point> quiet_until;
  Clock::time_point known = quiet_until;
  return Clock::now() >= known &&
         quiet_until.compare_exchange_strong(known, Clock::now() + std::chrono::seconds(10));
}

LogLevel LevelOf(const Status& failure) {
  if (const std::string_view limit = proto::LimitOf(failure); !limit.empty()) {
    // A greedy robot must not fill the log instead, and nor must a fleet that waits for room.
    if (failure.code() == StatusCode::kUnavailable)
      return IsFirstInAWhile() ? LogLevel::kWarning : LogLevel::kDebug;
    return proto::PassesWithTime(limit) ? LogLevel::kDebug : LogLevel::kWarning;
  }
  const StatusCode code = failure.code();
  const bool is_servers_fault = code == StatusCode::kInternal || code == StatusCode::kDataLoss ||
                                code == StatusCode::kUnavailable ||
                                code == StatusCode::kResourceExhausted;
  return is_servers_fault ? LogLevel::kError : LogLevel::kInfo;
}

}  // namespace

grpc::Status Call::Serve(const Backend& shared, const char* method,
                         const grpc::ServerContext& context,
                         const google::protobuf::Message& request,
                         const std::function<Status(Call&)>& handle) {
  const auto start = std::chrono::steady_clock::now();
  std::string caller;
  const Status status = Guarded([&]() -> Status {
    const std::string_view authorization = AuthorizationOf(context);
    REVISIT_ASSIGN(Backend backend, Identify(shared, authorization));
    caller = backend.caller.name;
    Shares::Share open_call;
    if (!IsOfWorker(request)) {  // Or else a crowd of robots would cost the workers their jobs.
      REVISIT_ASSIGN(open_call, shared.quotas.OpenAnyCall());
    }
    Call call(std::move(backend), method, authorization);
    return handle(call);
  });
  shared.metrics.CountRpc(method, status.code(), std::chrono::steady_clock::now() - start);
  if (status.ok()) {
    Log(LogLevel::kDebug, "call served", {{"method", method}, {"caller", caller}});
    return grpc::Status::OK;
  }
  shared.metrics.CountRefusal(proto::LimitOf(status));
  const std::string message = Printable(Printable(status.message()).substr(0, kMaxMessageBytes));
  Log(LevelOf(status), "call failed",
      {{"method", method}, {"caller", caller}, {"peer", context.peer()}, {"error", message}});
  return {static_cast<grpc::StatusCode>(status.code()), message,
          proto::EncodeErrorDetails({status.code(), message}, *request.GetDescriptor())};
}

Status Call::Admit(const google::protobuf::Message& request) {
  site_ = ShardedSiteOf(method_, request);
  return server::Admit(backend_, method_, request);
}

Status Call::CheckStillAdmitted() const {
  REVISIT_TRY(backend_.authenticator.Authenticate(authorization_).status());
  return CheckSiteIsStillHere();
}

}  // namespace revisit::server
