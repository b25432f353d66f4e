#include "server/cluster/dispatcher.h"

#include <set>

#include "server/cluster/work_queue.h"

namespace revisit::server {
namespace {

using OfferedJobs = std::set<std::pair<std::string, std::string>>;  // Sites and ids.

// Leaves in `offered` those of the heads that have been published.
Status OfferNewHeads(const std::vector<Ticket>& heads, const std::string& address, WorkQueue& queue,
                     OfferedJobs& offered) {
  const OfferedJobs earlier = std::exchange(offered, {});
  for (const Ticket& ticket : heads) {
    if (!earlier.contains({ticket.site, ticket.id})) {
      work::Offer offer;
      offer.set_server(address);
      offer.set_site(ticket.site);
      offer.set_job(ticket.id);
      REVISIT_TRY(queue.Publish(offer));
    }
    offered.emplace(ticket.site, ticket.id);
  }
  return {};
}

void Dispatch(const std::stop_token& stop, const std::string& nats_urls, const std::string& address,
              JobPool& jobs, Metrics& metrics) {
  // An offer may be gone with NATS's data, or with a worker that could not reach this server.
  constexpr auto kRepeatPeriod = std::chrono::seconds(2);
  constexpr auto kStopCheckPeriod = std::chrono::milliseconds(100);
  WorkQueue queue(nats_urls);
  QueueWatch watch;
  OfferedJobs offered;
  Status reachable;
  std::chrono::steady_clock::time_point repeat_time;
  for (uint64_t revision = 0; !stop.stop_requested();) {
    const std::vector<Ticket> heads = jobs.AwaitHeads(revision, kStopCheckPeriod);
    if (std::chrono::steady_clock::now() >= repeat_time) {
      offered.clear();
      reachable = queue.Probe();
      repeat_time = std::chrono::steady_clock::now() + kRepeatPeriod;
    }
    if (reachable.ok()) reachable = OfferNewHeads(heads, address, queue, offered);
    metrics.SetQueueReachable(watch.Note(reachable));
  }
}

}  // namespace

Dispatcher::Dispatcher(const std::string& nats_urls, const std::string& address, JobPool& jobs,
                       Metrics& metrics)
    : thread_(Dispatch, nats_urls, address, std::ref(jobs), std::ref(metrics)) {}

}  // namespace revisit::server
