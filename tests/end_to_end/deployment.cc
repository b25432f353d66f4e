#include "tests/end_to_end/deployment.h"

#include <httplib.h>

#include <csignal>
#include <sstream>

namespace revisit {

void EndToEndTest::StartServer(const Words& flags) {
  Words command = {REVISIT_BIN_DIR "/revisit-server",
                   "--data",
                   folder.path() / "store",
                   "--listen",
                   address(),
                   "--http",
                   "127.0.0.1:0"};
  command.insert(command.end(), flags.begin(), flags.end());
  server.emplace(command);
  ASSERT_TRUE(Eventually([&] { return server->Out().ends_with('\n'); })) << server->Err();
  const std::string ready = server->Out();
  std::istringstream(ready.substr(ready.rfind('=') + 1)) >> http_address_;
}

Exit EndToEndTest::StopServer(int signal) {
  server->Signal(signal);
  server->Signal(SIGCONT);
  return server->Wait();
}

std::unique_ptr<Process> EndToEndTest::Start(const Words& words) const {
  Words command = {REVISIT_BIN_DIR "/revisit"};
  command.insert(command.end(), words.begin(), words.end());
  return std::make_unique<Process>(
      command, Words{"REVISIT_SERVER=" + address(), "TMPDIR=" + temporary().string()});
}

nlohmann::json EndToEndTest::Json(Words words) const {
  words.emplace_back("--json");
  const Exit exit = Run(words);
  EXPECT_EQ(exit.status, 0) << exit.err;
  return nlohmann::json::parse(exit.out);
}

std::string EndToEndTest::Room(const std::string& session) const {
  const std::filesystem::path room = folder.path() / "room";
  if (!std::filesystem::exists(room)) {
    const Exit exit =
        Run({"simulate", "room", "--scans", std::to_string(room_scans), "--out", room});
    EXPECT_EQ(exit.status, 0) << exit.err;
  }
  return room / session;
}

void EndToEndTest::UploadRoom() const {
  for (const char* session : {"before", "after"}) {
    EXPECT_EQ(Json({"upload", "s", Room(session)})["state"], "sealed");
  }
}

std::string EndToEndTest::FreezeInAJob() {
  const sdk::Client client = Client();
  EXPECT_OK(client.WaitForJob("s", client.GetSite("s")->upkeep_job()));
  v1::Comparison comparison;
  comparison.set_before("before");
  comparison.set_after("after");
  // A job can slip by while this process waits for a core.
  for (int tries = 0; tries < 10; ++tries) {
    v1::Job job = *client.StartJob("s", comparison);
    Eventually([&] {
      job = *client.GetJob("s", job.id());
      return job.state() != v1::JOB_STATE_QUEUED;
    });
    if (job.state() != v1::JOB_STATE_RUNNING) continue;
    server->Signal(SIGSTOP);
    return job.id();
  }
  throw std::runtime_error("no job was seen running");
}

std::string EndToEndTest::Http(const std::string& path) const {
  const httplib::Result response = httplib::Client("http://" + http_address_).Get(path);
  return response && response->status == 200 ? response->body : "";
}

double EndToEndTest::Metric(const std::string& prefix) const {
  std::istringstream lines(Http("/metrics"));
  double sum = 0;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(prefix)) sum += std::stod(line.substr(line.rfind(' ')));
  }
  return sum;
}

// Too long for a socket's path, and with characters that a URI would misread.
std::filesystem::path EndToEndTest::temporary() const {
  std::filesystem::path path = folder.path() / ("tmp ?%41" + std::string(110, 'x'));
  std::filesystem::create_directories(path);
  return path;
}

}  // namespace revisit
