#include "server/limits/scan_size.h"

#include <fmt/format.h>

namespace revisit::server {

Status CheckScanSize(const v1::Scan& scan, int64_t bytes, const Limits& limits) {
  if (bytes > limits.scan_bytes) {
    return limits.Refuse(&Limits::scan_bytes, fmt::format("has {} bytes; split it", bytes),
                         StatusCode::kInvalidArgument);
  }
  // Those of the layouts that the scan does not have are empty.
  std::vector<const v1::Image*> images = {&scan.depth_frame().depth(), &scan.depth_frame().colour(),
                                          &scan.stereo_pair().left(), &scan.stereo_pair().right()};
  for (const v1::Image& image : scan.point_cloud().images()) images.push_back(&image);
  for (const v1::Image* image : images) {
    if (int64_t{image->width_px()} * image->height_px() <= limits.image_pixels) continue;
    return limits.Refuse(
        &Limits::image_pixels,
        fmt::format("an image of {}x{} is too large", image->width_px(), image->height_px()),
        StatusCode::kInvalidArgument);
  }
  return {};
}

}  // namespace revisit::server
