#include "proto/errors.h"

#include <google/protobuf/descriptor.h>

#include "proto/limit_errors.h"

namespace revisit::proto {
namespace {

constexpr char kErrorInfoUrl[] = "type.googleapis.com/google.rpc.ErrorInfo";

const char* Reason(StatusCode code) {
  switch (code) {
    case StatusCode::kInvalidArgument:
      return "INVALID_FIELD";
    case StatusCode::kNotFound:
      return "NO_SUCH_RESOURCE";
    case StatusCode::kAlreadyExists:
      return "CONFLICTS_WITH_EXISTING";
    case StatusCode::kFailedPrecondition:
      return "WRONG_STATE";
    case StatusCode::kResourceExhausted:
      return "LIMIT_REACHED";
    case StatusCode::kUnauthenticated:
      return "NO_VALID_TOKEN";
    case StatusCode::kPermissionDenied:
      return "NOT_ALLOWED";
    case StatusCode::kCancelled:
      return "CALL_CANCELLED";
    case StatusCode::kUnavailable:
      return "SERVER_UNAVAILABLE";
    case StatusCode::kDataLoss:
      return "STORE_DAMAGED";
    default:
      return "SERVER_FAULT";
  }
}

// "sensors[0]: camera: the ..." gives "sensors[0].camera". Only real fields count.
std::string FieldPath(std::string_view message, const google::protobuf::Descriptor* type) {
  std::string path;
  for (size_t end = 0; type != nullptr && (end = message.find(": ")) != std::string_view::npos;) {
    const std::string step(message.substr(0, end));
    const auto* field = type->FindFieldByName(step.substr(0, step.find('[')));
    if (field == nullptr) break;
    path += (path.empty() ? "" : ".") + step;
    type = field->message_type();
    message.remove_prefix(end + 2);
  }
  return path;
}

}  // namespace

std::string EncodeErrorDetails(const Status& failure, const google::protobuf::Descriptor& request) {
  v1::ErrorInfo info;
  info.set_reason(Reason(failure.code()));
  info.set_domain("revisit");
  if (const std::string field = FieldPath(failure.message(), &request); !field.empty()) {
    (*info.mutable_metadata())["field"] = field;
  }
  if (const std::string_view limit = LimitOf(failure); !limit.empty()) {
    (*info.mutable_metadata())["limit"] = limit;
  }
  v1::ErrorStatus status;
  status.set_code(static_cast<int>(failure.code()));
  status.set_message(failure.message());
  google::protobuf::Any* detail = status.add_details();
  detail->set_type_url(kErrorInfoUrl);
  detail->set_value(info.SerializeAsString());
  return status.SerializeAsString();
}

std::optional<v1::ErrorInfo> DecodeErrorDetails(const std::string& details) {
  v1::ErrorStatus status;
  if (!status.ParseFromString(details)) return std::nullopt;
  for (const google::protobuf::Any& detail : status.details()) {
    v1::ErrorInfo info;
    if (detail.type_url() == kErrorInfoUrl && info.ParseFromString(detail.value())) return info;
  }
  return std::nullopt;
}

}  // namespace revisit::proto
