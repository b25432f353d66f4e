#include "client/formats/bags/bag_cameras.h"

#include <algorithm>

#include "algorithms/model/text.h"
#include "client/formats/bags/bag_scans.h"
#include "client/formats/bags/topic_names.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

// The likeliest first: those that the user named, or else those that may show the depth's view.
std::vector<const Topic*> ColourTopics(const BagIndex& bag, const Topic& depth,
                                       const ReadOptions& options) {
  std::vector<const Topic*> named, others;
  for (const auto& [name, topic] : bag.topics()) {
    if (!HoldsImages(topic.kind) || topic.holds_depth || topic.entries.empty()) continue;
    const ImageSubject subject = SubjectOfImages(name);
    if (std::ranges::count(options.topics, name) > 0) named.push_back(&topic);
    if (subject == ImageSubject::kColour ||
        (subject != ImageSubject::kSomethingElse && topic.frame == depth.frame))
      others.push_back(&topic);
  }
  std::vector<const Topic*>& topics = named.empty() ? others : named;
  std::ranges::stable_sort(topics, std::greater{}, [&](const Topic* topic) {
    const std::string& name = topic->channel.topic;
    return std::tuple(SharedFolders(name, depth.channel.topic) > 0 || topic->frame == depth.frame,
                      SubjectOfImages(name) == ImageSubject::kColour, topic->frame == depth.frame,
                      SharedFolders(name, depth.channel.topic));
  });
  return topics;
}

// The depth camera's rig with this colour. It has no second lens if both are one view.
Result<CameraRig> RigWithColour(const BagIndex& bag, const BagSensor& camera, const Topic& colour,
                                std::vector<std::string>& warnings) {
  constexpr double kFarthestApartM = 0.5, kMostTurnRad = 0.8;
  const Topic& depth = *camera.topic;
  CameraRig rig = camera.rig.value();
  REVISIT_TRY(ReadImage(bag, colour, 0).status());
  const Topic* info = FindCameraInfo(bag, colour);
  const bool shares_info = info == nullptr || info == FindCameraInfo(bag, depth);
  if (colour.frame == depth.frame && shares_info &&
      (info == nullptr || IsRectified(colour) == IsRectified(depth) || !rig.first.Distorts()))
    return rig;
  if (colour.frame != depth.frame && shares_info &&
      (info == nullptr || info->frame != colour.frame))
    return InvalidArgument("it is in another frame than depth, and has no CameraInfo of its own");

  REVISIT_ASSIGN(const Lens lens, LensOfImages(bag, colour, std::nullopt, warnings));
  const auto T_colour_depth = bag.FramesOf(depth).Lookup(
      colour.frame, depth.frame, depth.entries[depth.entries.size() / 2].time_ns);
  rig.T_colour_depth = T_colour_depth.value_or(rig.T_colour_depth);
  if (IsSameView(rig.first, lens, rig.T_colour_depth)) return rig;
  if (!T_colour_depth) {
    return InvalidArgument("tf does not link its frame " + Excerpt(colour.frame) + " to " +
                           Excerpt(depth.frame) +
                           ". Record /tf_static, or depth that is aligned to colour");
  }
  if (T_colour_depth->translation().norm() > kFarthestApartM ||
      Eigen::AngleAxisd(T_colour_depth->linear()).angle() > kMostTurnRad)
    return InvalidArgument("by tf, its camera does not look where the depth camera does");
  rig.second = lens;
  return rig;
}

}  // namespace

const Topic* FindCameraInfo(const BagIndex& bag, const Topic& images) {
  const Topic* best = nullptr;
  size_t best_score = 0;
  for (const auto& [name, topic] : bag.topics()) {
    if (topic.kind != MessageKind::kCameraInfo || topic.entries.empty()) continue;
    const std::string folder = name.substr(0, name.rfind('/') + 1);
    const size_t score = (images.channel.topic.starts_with(folder) ? 2 * (1 + folder.size()) : 0) +
                         (topic.frame == images.frame);
    if (score > std::exchange(best_score, std::max(score, best_score))) best = &topic;
  }
  return best;
}

bool IsRectified(const Topic& images) {
  return images.channel.topic.find("rect") != std::string::npos;
}

Result<Lens> LensOfImages(const BagIndex& bag, const Topic& images,
                          const std::optional<Calibration>& given,
                          std::vector<std::string>& warnings) {
  REVISIT_ASSIGN(const EncodedImage first, ReadImage(bag, images, 0));
  if (given) return FitToImage(*given, first.width_px, first.height_px, IsRectified(images));
  const Topic* topic = FindCameraInfo(bag, images);
  if (topic == nullptr) {
    return InvalidArgument(
        "there are no intrinsics: it has no CameraInfo. Give them with --intrinsics");
  }
  REVISIT_ASSIGN(const CameraInfo info, bag.Parse(*topic, 0, ParseCameraInfo));
  if (!info.calibration.is_distortion_known && !IsRectified(images)) {
    warnings.push_back("the lens distortion of " + Excerpt(images.channel.topic) +
                       " is ignored, since its model is not plumb_bob, rational_polynomial or "
                       "equidistant. Record rectified images");
  }
  return FitToImage(info.calibration, first.width_px, first.height_px, IsRectified(images));
}

void AddColour(const BagIndex& bag, const ReadOptions& options, BagSensor& camera) {
  std::optional<std::string> fault;
  for (const Topic* colour : ColourTopics(bag, *camera.topic, options)) {
    const std::string name = Printable(colour->channel.topic);
    const Result<CameraRig> rig = RigWithColour(bag, camera, *colour, camera.warnings);
    if (!rig.ok()) {
      if (!fault) fault = "the colour of " + name + " is left out: " + rig.status().message();
      continue;
    }
    camera.companion = colour;
    camera.rig = *rig;
    if (rig->second)
      camera.assumptions.push_back(name +
                                   " is registered to depth, through tf and its own CameraInfo");
    return;
  }
  if (fault) camera.warnings.push_back(*fault);
}

}  // namespace revisit::formats
