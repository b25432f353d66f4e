#include "client/cli/arguments/initial_pose.h"

#include <algorithm>
#include <numbers>

#include "algorithms/model/pose.h"
#include "client/formats/text/text.h"

namespace revisit::cli {

Argument InitialPoseArgument::Declare(const std::string& whose) {
  return {
      "--initial-pose POSE", &text_,
      "Roughly where " + whose + " frame is on the site: X,Y,Z,YAW_DEGREES or X,Y,Z,QX,QY,QZ,QW"};
}

Result<Eigen::Isometry3d> InitialPoseArgument::Parse() const {
  std::string spaced = *text_;
  std::ranges::replace(spaced, ',', ' ');
  const auto numbers = formats::ParseNumbers(spaced);
  if (!numbers.ok() || (numbers->size() != 4 && numbers->size() != 7)) {
    return InvalidArgument("--initial-pose: takes X,Y,Z,YAW_DEGREES or X,Y,Z,QX,QY,QZ,QW");
  }
  const double* rotation = numbers->data() + 3;
  const Eigen::AngleAxisd yaw(*rotation * std::numbers::pi / 180, Eigen::Vector3d::UnitZ());
  const auto pose =
      RigidPose(Eigen::Vector3d(numbers->data()),
                numbers->size() == 4 ? Eigen::Quaterniond(yaw) : Eigen::Quaterniond(rotation));
  REVISIT_TRY(pose.status().Within("--initial-pose"));
  return *pose;
}

Status InitialPoseArgument::Send(const sdk::Client& client, const std::string& site,
                                 const std::string& session) const {
  if (!text_) return {};
  REVISIT_ASSIGN(const Eigen::Isometry3d T_site_session, Parse());
  return client.SetInitialPose(site, session, T_site_session).status();
}

}  // namespace revisit::cli
