#include "client/formats/text/intrinsics.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

Result<PinholeCamera> CameraOfNumbers(const std::vector<double>& v) {
  if (v.size() == 4) return PinholeCamera{0, 0, v[0], v[1], v[2], v[3]};
  if (v.size() != 9 && v.size() != 16) {
    return InvalidArgument("intrinsics are a 3x3 or 4x4 matrix, or the 4 numbers fx fy cx cy");
  }
  const size_t n = v.size() == 9 ? 3 : 4;
  const bool by_column = v[2] == 0 && v[n + 2] == 0;  // As Open3D writes it.
  return PinholeCamera{.fx_px = v[0],
                       .fy_px = v[n + 1],
                       .cx_px = by_column ? v[2 * n] : v[2],
                       .cy_px = by_column ? v[2 * n + 1] : v[n + 2]};
}

Result<PinholeCamera> CameraOfJson(const std::string& text) {
  try {
    const auto json = nlohmann::json::parse(text);
    REVISIT_ASSIGN(PinholeCamera camera,
                   CameraOfNumbers(json.at("intrinsic_matrix").get<std::vector<double>>()));
    const auto side_px = [&](const char* key) {
      return static_cast<int>(std::clamp(json.value(key, 0.0), 0.0, 1e6));
    };
    camera.width_px = side_px("width");
    camera.height_px = side_px("height");
    return camera;
  } catch (const nlohmann::json::exception&) {
    return InvalidArgument("it is not JSON with the numbers width, height and intrinsic_matrix");
  }
}

}  // namespace

Result<PinholeCamera> ParseIntrinsics(std::string bytes) {
  const std::string text = DecodeText(std::move(bytes));
  const size_t first = text.find_first_not_of(" \t\r\n");
  if (first != std::string::npos && text[first] == '{') return CameraOfJson(text);
  REVISIT_ASSIGN(const std::vector<double> numbers, ParseNumbers(text));
  return CameraOfNumbers(numbers);
}

Result<PinholeCamera> FitToImage(PinholeCamera camera, int width_px, int height_px) {
  if (camera.width_px > 0 && camera.height_px > 0) {
    const double scale = static_cast<double>(width_px) / camera.width_px;
    if (std::abs(camera.height_px * scale - height_px) > 1) {
      return InvalidArgument(fmt::format("it is for {}x{} images, and the depth images are {}x{}",
                                         camera.width_px, camera.height_px, width_px, height_px));
    }
    camera.fx_px *= scale;
    camera.fy_px *= scale;
    camera.cx_px = (camera.cx_px + 0.5) * scale - 0.5;
    camera.cy_px = (camera.cy_px + 0.5) * scale - 0.5;
  }
  camera.width_px = width_px;
  camera.height_px = height_px;
  constexpr double kMaxOffCentre = 0.3;  // A share of the image's side.
  if (!(std::abs(camera.cx_px / width_px - 0.5) < kMaxOffCentre &&
        std::abs(camera.cy_px / height_px - 0.5) < kMaxOffCentre)) {
    return InvalidArgument(fmt::format(
        "its principal point ({}, {}) is far from the middle of the {}x{} depth images. Give the "
        "intrinsics of that resolution",
        camera.cx_px, camera.cy_px, width_px, height_px));
  }
  return camera;
}

}  // namespace revisit::formats
