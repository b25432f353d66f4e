#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>

#include "algorithms/model/status.h"
#include "revisit/work/work.pb.h"

namespace revisit::server {

// The JetStream work queue that servers and workers share. It holds only offers, which servers
// repeat, so nothing is lost with it. Each call connects and sets up the stream if need be, and
// fails with kUnavailable while NATS does. For one thread.
class WorkQueue {
 public:
  // Fails with kInvalidArgument unless `urls` is one or more of nats:// or tls://, between commas.
  static Status CheckUrls(const std::string& urls);

  explicit WorkQueue(std::string urls);
  ~WorkQueue();

  // Does nothing if the queue still holds an offer of that job.
  Status Publish(const work::Offer& offer);

  // Fails unless NATS answers and has the stream.
  Status Probe();

  // Waits for an offer, and hands it to `claim`. If the process dies before that returns, the offer
  // goes to another. Succeeds too if none came.
  Status Take(std::chrono::milliseconds timeout,
              const std::function<void(const work::Offer&)>& claim);

 private:
  struct Link;

  // Drops the link if `step` fails, so that the next call starts afresh.
  Status WithLink(const std::function<Status(Link&)>& step);

  const std::string urls_;
  std::unique_ptr<Link> link_;
};

// Logs when the queue stops or starts to answer, and returns whether it does.
class QueueWatch {
 public:
  bool Note(const Status& status);

 private:
  std::optional<bool> reachable_;
};

}  // namespace revisit::server
