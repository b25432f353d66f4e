#include "client/cli/arguments/placement_arguments.h"

namespace revisit::cli {

void PlacementArguments::Declare(std::vector<Argument>& arguments) {
  arguments.push_back({"--shared-frame yes|no", &shared_frame_,
                       "Whether the poses are known to be in the site's frame"});
  arguments.push_back(
      {"--exact-poses", &exact_poses_, "Take the poses exactly as given, and do not refine them"});
}

Result<Placement> PlacementArguments::Parse(const ReadArguments& reading) const {
  if (shared_frame_ && shared_frame_ != "yes" && shared_frame_ != "no")
    return InvalidArgument("--shared-frame: must be yes or no");
  if (exact_poses_ && shared_frame_ == "no") {
    return InvalidArgument("--exact-poses: such poses are in the site's frame; leave out one flag");
  }
  if (exact_poses_) return Placement::kExact;
  REVISIT_ASSIGN(const formats::ReadOptions options, reading.Parse());
  const bool shared = shared_frame_ ? shared_frame_ == "yes" : options.fixed_sensor;
  return shared ? Placement::kSharedFrame : Placement::kUnknown;
}

}  // namespace revisit::cli
