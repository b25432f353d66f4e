#include "client/sdk/session_writer.h"

#include <grpcpp/server_builder.h>

#include <future>

#include "revisit/v1/service.grpc.pb.h"
#include "server/server.h"
#include "tests/support/matchers.h"
#include "tests/support/sample_scans.h"
#include "tests/support/scratch_folder.h"

namespace revisit::sdk {
namespace {

class SessionWriterTest : public testing::Test {
 protected:
  void StartServer() {
    server =
        *server::Server::Start({.data = folder.path() / "store", .listen = address, .workers = 0});
  }

  ScratchFolder folder;
  std::string address = "unix:" + (folder.path() / "socket").string();
  std::unique_ptr<server::Server> server;
  Client client{{.server = address}};
  SessionSpec spec{.site = "Halle 3, süd", .name = "a/b", .robot = "r", .sensors = SampleSensors()};
};

TEST_F(SessionWriterTest, SendsEveryKindOfScanAndOneLargerThanAMessage) {
  StartServer();
  SessionWriter writer = *SessionWriter::Open(client, spec);
  Scan unposed = SampleStereoPair(3);
  unposed.header.T_session_body.reset();
  for (const Scan& scan :
       {SampleCloud(0, 400'000), SampleCloud(1, 0), SampleDepthFrame(2), unposed}) {
    ASSERT_OK(writer.Add(scan));
  }
  const v1::Session sealed = *writer.Seal();
  EXPECT_EQ(sealed.scan_count(), 4);
  EXPECT_EQ(sealed.size_bytes(), 400'000 * 15 + 60 + 24);
}

TEST_F(SessionWriterTest, WaitsForAServerThatIsRestarting) {
  StartServer();
  SessionWriter writer = *SessionWriter::Open(client, spec);
  ASSERT_OK(writer.Add(SampleCloud(0)));
  server.reset();

  auto sealing = std::async(std::launch::async, [&] { return writer.Seal(); });
  EXPECT_EQ(sealing.wait_for(std::chrono::milliseconds(200)), std::future_status::timeout);
  StartServer();
  EXPECT_EQ(sealing.get()->scan_count(), 1);
}

TEST_F(SessionWriterTest, ResumesAfterWhatWasFlushed) {
  StartServer();
  SessionWriter first = *SessionWriter::Open(client, spec);
  ASSERT_OK(first.Add(SampleCloud(0)));
  ASSERT_OK(first.Flush());
  ASSERT_OK(first.Add(SampleCloud(1)));
  EXPECT_EQ(SessionWriter::Open(client, spec)->scan_count(), 1);
}

TEST_F(SessionWriterTest, LosesOnlyTheScanThatTheServerRefuses) {
  StartServer();
  SessionWriter writer = *SessionWriter::Open(client, spec);
  Scan damaged = SampleDepthFrame(1);
  std::get<DepthFrame>(damaged.data).depth.bytes.pop_back();
  for (const Scan& scan : {SampleCloud(0), damaged, SampleCloud(2)}) ASSERT_OK(writer.Add(scan));

  EXPECT_THAT(writer.Flush(), FailsWith(StatusCode::kInvalidArgument, "(scan 1)"));
  const auto stored = *client.ListScans(*writer.Seal());
  ASSERT_EQ(stored.size(), 2);
  EXPECT_EQ(stored[1].scan().time_ns(), SampleCloud(2).header.time_ns);
}

TEST_F(SessionWriterTest, GivesUpNamingTheServer) {
  const Client impatient({.server = address, .retry_for = std::chrono::milliseconds(50)});
  EXPECT_THAT(SessionWriter::Open(impatient, spec), FailsWith(StatusCode::kUnavailable, address));
}

// Loses its first reply, and tells in its second what it has seen.
class ForgetfulService : public v1::Revisit::Service {
  grpc::Status StartJob(grpc::ServerContext* context, const v1::StartJobRequest* request,
                        v1::Job* job) override {
    if (first_request_id_.empty()) {
      first_request_id_ = request->request_id();
      return {grpc::UNAVAILABLE, "lost"};
    }
    const grpc::string_ref site = context->client_metadata().find("revisit-site")->second;
    job->set_site(site.data(), site.size());
    job->set_id(request->request_id() == first_request_id_ ? "the same" : "another");
    return grpc::Status::OK;
  }

  std::string first_request_id_;
};

TEST_F(SessionWriterTest, RepeatsARequestUnderItsIdAndNamesTheSiteInMetadata) {
  ForgetfulService service;
  const auto mock = grpc::ServerBuilder()
                        .AddListeningPort(address, grpc::InsecureServerCredentials())
                        .RegisterService(&service)
                        .BuildAndStart();
  v1::Comparison comparison;
  comparison.set_before("a");
  comparison.set_after("b");

  const v1::Job job = *client.StartJob(spec.site, comparison);
  EXPECT_EQ(job.id(), "the same");
  EXPECT_EQ(job.site(), "Halle%203%2C%20s%C3%BCd");
  mock->Shutdown(std::chrono::system_clock::now());
}

}  // namespace
}  // namespace revisit::sdk
