#include "client/formats/points/point_collector.h"
#include "client/formats/points/point_file.h"
#include "client/formats/points/scalar.h"

namespace revisit::formats {

Result<PointFile> ParseKittiScan(std::string bytes) {
  constexpr size_t kPointBytes = 4 * sizeof(float);
  if (bytes.size() % kPointBytes != 0) {
    return InvalidArgument("it is cut short, or is no KITTI scan: those have 16 bytes a point");
  }
  const std::string names[] = {"x", "y", "z"};
  REVISIT_ASSIGN(PointCollector points, PointCollector::ForFields(names));
  points.Reserve(bytes.size() / kPointBytes);
  for (size_t at = 0; at < bytes.size(); at += kPointBytes) {
    points.Add([&](size_t i) -> double { return Load<float>(&bytes[at + i * sizeof(float)]); });
  }
  return std::move(points).Finish();
}

}  // namespace revisit::formats
