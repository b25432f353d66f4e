#pragma once

#include <string>
#include <vector>

#include "algorithms/alignment/align_to_site.h"
#include "algorithms/simulation/simulated_visit.h"
#include "algorithms/site/maps/site_maps.h"

// Simulated visits as a job hands them to a detector. Users must link revisit_algorithms.
namespace revisit {

// Rendered once, with its layers in memory, and placed at its true poses.
inline Visit TrulyPlaced(std::string name, const simulation::VisitPlan& plan) {
  Visit visit{.name = std::move(name),
              .scans = std::make_shared<MemoryScanSource>(Record(simulation::SimulatedVisit(plan))),
              .layers = std::make_shared<MemoryLayerStore>(),
              .alignment = Alignment()};
  for (const Eigen::Isometry3d& T_world_body : plan.path) {
    visit.alignment->T_site_sensor.push_back(plan.pose_error.T_session_world * T_world_body *
                                             visit.scans->sensors()[0].T_body_sensor);
  }
  return visit;
}

// Named "0", "1", ... and aligned in turn from their reported poses, as the server would.
inline Result<std::vector<Visit>> AlignedInTurn(const std::vector<simulation::VisitPlan>& plans) {
  std::vector<Visit> visits;
  visits.reserve(plans.size());
  std::vector<Visit*> placed;
  Progress progress;
  for (const simulation::VisitPlan& plan : plans) {
    Visit& visit = visits.emplace_back(TrulyPlaced(std::to_string(placed.size()), plan));
    visit.alignment.reset();
    REVISIT_TRY(AlignToSite(visit, placed, progress));
    placed.push_back(&visit);
  }
  return visits;
}

inline std::vector<Visit*> PointersTo(std::vector<Visit>& visits) {
  std::vector<Visit*> pointers;
  for (Visit& visit : visits) pointers.push_back(&visit);
  return pointers;
}

// A second apart, with their names for uids.
inline std::vector<DatedVisit> Dated(std::vector<Visit>& visits) {
  std::vector<DatedVisit> dated;
  for (Visit& visit : visits)
    dated.push_back({&visit, visit.name, std::ssize(dated) * 1'000'000'000});
  return dated;
}

}  // namespace revisit
