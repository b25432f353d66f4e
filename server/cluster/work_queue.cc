#include "server/cluster/work_queue.h"

#include <fmt/format.h>
#include <nats/nats.h>

#include <sstream>

#include "server/access/token.h"
#include "server/telemetry/log.h"

namespace revisit::server {
namespace {

constexpr char kStream[] = "REVISIT_JOBS";
constexpr char kSubjects[] = "revisit.jobs.*";
constexpr char kConsumer[] = "workers";
constexpr int64_t kSecondNs = 1'000'000'000;
constexpr int64_t kReplyTimeoutMs = 2000;

template <typename Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

// The library's own longer text may quote the URL, and so a password.
Status FromNats(natsStatus status, std::string_view action, jsErrCode code = {}) {
  if (status == NATS_OK) return {};
  const bool lacks_jetstream = status == NATS_NO_RESPONDERS || code == JSNotEnabledErr;
  return Unavailable(fmt::format("cannot {}: {}{}{}", action, natsStatus_GetText(status),
                                 code == 0 ? "" : fmt::format(" (JetStream error {})", +code),
                                 lacks_jetstream ? "; does nats-server run with -js?" : ""));
}

Status AddStream(jsCtx* jetstream) {
  const char* subjects[] = {kSubjects};
  jsStreamConfig config;
  jsStreamConfig_Init(&config);
  config.Name = kStream;
  config.Subjects = subjects;
  config.SubjectsLen = 1;
  config.Retention = js_WorkQueuePolicy;
  config.MaxAge = 3600 * kSecondNs;  // With no workers, offers of ended jobs would pile up.
  // Each job has a subject, so a repeated offer is refused and the first keeps its place in line.
  config.MaxMsgsPerSubject = 1;
  config.Discard = js_DiscardNew;
  config.DiscardNewPerSubject = true;
  jsErrCode code{};
  const natsStatus added = js_AddStream(nullptr, jetstream, &config, nullptr, &code);
  // An operator may have made it, with more replicas.
  return code == JSStreamNameExistErr ? Status() : FromNats(added, "make the stream", code);
}

Status AddConsumer(jsCtx* jetstream) {
  jsConsumerConfig config;
  jsConsumerConfig_Init(&config);
  config.Durable = kConsumer;
  config.AckPolicy = js_AckExplicit;
  config.AckWait = 8 * kSecondNs;  // A little longer than a claim may take.
  config.MaxWaiting = 100'000;     // One for each idle worker.
  jsErrCode code{};
  const natsStatus added = js_AddConsumer(nullptr, jetstream, kStream, &config, nullptr, &code);
  return code == JSConsumerNameExistErr ? Status() : FromNats(added, "make the consumer", code);
}

}  // namespace

struct WorkQueue::Link {
  Status Connect(const std::string& urls) {
    natsOptions* new_options = nullptr;
    REVISIT_TRY(FromNats(natsOptions_Create(&new_options), "start the NATS client"));
    const Owned<natsOptions> options(new_options, natsOptions_Destroy);
    std::vector<std::string> servers;
    std::istringstream list(urls);
    for (std::string url; std::getline(list, url, ',');) servers.push_back(url);
    std::vector<const char*> texts;
    for (const std::string& url : servers) texts.push_back(url.c_str());
    natsOptions_SetServers(new_options, texts.data(), static_cast<int>(texts.size()));
    natsOptions_SetTimeout(new_options, kReplyTimeoutMs);
    natsOptions_SetSendAsap(new_options, true);
    natsOptions_SetPingInterval(new_options, 5000);
    // The server that comes back may have lost the stream, so we connect again ourselves.
    natsOptions_SetAllowReconnect(new_options, false);
    if (urls.starts_with("tls://")) {
      natsOptions_SetSecure(new_options, true);
      const char* const trusted = std::getenv("SSL_CERT_FILE");
      REVISIT_TRY(FromNats(
          natsOptions_LoadCATrustedCertificates(
              new_options, trusted != nullptr ? trusted : "/etc/ssl/certs/ca-certificates.crt"),
          "read the certificates to trust for NATS"));
    }

    natsConnection* connected = nullptr;
    REVISIT_TRY(FromNats(natsConnection_Connect(&connected, new_options), "connect to NATS"));
    connection.reset(connected);
    jsOptions waiting;
    jsOptions_Init(&waiting);
    waiting.Wait = kReplyTimeoutMs;
    jsCtx* context = nullptr;
    REVISIT_TRY(FromNats(natsConnection_JetStream(&context, connected, &waiting), "use JetStream"));
    jetstream.reset(context);
    REVISIT_TRY(AddStream(context));
    return AddConsumer(context);
  }

  Status Subscribe() {
    jsSubOptions bound;
    jsSubOptions_Init(&bound);
    bound.Stream = kStream;
    bound.Consumer = kConsumer;
    natsSubscription* made = nullptr;
    jsErrCode code{};
    const natsStatus status =
        js_PullSubscribe(&made, jetstream.get(), kSubjects, kConsumer, nullptr, &bound, &code);
    subscription.reset(made);
    return FromNats(status, "subscribe", code);
  }

  Owned<natsConnection> connection{nullptr, natsConnection_Destroy};
  Owned<jsCtx> jetstream{nullptr, jsCtx_Destroy};
  Owned<natsSubscription> subscription{nullptr, natsSubscription_Destroy};
};

Status WorkQueue::CheckUrls(const std::string& urls) {
  std::istringstream list(urls);
  for (std::string url; std::getline(list, url, ',');) {
    if ((!url.starts_with("nats://") && !url.starts_with("tls://")) || url.ends_with("://"))
      return InvalidArgument("must be nats://HOST:PORT or tls://HOST:PORT");
  }
  return {};
}

WorkQueue::WorkQueue(std::string urls) : urls_(std::move(urls)) {}
WorkQueue::~WorkQueue() = default;

Status WorkQueue::Publish(const work::Offer& offer) {
  const std::string message = offer.SerializeAsString();
  const std::string subject = "revisit.jobs." + HashOfToken(message).substr(0, 32);
  return WithLink([&](Link& link) {
    jsErrCode code{};
    const natsStatus sent =
        js_Publish(nullptr, link.jetstream.get(), subject.c_str(), message.data(),
                   static_cast<int>(message.size()), nullptr, &code);
    const char* const detail = nats_GetLastError(nullptr);
    const bool is_there = code == JSStreamStoreFailedErr && detail != nullptr &&
                          std::string_view(detail).find("per subject") != std::string_view::npos;
    return is_there ? Status() : FromNats(sent, "publish", code);
  });
}

Status WorkQueue::Probe() {
  return WithLink([](Link& link) {
    jsConsumerInfo* info = nullptr;
    jsErrCode code{};
    const natsStatus found =
        js_GetConsumerInfo(&info, link.jetstream.get(), kStream, kConsumer, nullptr, &code);
    jsConsumerInfo_Destroy(info);
    return FromNats(found, "find the consumer", code);
  });
}

Status WorkQueue::Take(std::chrono::milliseconds timeout,
                       const std::function<void(const work::Offer&)>& claim) {
  return WithLink([&](Link& link) -> Status {
    if (!link.subscription) REVISIT_TRY(link.Subscribe());
    natsMsgList messages{};
    const Owned<natsMsgList> owner(&messages, natsMsgList_Destroy);
    jsErrCode code{};
    const natsStatus fetched =
        natsSubscription_Fetch(&messages, link.subscription.get(), 1, timeout.count(), &code);
    if (fetched == NATS_TIMEOUT) return {};
    REVISIT_TRY(FromNats(fetched, "fetch", code));
    natsMsg* const message = messages.Msgs[0];
    work::Offer offer;
    if (offer.ParseFromArray(natsMsg_GetData(message), natsMsg_GetDataLength(message)))
      claim(offer);
    // From here on the server watches over the job, and offers it again if it must.
    return FromNats(natsMsg_Ack(message, nullptr), "acknowledge");
  });
}

Status WorkQueue::WithLink(const std::function<Status(Link&)>& step) {
  Status status;
  if (!link_) {
    link_ = std::make_unique<Link>();
    status = link_->Connect(urls_);
  }
  if (status.ok()) status = step(*link_);
  if (!status.ok()) link_.reset();
  return status;
}

bool QueueWatch::Note(const Status& status) {
  if (std::exchange(reachable_, status.ok()) == status.ok()) return status.ok();
  status.ok() ? Log(LogLevel::kInfo, "NATS answers")
              : Log(LogLevel::kError, "NATS does not answer", {{"error", status.message()}});
  return status.ok();
}

}  // namespace revisit::server
