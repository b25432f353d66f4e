#pragma once

#include <optional>
#include <string>

#include "algorithms/model/status.h"
#include "revisit/v1/error.pb.h"

namespace revisit::proto {

// The bytes for a failed call's `grpc-status-details-bin`. If the failure's message starts with
// fields of the request, as in "scan: sensor: ...", the ErrorInfo names them.
std::string EncodeErrorDetails(const Status& failure, const google::protobuf::Descriptor& request);

std::optional<v1::ErrorInfo> DecodeErrorDetails(const std::string& details);

}  // namespace revisit::proto
