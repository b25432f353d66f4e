#include <tbb/global_control.h>

#include <cstdio>
#include <cstring>

#include "algorithms/model/text.h"
#include "server/http/http_server.h"
#include "server/process.h"
#include "server/telemetry/log.h"
#include "server/version.h"
#include "server/worker/worker.h"

namespace revisit::server {
namespace {

Status Work(const WorkerFlags& flags, const sigset_t& stop_signals) {
  std::optional<tbb::global_control> thread_limit;
  if (flags.threads > 0)
    thread_limit.emplace(tbb::global_control::max_allowed_parallelism, flags.threads);
  WorkerMetrics metrics;
  std::unique_ptr<HttpServer> http;
  if (!flags.http.empty()) {
    REVISIT_ASSIGN(http, HttpServer::StartForMetrics(flags.http, [&] { return metrics.Render(); }));
  }
  Log(LogLevel::kInfo, "working", {{"name", flags.name}});
  std::printf("ready%s\n", http ? (" http=" + http->address()).c_str() : "");
  std::fflush(stdout);

  Worker worker(flags, metrics);
  const std::jthread thread([&](const std::stop_token& stop) { worker.Run(stop); });
  int signal = 0;
  sigwait(&stop_signals, &signal);
  Log(LogLevel::kInfo, "stopping", {{"signal", strsignal(signal)}});
  return {};
}

int Main(int argc, char** argv) {
  KeepFreedMemory();
  const sigset_t stop_signals = BlockStopSignals();  // Checking the flags starts gRPC's threads.
  const Result<WorkerFlags> flags = ParseWorkerFlags(argc, argv);
  const Status usage =
      flags.ok() ? StartLogging(flags->log_format, flags->log_level) : flags.status();
  if (!usage.ok()) {
    std::fprintf(stderr, "revisit-worker: %s (see --help)\n", Printable(usage.message()).c_str());
    return kBadUsage;
  }
  if (flags->help || flags->version) {
    flags->help ? std::fputs(WorkerUsage().c_str(), stdout)
                : std::printf("revisit-worker %s\n", kVersion);
    return 0;
  }
  const Status worked = Work(*flags, stop_signals);
  if (worked.ok()) return 0;
  Log(LogLevel::kError, "cannot start", {{"error", worked.message()}});
  return ExitStatusOf(worked);
}

}  // namespace
}  // namespace revisit::server

int main(int argc, char** argv) { return revisit::server::Main(argc, argv); }
