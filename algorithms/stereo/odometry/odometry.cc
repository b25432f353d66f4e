#include "algorithms/stereo/odometry/odometry.h"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/rotation.h"
#include "algorithms/pipeline/record_bytes.h"
#include "algorithms/stereo/odometry/estimate_motion.h"
#include "algorithms/stereo/odometry/given_motion.h"

namespace revisit::stereo {
namespace {

// The layer's records: "poses", "keyframes", and "warnings" with one on each line.
using StoredPose = std::array<double, 16>;
static_assert(sizeof(Keyframe) == 8, "padding is not stored");

LayerRecords EncodeOdometry(const Odometry& odometry) {
  std::vector<StoredPose> poses(odometry.scans.size());
  for (size_t i = 0; i < poses.size(); ++i) {
    Eigen::Matrix4d::Map(poses[i].data()) = odometry.T_session_sensor[i].matrix();
  }
  std::string warnings;
  for (const std::string& warning : odometry.warnings) warnings += warning + '\n';
  return {{"poses", ToRecord<StoredPose>(poses)},
          {"keyframes", ToRecord<Keyframe>(odometry.keyframes)},
          {"warnings", warnings}};
}

Status DecodeOdometry(LayerStore& layers, const LayerKey& key, Odometry& odometry) {
  REVISIT_ASSIGN(const auto poses, ReadRecord<StoredPose>(layers, key, "poses"));
  REVISIT_ASSIGN(odometry.keyframes, ReadRecord<Keyframe>(layers, key, "keyframes"));
  REVISIT_ASSIGN(const std::string lines, layers.Read(key, "warnings"));
  if (poses.size() != odometry.scans.size() || odometry.keyframes.empty() ||
      odometry.keyframes.back().pair + 1 != poses.size()) {
    return DataLoss("the odometry layer does not fit its session");
  }
  for (const StoredPose& pose : poses) {
    odometry.T_session_sensor.emplace_back(Eigen::Matrix4d(pose.data()));
  }
  for (size_t at = 0; at < lines.size(); at += odometry.warnings.back().size() + 1) {
    odometry.warnings.push_back(lines.substr(at, lines.find('\n', at) - at));
  }
  return {};
}

Result<Odometry> FindOdometry(const ScanSource& scans, const Indices& pairs, Progress& progress) {
  const Indices posed = IndicesWhere(pairs.size(), [&](uint32_t pair) {
    return scans.headers()[pairs[pair]].T_session_body.has_value();
  });
  if (posed.size() == pairs.size()) return GivenMotion(scans, pairs);
  REVISIT_ASSIGN(Odometry odometry, EstimateMotion(scans, pairs, progress));
  if (posed.empty()) return odometry;

  const ScanHeader& header = scans.headers()[pairs[posed.front()]];
  const Eigen::Isometry3d T_session_estimate = *header.T_session_body *
                                               scans.sensors()[header.sensor].T_body_sensor *
                                               odometry.T_session_sensor[posed.front()].inverse();
  for (Eigen::Isometry3d& pose : odometry.T_session_sensor) pose = T_session_estimate * pose;
  odometry.warnings.push_back(
      fmt::format("only {} of {} stereo pairs have a pose, so all were estimated, in the frame of "
                  "the first that has one",
                  posed.size(), pairs.size()));
  return odometry;
}

}  // namespace

Result<Odometry> LoadOdometry(Session& session, int sensor, Progress& progress) {
  const std::vector<ScanHeader>& headers = session.scans->headers();
  Odometry odometry{.scans = IndicesWhere(headers.size(),
                                          [&](uint32_t i) { return headers[i].sensor == sensor; })};
  if (odometry.scans.empty()) return odometry;
  const LayerKey key = {.method = "odometry", .options = fmt::format("sensor={}", sensor)};
  REVISIT_ASSIGN(const auto stored, session.layers->Find(key));
  if (stored) {
    REVISIT_TRY(DecodeOdometry(*session.layers, key, odometry));
    return odometry;
  }
  progress.BeginStage("odometry");
  REVISIT_ASSIGN(odometry, FindOdometry(*session.scans, odometry.scans, progress));
  REVISIT_TRY(session.layers->Write(key, EncodeOdometry(odometry)));
  return odometry;
}

std::vector<Eigen::Isometry3d> FollowKeyframes(const Odometry& odometry,
                                               std::span<const Eigen::Isometry3d> of_keyframes) {
  const std::vector<Eigen::Isometry3d>& old = odometry.T_session_sensor;
  std::vector<Eigen::Isometry3d> poses;
  for (size_t key = 0; key + 1 < of_keyframes.size(); ++key) {
    const size_t from = odometry.keyframes[key].pair;
    const size_t to = odometry.keyframes[key + 1].pair;
    for (size_t pair = from; pair < to; ++pair) {
      poses.push_back(BlendPoses(of_keyframes[key] * (old[from].inverse() * old[pair]),
                                 of_keyframes[key + 1] * (old[to].inverse() * old[pair]),
                                 static_cast<double>(pair - from) / (to - from)));
    }
  }
  poses.push_back(of_keyframes.back());
  return poses;
}

Result<StereoPair> ReadPair(const ScanSource& scans, size_t scan) {
  REVISIT_ASSIGN(ScanData data, scans.Read(scan));
  if (auto* pair = std::get_if<StereoPair>(&data)) return std::move(*pair);
  return InvalidArgument(fmt::format("scan {} is of a stereo camera, but holds no pair", scan));
}

}  // namespace revisit::stereo
