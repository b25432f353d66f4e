#include <csignal>
#include <cstdio>
#include <cstring>

#include "algorithms/model/text.h"
#include "server/commands/commands.h"
#include "server/guarded.h"
#include "server/limits/open_files.h"
#include "server/process.h"
#include "server/server.h"
#include "server/telemetry/log.h"
#include "server/version.h"

namespace revisit::server {
namespace {

int RunCommandAndReport(int argc, char** argv) {
  Status status = Guarded([&] { return RunCommand(argc, argv); });
  if (std::fflush(stdout) != 0 && status.ok()) status = Unavailable("cannot write the output");
  if (status.ok()) return 0;
  std::fprintf(stderr, "revisit-server: %s\n", Printable(status.message()).c_str());
  return ExitStatusOf(status);
}

int Serve(const Flags& flags) {
  KeepFreedMemory();
  const sigset_t stop_signals = BlockStopSignals();
  Result<std::unique_ptr<Server>> started = Server::Start(flags);
  if (!started.ok()) {
    Log(LogLevel::kError, "cannot start", {{"error", started.status().message()}});
    return ExitStatusOf(started.status());
  }
  std::unique_ptr<Server>& server = *started;
  const std::string grpc = server->grpc_address();
  const std::string http = server->http_address();
  Log(LogLevel::kInfo, "serving", {{"grpc", grpc}, {"http", http}, {"data", flags.data}});
  // The only line on stdout. Scripts wait for it, and learn from it which ports were chosen.
  std::printf("ready grpc=%s%s%s\n", grpc.c_str(), http.empty() ? "" : " http=", http.c_str());
  std::fflush(stdout);

  int signal = 0;
  sigwait(&stop_signals, &signal);
  Log(LogLevel::kInfo, "stopping", {{"signal", strsignal(signal)}});
  server.reset();
  Log(LogLevel::kInfo, "stopped");
  return 0;
}

int Main(int argc, char** argv) {
  AllowManyOpenFiles();
  if (argc > 1 && argv[1][0] != '-') return RunCommandAndReport(argc, argv);
  const Result<Flags> flags = ParseFlags(argc, argv);
  const Status usage =
      flags.ok() ? StartLogging(flags->log_format, flags->log_level) : flags.status();
  if (!usage.ok()) {
    std::fprintf(stderr, "revisit-server: %s (see --help)\n", Printable(usage.message()).c_str());
    return kBadUsage;
  }
  if (!flags->help && !flags->version) return Serve(*flags);
  flags->help ? std::fputs((Usage() + DescribeCommands()).c_str(), stdout)
              : std::printf("revisit-server %s\n", kVersion);
  return 0;
}

}  // namespace
}  // namespace revisit::server

int main(int argc, char** argv) { return revisit::server::Main(argc, argv); }
