#include "server/rpc/reply_status.h"

#include "algorithms/model/text.h"
#include "proto/errors.h"
#include "server/log.h"

namespace revisit::server {
namespace {

// A message may quote the request, and travels twice in trailers that clients cap at 8 KiB.
constexpr size_t kMaxMessageBytes = 1000;

bool IsServersFault(StatusCode code) {
  return code == StatusCode::kInternal || code == StatusCode::kDataLoss ||
         code == StatusCode::kUnavailable || code == StatusCode::kResourceExhausted;
}

}  // namespace

grpc::Status ReplyStatus(const char* method, const Status& status,
                         const google::protobuf::Descriptor& request) {
  if (status.ok()) {
    Log(LogLevel::kDebug, "call served", {{"method", method}});
    return grpc::Status::OK;
  }
  const std::string message = Printable(Printable(status.message()).substr(0, kMaxMessageBytes));
  Log(IsServersFault(status.code()) ? LogLevel::kError : LogLevel::kInfo, "call failed",
      {{"method", method}, {"error", message}});
  return {static_cast<grpc::StatusCode>(status.code()), message,
          proto::EncodeErrorDetails({status.code(), message}, request)};
}

}  // namespace revisit::server
