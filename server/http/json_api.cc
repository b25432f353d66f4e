#include "server/http/json_api.h"

#include <google/protobuf/util/json_util.h>

#include "proto/limit_errors.h"
#include "proto/names.h"
#include "server/guarded.h"
#include "server/rpc/handlers.h"
#include "server/rpc/methods.h"

namespace revisit::server {
namespace {

constexpr size_t kMaxJsonReplyBytes = size_t{256} << 20;

struct JsonCall {
  const Backend& backend;
  const std::string& method;
  const std::string& request;
};

Status Accept(const JsonCall& call, google::protobuf::Message& request) {
  const auto parsed = google::protobuf::util::JsonStringToMessage(call.request, &request);
  if (!parsed.ok())
    return InvalidArgument("the request is not valid: " + std::string(parsed.message()));
  return Admit(call.backend, call.method, request);
}

Status AppendJson(const google::protobuf::Message& message, std::string& json) {
  google::protobuf::util::JsonPrintOptions options;
  options.always_print_primitive_fields = true;
  options.preserve_proto_field_names = true;
  const auto printed = google::protobuf::util::MessageToJsonString(message, &json, options);
  if (!printed.ok()) return Internal(std::string(printed.message()));
  return json.size() <= kMaxJsonReplyBytes
             ? Status()
             : ResourceExhausted("the reply is over 256 MiB; ask for a part, or use gRPC");
}

template <typename Request>
Result<std::string> AnswerOnce(const JsonCall& call) {
  Request request;
  REVISIT_TRY(Accept(call, request));
  REVISIT_ASSIGN(const auto reply, Handle(call.backend, request));
  REVISIT_TRY(CheckSiteIsStillHere(call.backend, ShardedSiteOf(call.method, request)));
  std::string json;
  REVISIT_TRY(AppendJson(reply, json));
  return json;
}

template <typename Request, typename Reply>
Result<std::string> AnswerInPieces(const JsonCall& call) {
  Request request;
  REVISIT_TRY(Accept(call, request));
  std::string json = R"({"messages":[)";
  const auto send = [&](const Reply& reply) {
    if (json.back() != '[') json += ',';
    return AppendJson(reply, json);
  };
  REVISIT_TRY(Handle(call.backend, request, Replies<Reply>{send, [] { return Status(); }}));
  return std::move(json) + "]}";
}

#define REVISIT_ONCE(Method, Reply) {#Method, AnswerOnce<v1::Method##Request>},
#define REVISIT_IN_PIECES(Method, Reply) {#Method, AnswerInPieces<v1::Method##Request, v1::Reply>},
const std::map<std::string, Result<std::string> (*)(const JsonCall&)> kAnswers = {
    REVISIT_UNARY_METHODS(REVISIT_ONCE) REVISIT_READING_METHODS(REVISIT_IN_PIECES)};
#undef REVISIT_ONCE
#undef REVISIT_IN_PIECES

}  // namespace

Result<std::string> CallAsJson(const Backend& shared, std::string_view authorization,
                               const std::string& method, const std::string& request) {
  const auto answer = kAnswers.find(method);
  if (answer == kAnswers.end()) {
    return Status(StatusCode::kUnimplemented,
                  "there is no method " + proto::Quoted(method) + " over HTTP");
  }
  const auto start = std::chrono::steady_clock::now();
  Result<std::string> reply = Guarded([&]() -> Result<std::string> {
    REVISIT_ASSIGN(const Backend backend, Identify(shared, authorization));
    return answer->second({backend, method, request});
  });
  shared.metrics.CountRpc(answer->first.c_str(), reply.status().code(),
                          std::chrono::steady_clock::now() - start);
  if (!reply.ok()) shared.metrics.CountRefusal(proto::LimitOf(reply.status()));
  return reply;
}

}  // namespace revisit::server
