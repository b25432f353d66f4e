#include "server/worker/worker.h"

#include <grpcpp/channel.h>

#include "proto/names.h"
#include "server/cluster/work_queue.h"
#include "server/commands/address.h"
#include "server/jobs/run_job.h"
#include "server/telemetry/log.h"
#include "server/version.h"
#include "server/worker/remote_site.h"

namespace revisit::server {
namespace {

// As opposed to a shard that is away or full, which is no reason to keep the others waiting.
bool IsWrongTokenOrVersion(StatusCode code) {
  return code == StatusCode::kUnauthenticated || code == StatusCode::kPermissionDenied ||
         code == StatusCode::kInvalidArgument;
}

}  // namespace

void Worker::Run(const std::stop_token& stop) {
  constexpr auto kWait = std::chrono::milliseconds(500);
  constexpr auto kShunTime = std::chrono::seconds(30);
  WorkQueue queue(flags_.nats);
  QueueWatch watch;
  while (!stop.stop_requested()) {
    std::optional<Claimed> claimed;
    bool claim_failed = false;
    const Status taken = queue.Take(kWait, [&](const work::Offer& offer) {
      if (Clock::now() < shunned_until_[offer.server()]) return;
      Result<Claimed> reply = Claim(offer);
      if (reply.ok()) {
        claimed = *std::move(reply);
        return;
      }
      // That code is for a job which has been taken or cancelled since it was offered.
      if (reply.status().code() == StatusCode::kFailedPrecondition) return;
      claim_failed = IsWrongTokenOrVersion(reply.status().code());
      if (reply.status().code() == StatusCode::kDeadlineExceeded)
        shunned_until_[offer.server()] = Clock::now() + kShunTime;
      metrics_.CountFailedClaim();
      Log(LogLevel::kError, "cannot claim a job",
          {{"site", offer.site()}, {"job", offer.job()}, {"error", reply.status().message()}});
    });
    metrics_.SetQueueReachable(watch.Note(taken));
    if (claimed) {
      RunClaimed(*claimed, stop);
    } else if (!taken.ok() || claim_failed) {
      // A worker with a wrong token or version must leave the offers to the others.
      std::this_thread::sleep_for(claim_failed ? 6 * kWait : kWait);
    }
  }
}

Result<work::Work::Stub*> Worker::StubFor(const std::string& server) {
  if (const auto known = stubs_.find(server); known != stubs_.end()) return known->second.get();
  if (!IsUnixSocket(server)) REVISIT_TRY(ParseHostPort(server).status().Within("its server"));
  // Whoever can write to the queue chooses this address, and would be sent the token.
  if (!IsLocal(server) && !flags_.tls && !flags_.insecure) {
    return InvalidArgument(proto::Quoted(server) +
                           " is beyond loopback, which needs TLS or else --insecure");
  }
  REVISIT_ASSIGN(const auto channel, proto::OpenChannel(server, flags_.tls));
  return (stubs_[server] = work::Work::NewStub(channel)).get();
}

Result<Worker::Claimed> Worker::Claim(const work::Offer& offer) {
  const std::string& server = flags_.server.empty() ? offer.server() : flags_.server;
  Claimed claimed;
  REVISIT_ASSIGN(claimed.stub, StubFor(server));
  work::ClaimRequest request;
  request.set_site(offer.site());
  request.set_job(offer.job());
  request.set_worker(flags_.name);
  request.set_version(kVersion);
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + std::chrono::seconds(5));
  proto::AddHeaders(context, offer.site(), flags_.token);
  const grpc::Status status = claimed.stub->Claim(&context, request, &claimed.assignment);
  if (status.ok()) return claimed;
  // A channel that has failed waits before it connects again. A new one does not.
  if (status.error_code() == grpc::UNAVAILABLE) stubs_.erase(server);
  return Status(static_cast<StatusCode>(status.error_code()), status.error_message())
      .Within(server);
}

void Worker::RunClaimed(const Claimed& claimed, const std::stop_token& stop) {
  metrics_.SetBusy(true);
  BorrowedJob borrowed(*claimed.stub, flags_.token, claimed.assignment, metrics_);
  const v1::Job& job = borrowed.job();
  Log(LogLevel::kInfo, "job started", {{"site", job.site()}, {"job", job.id()}});
  const std::stop_callback give_back(stop, [&] { borrowed.live().Stop(); });

  RemoteSite site(borrowed);
  work::Delivery delivery;
  *delivery.mutable_outcome() = RunJob(job, site, borrowed.live());
  Status delivered = borrowed.Deliver(delivery);
  if (delivered.code() == StatusCode::kResourceExhausted) {
    *delivery.mutable_outcome() = FailedOutcome(delivered);
    delivered = borrowed.Deliver(delivery);
  }
  borrowed.live().BeginStage("");

  const char* const outcome = !delivered.ok()                        ? "refused"
                              : delivery.outcome().has_interrupted() ? "interrupted"
                                                                     : "delivered";
  metrics_.CountRun(outcome);
  metrics_.SetBusy(false);
  Log(LogLevel::kInfo, "job ended",
      {{"site", job.site()}, {"job", job.id()}, {"outcome", outcome}});
}

}  // namespace revisit::server
