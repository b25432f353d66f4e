#include "client/formats/points/point_collector.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "client/formats/text/text.h"

namespace revisit::formats {

Result<PointCollector> PointCollector::ForFields(std::span<const std::string> names) {
  const auto find = [&](std::initializer_list<std::string_view> wanted) -> std::optional<size_t> {
    for (const std::string_view name : wanted) {
      const auto found = std::ranges::find(names, name, Lower);
      if (found != names.end()) return found - names.begin();
    }
    return std::nullopt;
  };
  const auto x = find({"x"}), y = find({"y"}), z = find({"z"});
  if (!x || !y || !z) return InvalidArgument("its points have no fields named x, y and z");

  PointCollector collector;
  collector.xyz_ = {*x, *y, *z};
  const auto red = find({"red", "r", "diffuse_red"});
  const auto green = find({"green", "g", "diffuse_green"});
  const auto blue = find({"blue", "b", "diffuse_blue"});
  if (red && green && blue) collector.rgb_ = {*red, *green, *blue};
  collector.packed_ = find({"rgb", "rgba"});
  collector.change_ = find({"change"});
  return collector;
}

void PointCollector::AddPacked(double colour) {
  const int64_t bits = std::abs(colour) < 0x1p32 ? static_cast<int64_t>(colour) : 0;
  file_.colours.push_back({static_cast<uint8_t>(bits >> 16), static_cast<uint8_t>(bits >> 8),
                           static_cast<uint8_t>(bits)});
}

void PointCollector::AddChange(double id) {
  file_.changes.push_back(std::abs(id) <= INT32_MAX ? static_cast<int>(id) : -1);
}

PointFile PointCollector::Finish() && {
  float largest = 0;
  for (Eigen::Vector3f& channels : channels_) {
    if (!channels.allFinite()) channels.setZero();
    largest = std::max(largest, channels.maxCoeff());
  }
  const float scale = largest <= 1 ? 255 : largest <= 255 ? 1 : 255 / 65535.0F;
  const auto level = [&](float value) {
    return static_cast<uint8_t>(std::lrint(std::clamp(value * scale, 0.0F, 255.0F)));
  };
  for (const Eigen::Vector3f& channels : channels_) {
    file_.colours.push_back({level(channels[0]), level(channels[1]), level(channels[2])});
  }
  return std::move(file_);
}

Status CutShort(size_t points_held, size_t points_claimed) {
  return InvalidArgument(
      fmt::format("it is cut short: its header claims {} points and it holds {}. Copy it again",
                  points_claimed, points_held));
}

}  // namespace revisit::formats
