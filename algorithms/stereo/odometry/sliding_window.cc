#include "algorithms/stereo/odometry/sliding_window.h"

#include "algorithms/stereo/odometry/marginal.h"

namespace revisit::stereo {
namespace {

constexpr size_t kWindowFrames = 8;
constexpr int kWindowIterations = 6;

}  // namespace

void SlidingWindow::Add(const Eigen::Isometry3d& T_world_rig, std::span<const ImuReading> readings,
                        std::span<const Sighting> sightings) {
  const InertialState inertial =
      frames_.empty() ? InertialState::Zero() : Predict(readings).inertial;
  frames_.push_back({{PoseBlock(T_world_rig), inertial}, {readings.begin(), readings.end()}});
  Frame& frame = frames_.back();
  poses_.push_back(T_world_rig);
  if (frames_.size() == 1) {
    prior_ = StartFactor(frame.state, imu_.has_value());
  } else if (readings.empty()) {
    RigState& previous = frames_[frames_.size() - 2].state;
    frame.links.push_back(CoastingFactor(previous, frame.state));
    if (imu_) frame.links.push_back(ImuGapFactor(previous, frame.state));
  }
  for (const Sighting& sighting : sightings) {
    if (!tracks_.contains(sighting.id) && !sighting.disparity_px) continue;
    tracks_.try_emplace(sighting.id, Track{Landmark(rig_, frame.state.pose.pose(), sighting)})
        .first->second.sightings.emplace_back(&frame, sighting);
  }
  if (frames_.size() > 1) Solve();
  if (frames_.size() == kWindowFrames) DropOldest();
}

RigState SlidingWindow::Predict(std::span<const ImuReading> readings) const {
  RigState state = frames_.back().state;
  if (readings.empty()) return state;
  Eigen::Isometry3d T_world_imu = state.pose.pose() * imu_->T_sensor_imu;
  Preintegration(readings, state.inertial, *imu_).Advance(T_world_imu, state.inertial);
  return {PoseBlock(T_world_imu * imu_->T_sensor_imu.inverse()), state.inertial};
}

const Landmark* SlidingWindow::Find(uint32_t id) const {
  const auto track = tracks_.find(id);
  return track == tracks_.end() ? nullptr : &track->second.landmark;
}

// Summed afresh for each solution, since the biases may have moved far.
void SlidingWindow::LinkByImu(Frame& from, Frame& to) {
  if (to.readings.empty()) return;
  to.links = {ImuFactor(Preintegration(to.readings, from.state.inertial, *imu_), imu_->T_sensor_imu,
                        from.state, to.state)};
}

std::vector<Factor> SlidingWindow::FactorsOf(Track& track) {
  std::vector<Factor> factors;
  if (track.sightings.size() < 2) return factors;  // One alone says nothing of the poses.
  for (const auto& [frame, sighting] : track.sightings) {
    factors.push_back(SightingFactor(rig_, frame->state, track.landmark, sighting));
  }
  return factors;
}

void SlidingWindow::Solve() {
  std::vector<const Factor*> factors = {&prior_};
  for (size_t i = 1; i < frames_.size(); ++i) {
    LinkByImu(frames_[i - 1], frames_[i]);
    for (const Factor& link : frames_[i].links) factors.push_back(&link);
  }
  std::deque<std::vector<Factor>> of_tracks;
  for (auto& [id, track] : tracks_) {
    for (const Factor& factor : of_tracks.emplace_back(FactorsOf(track)))
      factors.push_back(&factor);
  }
  Minimise(factors, Sparsity::kPosesAndLandmarks, kWindowIterations);

  const std::span<Eigen::Isometry3d> recent = std::span(poses_).last(frames_.size());
  const Eigen::Translation3d joined(recent[0].translation() -
                                    frames_[0].state.pose.pose().translation());
  for (size_t i = 0; i < frames_.size(); ++i) recent[i] = joined * frames_[i].state.pose.pose();
  std::erase_if(tracks_, [&](const auto& entry) {
    const auto& [landmark, sightings] = entry.second;
    const auto& [frame, newest] = sightings.back();
    return sightings.size() > 1 &&
           Reproject(rig_, frame->state.pose.pose(), landmark, landmark.values.data(), newest)
                   .error.norm() > kOutlierSigmas;
  });
}

void SlidingWindow::DropOldest() {
  std::vector<ValueBlock> states;
  for (Frame& frame : frames_) {
    states.push_back(ValuesOf(frame.state.pose.values));
    states.push_back(ValuesOf(frame.state.inertial));
  }
  Marginal marginal(std::move(states), /*leaving=*/2);
  marginal.Add(prior_);
  for (const Factor& link : frames_[1].links) marginal.Add(link);
  for (auto& [id, track] : tracks_) {
    auto& sightings = track.sightings;
    if (sightings.front().first != &frames_.front()) continue;
    marginal.AddLandmark(FactorsOf(track));
    // One that is still in view starts again from the newest keyframe.
    sightings.erase(sightings.begin(),
                    sightings.end() - (sightings.back().first == &frames_.back()));
  }
  std::erase_if(tracks_, [](const auto& entry) { return entry.second.sightings.empty(); });
  prior_ = marginal.Finish();
  frames_.pop_front();
  frames_.front().links.clear();
}

}  // namespace revisit::stereo
