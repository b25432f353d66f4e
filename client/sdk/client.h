#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "algorithms/model/change_set.h"
#include "algorithms/model/placement.h"
#include "algorithms/model/scan.h"
#include "algorithms/model/sensor.h"
#include "algorithms/model/site_map.h"
#include "algorithms/model/status.h"
#include "client/sdk/client_options.h"
#include "revisit/v1/service.pb.h"

namespace revisit::sdk {

class Connection;

struct SessionSpec {
  std::string site;
  std::string name;
  std::string robot;               // May be empty.
  std::optional<int64_t> time_ns;  // When the visit began. If absent, the first scan's time.
  std::vector<Sensor> sensors;
  Placement placement = Placement::kUnknown;
};

struct WholeMap {
  v1::SiteMap summary;
  Geometry geometry;
};

// The API as blocking calls. Each is tried again while the server is unavailable, and takes effect
// once. Lists come whole. Copies share one connection, and all are safe to call from many threads.
// A robot that only uploads needs no more than SessionWriter.
class Client {
 public:
  // Connects on first use.
  explicit Client(ClientOptions options);

  // Of all shards. If one does not answer, that fails the call, unless it can go in `unreachable`.
  Result<std::vector<v1::Site>> ListSites(std::set<std::string>* unreachable = nullptr) const;
  Result<std::vector<v1::Detector>> ListDetectors() const;

  // Returns the site of that name if there is one already.
  Result<v1::Site> CreateSite(const std::string& site) const;
  Result<v1::Site> GetSite(const std::string& site) const;
  // Takes those of the settings that `fields` name, such as "detections".
  Result<v1::Site> UpdateSite(const std::string& site, const v1::SiteSettings& settings,
                              const std::vector<std::string>& fields) const;
  Result<v1::Site> PutZone(const std::string& site, const v1::Zone& zone) const;
  Result<v1::Site> DeleteZone(const std::string& site, const std::string& zone) const;

  // For moving a site between servers. The file is written whole or not at all.
  Result<v1::ArchiveSummary> ExportSite(const std::string& site, const std::string& file) const;
  Result<v1::ArchiveSummary> ImportSite(const std::string& file) const;
  Status DeleteSite(const std::string& site) const;

  // Creates the site and the session, or returns them as they stand if the same spec made them.
  Result<v1::Session> OpenSession(const SessionSpec& spec) const;
  // Sends scans that follow one another from `first_index`. On success, all have been synced.
  Status UploadScans(const v1::Session& session, int64_t first_index,
                     std::span<const Scan> scans) const;
  Result<v1::Session> SealSession(const v1::Session& session, int64_t scan_count) const;
  // Says roughly where the session's frame is on its site, if the server cannot find that alone.
  Result<v1::Session> SetInitialPose(const std::string& site, const std::string& session,
                                     const Eigen::Isometry3d& T_site_session) const;
  // Corrects when a sealed session's visit began.
  Result<v1::Session> SetVisitTime(const v1::Session& session, int64_t time_ns) const;

  Result<v1::Session> GetSession(const std::string& site, const std::string& session) const;
  Result<std::vector<v1::Session>> ListSessions(const std::string& site) const;
  Result<std::vector<v1::ListedScan>> ListScans(const v1::Session& session) const;
  Result<std::vector<v1::Layer>> ListLayers(const v1::Session& session) const;
  // The robot's refined path in the site's frame, once a job has aligned the session.
  Result<v1::ListPosesResponse> ListPoses(const v1::Session& session) const;
  Status DeleteSession(const v1::Session& session) const;

  Result<v1::Job> StartJob(const std::string& site, const v1::Comparison& comparison) const;
  Result<v1::Job> StartJob(const std::string& site, const v1::Mapping& mapping) const;
  Result<v1::Job> StartJob(const std::string& site, const v1::Upkeep& upkeep) const;
  Result<v1::Job> GetJob(const std::string& site, const std::string& job) const;
  Result<v1::Job> CancelJob(const std::string& site, const std::string& job) const;
  Result<std::vector<v1::Job>> ListJobs(const std::string& site) const;
  // Returns the job in its final state, whichever that is. It outlasts a restart of the server.
  Result<v1::Job> WaitForJob(const std::string& site, const std::string& job,
                             const std::function<void(const v1::Job&)>& on_update = {}) const;

  // Oldest first. With `newer_than`, only those made after the one of that id.
  Result<std::vector<v1::ChangeSet>> ListChangeSets(const std::string& site,
                                                    const std::string& newer_than = "") const;
  Result<std::vector<v1::Change>> ListChanges(const std::string& site,
                                              const std::string& change_set) const;
  // With its changes, all its points and its attachments.
  Result<ChangeSet> ReadChangeSet(const std::string& site, const std::string& change_set) const;

  // All the entries that pass the filter, and the revision from which to watch for more. Unless
  // `behind` is empty, the latest sessions have yet to be taken in.
  Result<v1::HistoryUpdate> ListHistory(const std::string& site,
                                        const v1::HistoryFilter& filter = {}) const;
  // Runs until `on_update` fails, and returns that. Once it has heard from the server it outlasts
  // any break of the link, and goes on from where it was.
  Status WatchHistory(const std::string& site, const v1::HistoryFilter& filter,
                      int64_t after_revision,
                      const std::function<Status(const v1::HistoryUpdate&)>& on_update) const;
  Result<v1::Entry> GetEntry(const std::string& site, int64_t entry) const;
  Result<v1::Entry> ReviewEntry(const std::string& site, int64_t entry, v1::ReviewState state,
                                const std::string& note) const;

  // What the latest mapping job of that kind made. Objects come with the static map.
  Result<v1::SiteMap> GetMap(const std::string& site, v1::MapKind kind) const;
  Result<WholeMap> ReadMap(const std::string& site, v1::MapKind kind) const;
  Result<std::vector<v1::Object>> ListObjects(const std::string& site) const;
  Result<Geometry> ReadObjectModel(const std::string& site, int object) const;

 private:
  std::shared_ptr<Connection> connection_;
};

// Success if the job has succeeded, and otherwise why it has no result.
Status JobOutcome(const v1::Job& job);

}  // namespace revisit::sdk
