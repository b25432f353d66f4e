// sensor_msgs/PointCloud2 and LaserScan, and Livox's CustomMsg.
#include <algorithm>
#include <cmath>

#include "client/formats/bags/messages.h"
#include "client/formats/points/point_collector.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

// By PointField's datatype, from 1.
constexpr ScalarType kFieldTypes[] = {{ScalarType::kSigned, 1}, {ScalarType::kUnsigned, 1},
                                      {ScalarType::kSigned, 2}, {ScalarType::kUnsigned, 2},
                                      {ScalarType::kSigned, 4}, {ScalarType::kUnsigned, 4},
                                      {ScalarType::kFloat, 4},  {ScalarType::kFloat, 8}};

struct CloudFields {
  std::vector<std::string> names;
  std::vector<ScalarType> types;
  std::vector<size_t> offsets;
  size_t end = 0;  // Of the last one within a point.
};

CloudFields ReadCloudFields(MessageReader& message) {
  constexpr size_t kLeastFieldBytes = 13;
  CloudFields fields;
  for (size_t left = message.Count(kLeastFieldBytes); left > 0; --left) {
    std::string name = Lower(message.Text());
    const size_t offset = message.Read<uint32_t>();
    const size_t code = message.Read<uint8_t>();
    message.Read<uint32_t>();  // Of an array, only the first element is read.
    if (code < 1 || code > std::size(kFieldTypes)) continue;
    ScalarType type = kFieldTypes[code - 1];
    if ((name == "rgb" || name == "rgba") && type.size == 4) type.kind = ScalarType::kUnsigned;
    fields.end = std::max(fields.end, offset + type.size);
    fields.names.push_back(std::move(name));
    fields.types.push_back(type);
    fields.offsets.push_back(offset);
  }
  return fields;
}

}  // namespace

Result<Sweep> ParsePointCloud(MessageReader message) {
  constexpr std::string_view kTimeNames[] = {"t",          "time",        "timestamp",
                                             "time_stamp", "offset_time", "time_offset",
                                             "timestamps", "point_time"};
  message.Header();
  const size_t height = message.Read<uint32_t>();
  const size_t width = message.Read<uint32_t>();
  const CloudFields fields = ReadCloudFields(message);
  const std::endian order = message.Read<uint8_t>() != 0 ? std::endian::big : std::endian::little;
  const size_t point_bytes = message.Read<uint32_t>();
  const size_t row_bytes = std::max<size_t>(message.Read<uint32_t>(), width * point_bytes);
  const std::string_view data = message.Bytes();
  REVISIT_TRY(message.status());
  if (width == 0 || height == 0) return Sweep();
  REVISIT_ASSIGN(PointCollector points, PointCollector::ForFields(fields.names));
  if (fields.end > point_bytes) return InvalidArgument("a cloud's fields do not fit in its points");
  if (width * point_bytes > data.size() ||
      height - 1 > (data.size() - width * point_bytes) / row_bytes) {
    return CutShort(data.size() / point_bytes, width * height);
  }

  const size_t time = std::ranges::find_first_of(fields.names, kTimeNames) - fields.names.begin();
  Sweep sweep;
  points.Reserve(width * height);
  for (size_t i = 0; i < width * height; ++i) {
    const char* record = &data[i / width * row_bytes + i % width * point_bytes];
    const auto value = [&](size_t field) {
      return fields.types[field].Read(record + fields.offsets[field], order);
    };
    if (points.Add(value) && time < fields.names.size()) sweep.times.push_back(value(time));
  }
  sweep.file = std::move(points).Finish();
  return sweep;
}

Result<Sweep> ParseLivoxCloud(MessageReader message) {
  constexpr size_t kPointBytes = 19;
  message.Header();
  message.Read<uint64_t>();  // The first point's time on the lidar's clock, which the stamp stands
                             // for.
  message.Read<uint32_t>();  // The number of points, which their list repeats.
  for (int i = 0; i < 4; ++i) message.Read<uint8_t>();  // The lidar's id, and three reserved.
  Sweep sweep;
  for (size_t left = message.Count(kPointBytes); left > 0; --left) {
    const double delay_s = 1e-9 * message.Read<uint32_t>();
    Eigen::Vector3d point_m;
    for (double& coordinate : point_m) coordinate = message.Read<float>();
    for (int i = 0; i < 3; ++i) message.Read<uint8_t>();  // Reflectivity, tag and line.
    if (point_m.allFinite()) {
      sweep.file.points.push_back(point_m);
      sweep.times.push_back(delay_s);
    } else {
      ++sweep.file.not_finite;
    }
  }
  REVISIT_TRY(message.status());
  return sweep;
}

Result<Sweep> ParseLaserScan(MessageReader message) {
  message.Header();
  std::array<double, 7> values{};
  for (double& value : values) value = message.Read<float>();
  const auto [first_rad, last_rad, step_rad, step_s, period_s, least_m, most_m] = values;
  Sweep sweep;
  for (size_t i = 0, count = message.Count(sizeof(float)); i < count; ++i) {
    const double range_m = message.Read<float>();
    const double angle_rad = first_rad + static_cast<double>(i) * step_rad;
    const Eigen::Vector3d point_m(range_m * std::cos(angle_rad), range_m * std::sin(angle_rad), 0);
    // Many drivers write their limit for a ray with no return.
    if (range_m >= least_m && range_m < most_m && point_m.allFinite()) {
      sweep.file.points.push_back(point_m);
      sweep.times.push_back(static_cast<double>(i) * step_s);
    } else {
      ++sweep.file.not_finite;
    }
  }
  REVISIT_TRY(message.status());
  return sweep;
}

}  // namespace revisit::formats
