#include "client/cli/arguments/read_arguments.h"

#include <span>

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
       {"--frame NAME", &plain_.world_frame, "A bag's fixed frame, if not map or the root of tf"},
       {"--deskew yes|no", &deskew_,
        "Whether to correct a bag's sweeps for the sensor's motion; no if that was done already"}});
}

void ReadArguments::DeclareFor(const std::string& which, std::vector<Argument>& arguments) {
  const size_t first = arguments.size();
  Declare(arguments);
  for (Argument& argument : std::span(arguments).subspan(first)) {
    argument.help =
        "As " + argument.usage.substr(0, argument.usage.find(' ')) + ", for that recording alone";
    argument.usage.insert(2, which + "-");
  }
}

ReadArguments ReadArguments::Over(const ReadArguments& common) const {
  ReadArguments own = *this, shared = common;
  // A recording's own word on where its poses come from replaces the common one whole.
  if (poses_ || plain_.pose_topic || plain_.fixed_sensor) {
    shared.poses_ = shared.plain_.pose_topic = std::nullopt;
    shared.plain_.fixed_sensor = false;
  }
  std::vector<Argument> owns, shareds;
  own.Declare(owns);
  shared.Declare(shareds);
  for (size_t i = 0; i < owns.size(); ++i) {
    std::visit(
        [&]<typename Value>(Value* field) {
          if (*field == Value{}) *field = *std::get<Value*>(shareds[i].field);
        },
        owns[i].field);
  }
  return own;
}

Result<formats::ReadOptions> ReadArguments::Parse() const {
  formats::ReadOptions options = plain_;
  if (poses_) options.poses = *poses_;
  if (intrinsics_) {
    const Result<formats::Calibration> camera = formats::ReadIntrinsicsOption(*intrinsics_);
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
  if (deskew_ == "yes" || deskew_ == "no") options.deskew = deskew_ == "yes";
  if (deskew_ && !options.deskew) return InvalidArgument("--deskew: give yes or no");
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
