#include "algorithms/simulation/stage.h"

#include <fmt/format.h>

#include "algorithms/simulation/find_truth.h"
#include "algorithms/simulation/props.h"

namespace revisit::simulation {
namespace {

constexpr int64_t kDayNs = 86'400'000'000'000;

// What stands on each spot of a stage.
class Occupancy {
 public:
  Occupancy(const Stage& stage, uint64_t seed) : stage_(stage), random_(seed) {
    for (const Zone& zone : stage.zones) {
      for (const Eigen::Vector3d& foot_m : zone.spots_m) spots_.push_back({&zone, foot_m});
    }
    for (const Zone& zone : stage.zones) {
      for (size_t i = 0; i < (zone.spots_m.size() + 1) / 2; ++i) Change(ChangeKind::kAdded, zone);
    }
  }

  // No spot changes twice in one step, so that each change can be told from the others.
  void Step(int changes) {
    constexpr ChangeKind kKinds[] = {ChangeKind::kRemoved, ChangeKind::kAdded, ChangeKind::kMoved,
                                     ChangeKind::kRecolored};
    for (Spot& spot : spots_) spot.changed = false;
    for (int i = 0; i < changes; ++i, ++turn_) {
      const size_t zones = stage_.zones.size(), first = turn_ + turn_ / std::size(kKinds);
      for (size_t zone = first; zone < first + zones; ++zone) {
        if (Change(kKinds[turn_ % std::size(kKinds)], stage_.zones[zone % zones])) break;
      }
    }
  }

  std::vector<Object> Objects() const {
    std::vector<Object> objects = stage_.fixtures;
    for (const Spot& spot : spots_) {
      if (spot.thing) objects.push_back(*spot.thing);
    }
    return objects;
  }

 private:
  struct Spot {
    const Zone* zone = nullptr;
    Eigen::Vector3d foot_m;
    std::optional<Object> thing;
    bool changed = false;
  };

  Spot* PickSpot(const Zone& zone, bool taken) {
    std::vector<Spot*> fit;
    for (Spot& spot : spots_) {
      if (spot.zone == &zone && !spot.changed && spot.thing.has_value() == taken)
        fit.push_back(&spot);
    }
    return fit.empty() ? nullptr : random_.Pick(fit);
  }

  // False if the zone has no spot left for it.
  bool Change(ChangeKind kind, const Zone& zone) {
    const bool takes = kind != ChangeKind::kAdded;
    const bool puts = kind == ChangeKind::kAdded || kind == ChangeKind::kMoved;
    Spot* from = takes ? PickSpot(zone, true) : nullptr;
    Spot* to = puts ? PickSpot(zone, false) : nullptr;
    if ((takes && !from) || (puts && !to)) return false;

    Object thing = from ? *from->thing : zone.make_thing(random_);
    if (from) {
      from->changed = true;
      from->thing.reset();
    } else {
      thing.name += fmt::format("-{}", ++things_made_);
    }
    if (to) {
      to->changed = true;
      to->thing = thing.At(to->foot_m, random_.Uniform(-zone.max_yaw_rad, zone.max_yaw_rad));
    } else if (kind == ChangeKind::kRecolored) {
      from->thing = thing.Painted(OppositeColour(thing.parts[0].material.colour));
    }
    return true;
  }

  const Stage& stage_;
  Random random_;
  std::vector<Spot> spots_;
  size_t turn_ = 0;
  int things_made_ = 0;
};

Light RandomLight(Random& random) {
  const auto uniform = [&](double low, double high) {
    return static_cast<float>(random.Uniform(low, high));
  };
  const Eigen::Vector3f direction{uniform(-0.7, 0.7), uniform(-0.7, 0.7), 1};
  const Eigen::Array3f tint{uniform(0.93, 1.07), 1, uniform(0.93, 1.07)};
  return {direction.normalized(), uniform(0.6, 0.75), tint * uniform(0.75, 1.1)};
}

}  // namespace

Place Populate(const Stage& stage, const PlaceOptions& options) {
  Place place{.tolerance_m = stage.tolerance_m};
  Occupancy occupancy(stage, options.seed);
  for (int session = 0; session < options.sessions; ++session) {
    if (session > 0) occupancy.Step(options.changes);
    Random random(options.seed, session + 1);
    SessionPlan& plan = place.sessions.emplace_back();
    plan.seed = random.Bits();
    plan.start_time_ns += session * kDayNs;
    plan.scene = {occupancy.Objects(), stage.make_passers_by(random), RandomLight(random)};
    if (!options.passers_by) plan.scene.passers_by.clear();
    plan.sensor =
        options.sensors.empty() ? stage.sensor : options.sensors[session % options.sensors.size()];
    plan.path = stage.make_path(plan.sensor, options.scans.value_or(stage.scans), random);

    const double jitter = options.pose_error, drift = session > 0 ? options.pose_error : 0;
    const PoseError& usual = stage.pose_error;
    plan.pose_error = {jitter * usual.jitter_m, jitter * usual.jitter_rad, drift * usual.drift_m,
                       drift * usual.drift_rad};
  }
  return place;
}

double MountHeightM(const SensorModel& sensor, double usual_m) {
  const auto* lidar = std::get_if<SpinningLidar>(&sensor);
  return lidar && lidar->beams == 1 ? 0.28 : usual_m;
}

SessionPair Pair(const Place& place, size_t before, size_t after) {
  SessionPair pair{SimulatedSession(place.sessions.at(before)),
                   SimulatedSession(place.sessions.at(after))};
  pair.truth = FindTruth(pair.before, pair.after, place.tolerance_m);
  return pair;
}

}  // namespace revisit::simulation
