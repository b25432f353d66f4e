#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

#include "algorithms/simulation/props.h"
#include "algorithms/simulation/simulated_session.h"

// A room of 7 x 6 m with nine spots for furniture, and five pieces that differ only in shape.
namespace revisit::simulation {

inline constexpr int kLoungeSpots = 9;

inline std::vector<Object> LoungeFixtures() {
  const Material wood{{170, 135, 90}};
  return {Walls({7, 6, 2.6}), Box("cupboard", {1.6, 0.3, 1.2}, wood).At({-1.5, 2.85, 0}),
          Box("bench", {0.35, 1.8, 0.45}, wood).At({3.3, 0.8, 0}),
          Box("pillar", {0.4, 0.4, 2.6}).At({-3.3, -2.8, 0})};
}

inline std::vector<Object> LoungeFurniture() {
  return {
      Chair(), Table({0.7, 0.5, 0.55}, {}), Cylinder("drum", 0.45, 0.65),
      Box("crate", {0.6, 0.4, 0.4}),
      Box("armchair", {0.65, 0.6, 0.35}).With(Shape::kBox, {0.65, 0.18, 0.4}, {0, 0.21, 0.35}, {})};
}

inline Eigen::Vector3d LoungeSpot(int spot) {
  const int row = spot / 3;
  return {1.2 * (spot % 3 - 1), 1.1 * (row - 1), 0};
}

// Once round the room, with pose errors like those of Room().
inline SessionPlan LoungeSession(const std::vector<Object>& furniture, int session, uint64_t seed,
                                 const DepthCamera& camera, int scans) {
  Random random(seed, 100 + session);
  const Eigen::AngleAxisd start(random.Uniform(0, 6.28), Eigen::Vector3d::UnitZ());
  SessionPlan plan{
      .scene = {LoungeFixtures()},
      .sensor = camera,
      .path = Orbit(start * Eigen::Vector3d(2.6, 0, random.Uniform(1.5, 1.7)), {0, 0, 0.3}, scans),
      .pose_error = {0.002, 0.001, session > 0 ? 0.04 : 0, session > 0 ? 0.012 : 0},
      .seed = random.Bits()};
  plan.scene.objects.insert(plan.scene.objects.end(), furniture.begin(), furniture.end());
  return plan;
}

// Three sessions that each find every piece in another spot, turned at random. Each spot is empty
// once.
inline std::vector<SessionPlan> ShuffledLounge(uint64_t seed, const DepthCamera& camera,
                                               int scans) {
  Random random(seed);
  std::array<int, kLoungeSpots> spots;
  std::iota(spots.begin(), spots.end(), 0);
  for (int i = 1; i < kLoungeSpots; ++i) std::swap(spots[i], spots[random.Bits() % (i + 1)]);
  std::vector<SessionPlan> plans;
  for (int session = 0, turn = 0; session < 3; ++session) {
    std::vector<Object> furniture = LoungeFurniture();
    for (Object& piece : furniture) {
      piece = piece.At(LoungeSpot(spots[turn++ % kLoungeSpots]), random.Uniform(0, 6.28));
    }
    plans.push_back(LoungeSession(furniture, session, seed, camera, scans));
  }
  return plans;
}

// The name of the scene's object whose foot is nearest under a point.
inline std::string NameAt(const Scene& scene, const Eigen::Vector3d& point_m) {
  const auto distance_m = [&](const Object& object) {
    const Eigen::Vector3d offset_m = object.T_world_object.translation() - point_m;
    return object.name == scene.objects.front().name ? INFINITY : offset_m.head<2>().norm();
  };
  return std::ranges::min(scene.objects, {}, distance_m).name;
}

}  // namespace revisit::simulation
