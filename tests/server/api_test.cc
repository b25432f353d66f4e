// The API as a client in another language sees it: through the generated stub, with no SDK.
#include <google/protobuf/text_format.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/impl/client_unary_call.h>

#include "proto/errors.h"
#include "revisit/v1/service.grpc.pb.h"
#include "server/server.h"
#include "tests/support/matchers.h"
#include "tests/support/scratch_folder.h"

namespace revisit::server {
namespace {

using Stub = v1::Revisit::Stub;

constexpr char kPose[] = "session_from_body { rotation { w: 1 } } ";

template <typename Message>
Message Parse(const std::string& text) {
  Message message;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &message)) << text;
  return message;
}

// "OK", or the ErrorInfo's reason and field.
std::string RayOutcome(const grpc::Status& status) {
  if (status.ok()) return "OK";
  v1::ErrorInfo info = proto::DecodeErrorDetails(status.error_details()).value();
  return info.reason() + " " + (*info.mutable_metadata())["field"];
}

class ApiTest : public testing::Test {
 protected:
  ApiTest() {
    EXPECT_EQ(Call(&Stub::CreateSite, "site: 's'"), "OK");
    EXPECT_EQ(Create("name: 'l' kind: SENSOR_KIND_LIDAR } sensors { name: 'd' kind: "
                     "SENSOR_KIND_DEPTH_CAMERA "
                     "camera { width_px: 2 height_px: 1 fx_px: 1 fy_px: 1 }"),
              "OK");
  }

  template <typename Request, typename Response>
  std::string Call(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&, Response*),
                   const std::string& request) {
    grpc::ClientContext context;
    Response response;
    return RayOutcome((stub_.*method)(&context, Parse<Request>(request), &response));
  }

  std::string Create(const std::string& sensor) {
    return Call(&Stub::CreateSession, "site: 's' session: 'a' sensors { " + sensor + " }");
  }

  std::string Upload(const std::vector<std::string>& pieces) {
    grpc::ClientContext context;
    v1::UploadScansResponse response;
    const auto writer = stub_.UploadScans(&context, &response);
    for (const std::string& piece : pieces) {
      writer->Write(Parse<v1::UploadScansRequest>("site: 's' session: 'a' " + piece));
    }
    writer->WritesDone();
    return RayOutcome(writer->Finish());
  }

  // Sends one message to a method that has no stub here, and returns the first reply's bytes.
  std::string CallRaw(const char* method, const std::string& request) {
    const grpc::Slice slice(request);
    const grpc::ByteBuffer sent(&slice, 1);
    grpc::ByteBuffer received;
    grpc::ClientContext context;
    grpc::internal::BlockingUnaryCall(
        channel_.get(), {method, grpc::internal::RpcMethod::NORMAL_RPC}, &context, sent, &received);
    grpc::Slice reply;
    return received.DumpToSingleSlice(&reply).ok() ? std::string(reply.begin(), reply.end()) : "";
  }

  Flags FlagsOn(const std::string& listen) const {
    return {.data = folder_.path() / listen, .listen = listen, .workers = 0, .ephemeral = true};
  }

  const Server& server() const { return *server_; }

 private:
  ScratchFolder folder_;
  std::unique_ptr<Server> server_ = *Server::Start(FlagsOn("127.0.0.1:0"));
  std::shared_ptr<grpc::Channel> channel_ = [this] {
    grpc::ChannelArguments arguments;
    arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    return grpc::CreateCustomChannel(server_->grpc_address(), grpc::InsecureChannelCredentials(),
                                     arguments);
  }();
  Stub stub_{channel_};
};

std::string OnePoint(int index) {
  return "index: " + std::to_string(index) + " scan { " + kPose +
         "point_cloud { point_count: 1 } } ";
}

TEST_F(ApiTest, NamesTheFieldOfABadLookUp) {
  EXPECT_EQ(Call(&Stub::CreateSite, ""), "INVALID_FIELD site");
  EXPECT_EQ(Call(&Stub::GetSession, "site: 'x' session: 'a'"), "NO_SUCH_RESOURCE site");
  EXPECT_EQ(Call(&Stub::GetSession, "site: 's' session: 'x'"), "NO_SUCH_RESOURCE session");
  EXPECT_EQ(Call(&Stub::GetJob, "site: 's'"), "INVALID_FIELD job");
  EXPECT_EQ(Call(&Stub::ListChanges, "site: 's' change_set: 'x'"), "NO_SUCH_RESOURCE change_set");
  EXPECT_EQ(Call(&Stub::ListSites, "page_size: -1"), "INVALID_FIELD page_size");
  EXPECT_EQ(Call(&Stub::ListJobs, "site: 's' page_token: 'zz'"), "INVALID_FIELD page_token");
  EXPECT_EQ(Call(&Stub::ListDetectors, "page_token: 'zz'"), "INVALID_FIELD page_token");
}

TEST_F(ApiTest, NamesTheFieldOfABadSession) {
  EXPECT_EQ(Call(&Stub::CreateSession, "site: 's' session: 'b'"), "INVALID_FIELD sensors");
  EXPECT_EQ(Create("name: 'l'"), "INVALID_FIELD sensors[0].kind");
  EXPECT_EQ(Create("name: 'l' kind: 2"), "INVALID_FIELD sensors[0].camera");
  EXPECT_EQ(Create("name: 'l' kind: 1 min_range_m: nan"), "INVALID_FIELD sensors[0].min_range_m");
  EXPECT_EQ(Create("name: 'l' kind: 1 } sensors { name: 'l' kind: 1"),
            "INVALID_FIELD sensors[1].name");
  EXPECT_EQ(Create("name: 'l' kind: 1"), "CONFLICTS_WITH_EXISTING session");
}

TEST_F(ApiTest, NamesTheFieldOfABadScan) {
  const std::string scan = std::string("scan { ") + kPose;
  const std::string depth = scan + "sensor: 1 depth_frame { depth { size_bytes: 4 ";
  EXPECT_EQ(Upload({"data: 'x'"}), "INVALID_FIELD data");
  EXPECT_EQ(Upload({scan + "}"}), "INVALID_FIELD scan");
  EXPECT_EQ(Upload({"scan { point_cloud {} }"}), "INVALID_FIELD scan.session_from_body");
  EXPECT_EQ(Upload({scan + "sensor: 2 point_cloud {} }"}), "INVALID_FIELD scan.sensor");
  EXPECT_EQ(Upload({scan + "sensor: 1 point_cloud {} }"}), "INVALID_FIELD scan.sensor");
  EXPECT_EQ(Upload({OnePoint(0) + "data: 'thirteen byte'"}), "INVALID_FIELD data");
  EXPECT_EQ(Upload({OnePoint(-1)}), "INVALID_FIELD index");
  EXPECT_EQ(Upload({OnePoint(1) + "data: 'twelve bytes'"}), "WRONG_STATE index");
  EXPECT_EQ(Upload({depth + "encoding: 1 width_px: 2 height_px: 1 } } } data: 'junk'"}),
            "INVALID_FIELD scan.depth_frame.depth");
  EXPECT_EQ(Upload({depth + "encoding: 5 width_px: 1 height_px: 2 } } } data: 'junk'"}),
            "INVALID_FIELD scan.depth_frame.depth");
  EXPECT_EQ(Upload({depth + "encoding: 2 } } } data: 'junk'"}),
            "INVALID_FIELD scan.depth_frame.depth.encoding");
  EXPECT_EQ(Upload({depth + "encoding: 5 width_px: 2 height_px: 1 } } } data: 'good'"}), "OK");
}

TEST_F(ApiTest, KeepsTheWholeScansOfAStreamThatEndsMidScan) {
  EXPECT_EQ(
      Upload({OnePoint(0) + "data: 'twelve'", "data: ' bytes'", OnePoint(1) + "data: 'half'"}),
      "INVALID_FIELD data");
  EXPECT_EQ(Call(&Stub::SealSession, "site: 's' session: 'a' scan_count: 2"),
            "WRONG_STATE scan_count");
  EXPECT_EQ(Call(&Stub::SealSession, "site: 's' session: 'a' scan_count: 1"), "OK");
}

TEST_F(ApiTest, ChecksAJobBeforeItQueuesIt) {
  const auto start = [&](const std::string& fields) {
    return Call(&Stub::StartJob, "site: 's' comparison { before: 'a' " + fields + " }");
  };
  EXPECT_EQ(start("after: 'a'"), "WRONG_STATE comparison.before");
  ASSERT_EQ(Upload({OnePoint(0) + "data: 'twelve bytes'"}), "OK");
  ASSERT_EQ(Call(&Stub::SealSession, "site: 's' session: 'a' scan_count: 1"), "OK");
  EXPECT_EQ(start("after: 'x'"), "NO_SUCH_RESOURCE comparison.after");
  EXPECT_EQ(start("after: 'a' detector: 'x'"), "INVALID_FIELD comparison.detector");
  EXPECT_EQ(start("after: 'a' options { key: '" + std::string(50'000, 'x') + "' }"),
            "INVALID_FIELD comparison.options");
  EXPECT_EQ(start("after: 'a'"), "OK");
}

TEST_F(ApiTest, DeletesOnlyTheSessionWithTheGivenUid) {
  EXPECT_EQ(Call(&Stub::DeleteSession, "site: 's' session: 'a' session_uid: 'older'"), "OK");
  EXPECT_EQ(Call(&Stub::DeleteSession, "site: 's' session: 'a'"), "OK");
  EXPECT_EQ(Call(&Stub::DeleteSession, "site: 's' session: 'a'"), "NO_SUCH_RESOURCE session");
}

TEST_F(ApiTest, AnswersHealthAndReflection) {
  EXPECT_EQ(CallRaw("/grpc.health.v1.Health/Check", "\x0a\x12revisit.v1.Revisit"),
            "\x08\x01");  // SERVING.
  const std::string list_services = "\x3a\x01*";
  EXPECT_THAT(
      CallRaw("/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo", list_services),
      testing::HasSubstr("revisit.v1.Revisit"));
  const std::string describe_service = "\x22\x12revisit.v1.Revisit";
  EXPECT_THAT(
      CallRaw("/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo", describe_service),
      testing::HasSubstr("UploadScans"));
}

TEST_F(ApiTest, DoesNotShareItsPort) {
  EXPECT_THAT(Server::Start(FlagsOn(server().grpc_address())),
              FailsWith(StatusCode::kUnavailable, "in use"));
}

}  // namespace
}  // namespace revisit::server
