#include "client/formats/bags/realsense_topics.h"

#include <algorithm>
#include <vector>

namespace revisit::formats {
namespace {

// Device, sensor, stream and what follows. Empty for any other topic.
std::vector<std::string> RealsenseParts(const std::string& topic) {
  std::vector<std::string> parts;
  if (!topic.starts_with("/device_")) return parts;
  for (size_t at = 1; at < topic.size(); at += parts.back().size() + 1)
    parts.push_back(topic.substr(at, topic.find('/', at) - at));
  if (parts.size() != 5 || !parts[1].starts_with("sensor_")) parts.clear();
  return parts;
}

}  // namespace

std::optional<std::string> RealsenseFrame(const std::string& topic) {
  const std::vector<std::string> parts = RealsenseParts(topic);
  if (parts.empty()) return std::nullopt;
  return parts[0] + "/" + parts[1] + "/" + parts[2];
}

std::optional<std::string> RealsenseReferenceFrame(const std::string& topic) {
  const std::vector<std::string> parts = RealsenseParts(topic);
  if (parts.empty() || parts[3] != "tf") return std::nullopt;
  return parts[0] + "/reference_" + parts[4];
}

std::string RealsenseDepthUnitTopic(const std::string& topic) {
  const std::vector<std::string> parts = RealsenseParts(topic);
  return parts.empty() ? "" : "/" + parts[0] + "/" + parts[1] + "/option/Depth Units/value";
}

}  // namespace revisit::formats
