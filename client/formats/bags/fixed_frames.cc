#include "client/formats/bags/fixed_frames.h"

#include <algorithm>

#include "client/formats/bags/topic_names.h"

namespace revisit::formats {
namespace {

bool IsFixedByName(const std::string& frame) { return frame == "map" || frame == "odom"; }

}  // namespace

bool IsSaidToBeFixed(const BagIndex& bag, const FrameTree& frames, const std::string& frame) {
  const auto is_odometry_in_it = [&](const auto& named) {
    return named.second.kind == MessageKind::kOdometry && named.second.frame == frame;
  };
  return IsFixedByName(frame) || (!frames.IsTracked(frames.Lineage(frame).back(), frame) &&
                                  std::ranges::any_of(bag.topics(), is_odometry_in_it));
}

std::optional<std::string> BodyThatTravelsIn(const FrameTree& frames, const std::string& frame) {
  // Wheels turn below a body, and things that it sees sweep past as it turns. So the frame's own
  // turning counts as its motion, at about the range of such things.
  constexpr double kLeverM = 3;
  constexpr double kLeastTravelM = 0.01;
  const bool is_fixed_by_name = IsFixedByName(frame);
  double own_m = 0;
  for (const std::string& above : frames.Lineage(frame)) own_m += frames.TravelM(above, kLeverM);

  std::optional<std::string> body;
  double most_m = is_fixed_by_name ? 0 : 2 * own_m + kLeastTravelM;
  for (const std::string& below : frames.Below(frame)) {
    const double travel_m = frames.TravelM(below, 0);
    if (below == "base_link" && (is_fixed_by_name || travel_m > 2 * own_m + kLeastTravelM))
      return below;
    if (travel_m > std::exchange(most_m, std::max(travel_m, most_m))) body = below;
  }
  return body;
}

std::string ViewpointOn(const BagIndex& bag, const FrameTree& frames, const std::string& body) {
  const std::vector<std::string> below = frames.Below(body);
  for (const auto& [name, topic] : bag.topics()) {
    if (HoldsSweeps(topic.kind) && std::ranges::count(below, topic.frame) > 0) return topic.frame;
  }
  for (const std::string& frame : below) {
    if (HasWord(frame, {"laser", "lidar", "livox", "ouster", "velodyne"})) return frame;
  }
  return body;
}

}  // namespace revisit::formats
