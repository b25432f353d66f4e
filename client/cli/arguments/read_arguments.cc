#include "client/cli/arguments/read_arguments.h"

#include "client/formats/recording.h"
#include "client/formats/text/option_text.h"

namespace revisit::cli {

void ReadArguments::Declare(std::vector<Argument>& arguments) {
  arguments.insert(
      arguments.end(),
      {{"--depth-scale UNITS", &plain_.depth_units_per_m,
        "Depth units in a metre, in place of the layout's (1000 for millimetres)"},
       {"--intrinsics FILE|FX,FY,CX,CY", &intrinsics_, "The camera's, in place of the recording's"},
       {"--poses FILE", &poses_, "The pose file; it is looked for in the recording's folder first"},
       {"--quaternion xyzw|wxyz", &quaternion_, "The order of the pose file's quaternions"},
       {"--invert-poses", &plain_.invert_poses, "The poses take the world into the sensor or body"},
       {"--mount POSE", &mount_,
        "The sensor on the body that the poses describe: optical, or "
        "X,Y,Z[,ROLL,PITCH,YAW][,optical] in metres and degrees"},
       {"--points-frame sensor|world", &points_frame_, "The frame that the points are in"},
       {"--fixed-sensor", &plain_.fixed_sensor, "The sensor never moved, and needs no poses"},
       {"--trust-poses", &plain_.trust_poses, "Do not check the poses against the scans"},
       {"--from SECONDS", &plain_.from_s, "Leave out scans before this, counted from the first"},
       {"--to SECONDS", &plain_.to_s, "Leave out scans from this on"},
       {"--topic NAME", &plain_.topics,
        "A bag's topic of scans, or of their colour; may be repeated"},
       {"--pose-topic NAME", &plain_.pose_topic,
        "A bag's topic of odometry or poses, in place of tf"},
       {"--frame NAME", &plain_.world_frame, "A bag's fixed frame, if not map or the root of tf"}});
}

Result<formats::ReadOptions> ReadArguments::Parse() const {
  formats::ReadOptions options = plain_;
  if (poses_) options.poses = *poses_;
  if (intrinsics_) {
    const Result<PinholeCamera> camera = formats::ReadIntrinsicsOption(*intrinsics_);
    REVISIT_TRY(camera.status().Within("--intrinsics"));
    options.camera = *camera;
  }
  if (mount_) {
    const Result<Eigen::Isometry3d> mount = formats::ParseMount(*mount_);
    REVISIT_TRY(mount.status().Within("--mount"));
    options.T_body_sensor = *mount;
  }
  if (quaternion_ == "xyzw") options.quaternion_order = formats::QuaternionOrder::kWLast;
  if (quaternion_ == "wxyz") options.quaternion_order = formats::QuaternionOrder::kWFirst;
  if (quaternion_ && !options.quaternion_order)
    return InvalidArgument("--quaternion: give xyzw or wxyz");
  if (points_frame_ == "world" || points_frame_ == "sensor")
    options.points_in_world = points_frame_ == "world";
  if (points_frame_ && !options.points_in_world)
    return InvalidArgument("--points-frame: give sensor or world");
  if (options.fixed_sensor && (poses_ || options.pose_topic)) {
    return InvalidArgument("--fixed-sensor: a sensor with poses is not fixed; leave out one flag");
  }
  return options;
}

Result<formats::Recording> OpenAndReport(const std::string& path, const ReadArguments& arguments) {
  REVISIT_ASSIGN(const formats::ReadOptions options, arguments.Parse());
  REVISIT_ASSIGN(formats::Recording recording, formats::OpenRecording(path, options));
  const Status checked = formats::CheckPoses(options, recording);
  for (const std::string& line : recording.assumptions) Console::Note(path + ": " + line);
  for (const std::string& line : recording.warnings) Console::Warn(path + ": " + line);
  REVISIT_TRY(checked.Within(path));
  return recording;
}

}  // namespace revisit::cli
