#pragma once

#include "algorithms/site/site_access.h"
#include "proto/listed_scans.h"
#include "revisit/work/work.pb.h"

// From stored messages to what a job works on. The server and the worker both go through these, so
// that they start from the same bits.
namespace revisit::server {

Result<std::vector<SealedSession>> SealedSessionsOf(const work::SealedSessions& message);

Result<Session> SessionOf(work::OpenedSession opened, proto::FetchScan fetch,
                          std::shared_ptr<LayerStore> layers);

work::Failure FailureOf(const Status& status);
Status StatusOf(const work::Failure& failure);

work::LayerName LayerNameOf(const std::string& session, const LayerKey& key);
LayerKey LayerKeyOf(const work::LayerName& name);

}  // namespace revisit::server
