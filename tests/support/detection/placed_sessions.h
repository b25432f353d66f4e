#pragma once

#include <string>
#include <vector>

#include "algorithms/alignment/align_to_site.h"
#include "algorithms/simulation/simulated_session.h"
#include "algorithms/site/maps/site_maps.h"

// Simulated sessions as a job hands them to a detector.
namespace revisit {

// Rendered once, with its layers in memory, and placed at its true poses.
inline Session TrulyPlaced(std::string name, const simulation::SessionPlan& plan) {
  Session session{
      .name = std::move(name),
      .scans = std::make_shared<MemoryScanSource>(Record(simulation::SimulatedSession(plan))),
      .layers = std::make_shared<MemoryLayerStore>(),
      .alignment = Alignment()};
  for (const Eigen::Isometry3d& T_world_body : plan.path) {
    session.alignment->T_site_sensor.push_back(plan.pose_error.T_session_world * T_world_body *
                                               session.scans->sensors()[0].T_body_sensor);
  }
  return session;
}

// Named "0", "1", ... and aligned in turn from their reported poses, as the server would.
inline Result<std::vector<Session>> AlignedInTurn(
    const std::vector<simulation::SessionPlan>& plans) {
  std::vector<Session> sessions;
  sessions.reserve(plans.size());
  std::vector<Session*> placed;
  Progress progress;
  for (const simulation::SessionPlan& plan : plans) {
    Session& session = sessions.emplace_back(TrulyPlaced(std::to_string(placed.size()), plan));
    session.alignment.reset();
    REVISIT_TRY(AlignToSite(session, placed, progress));
    placed.push_back(&session);
  }
  return sessions;
}

inline std::vector<Session*> PointersTo(std::vector<Session>& sessions) {
  std::vector<Session*> pointers;
  for (Session& session : sessions) pointers.push_back(&session);
  return pointers;
}

// A second apart, with their names for uids.
inline std::vector<DatedSession> Dated(std::vector<Session>& sessions) {
  std::vector<DatedSession> dated;
  for (Session& session : sessions)
    dated.push_back({&session, session.name, std::ssize(dated) * 1'000'000'000});
  return dated;
}

}  // namespace revisit
