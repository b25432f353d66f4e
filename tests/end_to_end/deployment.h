#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "client/sdk/client.h"
#include "tests/end_to_end/process.h"
#include "tests/support/matchers.h"

namespace revisit {

using Words = std::vector<std::string>;

// The real binaries, with a store, a socket and a simulated room in a scratch folder.
class EndToEndTest : public testing::Test {
 protected:
  // Starts the server, on the same store and socket each time, and waits until it is ready.
  void StartServer(const Words& flags = {});
  Exit StopServer(int signal);

  // `revisit WORDS...`, with REVISIT_SERVER set and TMPDIR at temporary().
  std::unique_ptr<Process> Start(const Words& words) const;
  Exit Run(const Words& words) const { return Start(words)->Wait(); }

  // Runs it with --json, expects success, and parses what it printed.
  nlohmann::json Json(Words words) const;

  // The folder of the room's "before" or "after" recording. The first call simulates them.
  std::string Room(const std::string& session) const;

  // Uploads both to the site "s".
  void UploadRoom() const;

  // Starts jobs on the room until one is caught running, and freezes the server there.
  // Returns that job's id.
  std::string FreezeInAJob();

  // The body of a GET from the server, and the sum of the series whose lines start so.
  std::string Http(const std::string& path) const;
  double Metric(const std::string& prefix) const;

  std::filesystem::path socket() const { return folder.path() / "socket"; }
  std::string address() const { return "unix:" + socket().string(); }
  std::filesystem::path temporary() const;

  // For watching from the side, more quickly than a command can.
  sdk::Client Client() const { return sdk::Client({.server = address()}); }

  int room_scans = 12;
  ScratchFolder folder;
  std::optional<Process> server;

 private:
  std::string http_address_;
};

}  // namespace revisit
