#pragma once

#include <google/protobuf/descriptor.h>
#include <grpcpp/support/status.h>

#include "algorithms/model/status.h"

namespace revisit::server {

// Logs how a call ended, and returns its status as the client should get it, with an ErrorInfo.
grpc::Status ReplyStatus(const char* method, const Status& status,
                         const google::protobuf::Descriptor& request);

}  // namespace revisit::server
