#include "server/access/policy.h"

#include <fmt/format.h>

#include "proto/names.h"
#include "storage/sessions/sessions.h"

namespace revisit::server {
namespace {

// A set of roles. An admin may make every call that has a row.
using Roles = unsigned;
constexpr Roles Only(Role role) { return 1U << static_cast<unsigned>(role); }
constexpr Roles kRobots = Only(Role::kRobot);
constexpr Roles kOperators = Only(Role::kOperator);
constexpr Roles kWorkers = Only(Role::kWorker);
constexpr Roles kAdmins = Only(Role::kAdmin);

// Beyond the role: a request that has a `site` must name one of the caller's, and a robot's request
// that has a `session` must name one of its own, unless the call makes it.
struct Rule {
  std::string_view method;
  Roles roles;
  bool makes_session = false;
};

constexpr Rule kRules[] = {
    {"CreateSite", kRobots},
    {"GetSite", kRobots | kOperators},
    {"ListSites", kRobots | kOperators},  // Its handler lists only the caller's.
    {"UpdateSite", kAdmins},              // It can have scans dropped.
    {"PutZone", kOperators},
    {"DeleteZone", kOperators},
    {"ExportSite", kAdmins},
    {"ImportSite", kAdmins},
    {"DeleteSite", kAdmins},

    {"CreateSession", kRobots, /*makes_session=*/true},
    {"UploadScans", kRobots},
    {"SealSession", kRobots},
    {"DeleteSession", kRobots},
    {"SetInitialPose", kRobots | kOperators},
    {"SetVisitTime", kOperators},
    {"GetSession", kRobots | kOperators},
    {"ListScans", kRobots | kOperators},
    {"ListSessions", kOperators},
    {"ListLayers", kOperators},
    {"ListPoses", kRobots | kOperators},

    {"ListDetectors", kOperators},
    {"StartJob", kOperators},
    {"GetJob", kOperators},
    {"WatchJob", kOperators},
    {"CancelJob", kOperators},
    {"ListJobs", kOperators},

    {"GetChangeSet", kOperators},
    {"ListChangeSets", kOperators},
    {"ListChanges", kOperators},
    {"StreamPoints", kOperators},
    {"StreamAttachments", kOperators},

    {"ListHistory", kOperators},
    {"WatchHistory", kOperators},
    {"GetEntry", kOperators},
    {"ReviewEntry", kOperators},
    {"StreamEntryPoints", kOperators},
    {"GetEntryPhoto", kOperators},

    {"GetMap", kOperators},
    {"StreamMap", kOperators},
    {"ListObjects", kOperators},
    {"StreamObjectModel", kOperators},

    {"Claim", kWorkers},
    {"Report", kWorkers},
    {"Ask", kWorkers},
    {"Deliver", kWorkers},
};

Status Denied(std::string message) { return {StatusCode::kPermissionDenied, std::move(message)}; }

bool DropsScans(const google::protobuf::Message& request) {
  const auto* job = dynamic_cast<const v1::StartJobRequest*>(&request);
  return job != nullptr && job->upkeep().has_drop_scans_before();
}

Status CheckOwnSession(const Caller& robot, const storage::SessionRef& ref,
                       const storage::Store& store) {
  const auto record = storage::GetSession(store, ref);
  // Another robot could take the name before the handler looks, but not the uid.
  if (storage::IsMissing(record) && !ref.uid.empty()) return {};
  REVISIT_TRY(record.status());
  if (record->session().robot() == robot.name) return {};
  return Denied("session: " + proto::Quoted(ref.name) + " is another robot's");
}

}  // namespace

std::optional<std::string> TextField(const google::protobuf::Message& request, const char* name) {
  const auto* field = request.GetDescriptor()->FindFieldByName(name);
  if (field == nullptr) return std::nullopt;
  return request.GetReflection()->GetString(request, field);
}

Status Authorize(const Caller& caller, std::string_view method,
                 const google::protobuf::Message& request, const storage::Store& store) {
  const Rule* const rule = std::ranges::find(kRules, method, &Rule::method);
  if (rule == std::end(kRules) || ((rule->roles | kAdmins) & Only(caller.role)) == 0) {
    return Denied(
        fmt::format("a token of the role {} may not call {}", NameOf(caller.role), method));
  }
  if (caller.role != Role::kAdmin && DropsScans(request)) {
    return Denied("upkeep: drop_scans_before: only an admin may drop scans");
  }
  const std::optional<std::string> site = TextField(request, "site");
  if (site && !caller.MayUse(*site)) {
    return Denied("site: the token is not for " + proto::Quoted(*site));
  }
  const std::optional<std::string> session = TextField(request, "session");
  if (caller.role != Role::kRobot || !session || rule->makes_session) return {};
  return CheckOwnSession(
      caller, {site.value_or(""), *session, TextField(request, "session_uid").value_or("")}, store);
}

}  // namespace revisit::server
