#include "client/formats/cameras/intrinsics.h"

#include <nlohmann/json.hpp>

#include "client/formats/text/keyed_numbers.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

int SidePx(double side_px) {
  return side_px >= 1 && side_px <= 1e6 ? static_cast<int>(side_px) : 0;
}

Result<Calibration> CameraOfNumbers(const std::vector<double>& v, double width_px = 0,
                                    double height_px = 0) {
  const int width = SidePx(width_px), height = SidePx(height_px);
  if (v.size() == 4) return Calibration{{{width, height, v[0], v[1], v[2], v[3]}}};
  if (v.size() != 9 && v.size() != 16) {
    return InvalidArgument("intrinsics are a 3x3 or 4x4 matrix, or the 4 numbers fx fy cx cy");
  }
  const size_t n = v.size() == 9 ? 3 : 4;
  const bool by_column = v[2] == 0 && v[n + 2] == 0;  // As Open3D writes it.
  return Calibration{{{width, height, v[0], v[n + 1], by_column ? v[2 * n] : v[2],
                       by_column ? v[2 * n + 1] : v[n + 2]}}};
}

Result<Calibration> CameraOfJson(const std::string& text) {
  try {
    const auto json = nlohmann::json::parse(text);
    return CameraOfNumbers(json.at("intrinsic_matrix").get<std::vector<double>>(),
                           json.value("width", 0.0), json.value("height", 0.0));
  } catch (const nlohmann::json::exception&) {
    return InvalidArgument("it is not JSON with the numbers width, height and intrinsic_matrix");
  }
}

// `camera` is "depth" or "color".
Result<Calibration> CameraOfInfo(const std::string& text, const std::string& camera) {
  const auto side_px = [&](const char* side) {
    const std::vector<double> numbers = NumbersAfterKey(text, "m_" + camera + side);
    return numbers.empty() ? 0 : numbers[0];
  };
  return CameraOfNumbers(NumbersAfterKey(text, "m_calibration" + camera + "intrinsic"),
                         side_px("width"), side_px("height"));
}

Result<Calibration> CameraOfText(std::string bytes, const std::string& camera) {
  const std::string text = DecodeText(std::move(bytes));
  const size_t first = text.find_first_not_of(" \t\r\n");
  if (first != std::string::npos && text[first] == '{') return CameraOfJson(text);
  if (Lower(text).find("m_calibration") != std::string::npos) return CameraOfInfo(text, camera);
  const Result<std::vector<double>> numbers = ParseNumbers(text);
  if (numbers.ok() && !numbers->empty()) return CameraOfNumbers(*numbers);
  if (text.find(':') == std::string::npos)
    return numbers.ok() ? CameraOfNumbers({}) : numbers.status();
  REVISIT_ASSIGN(const YamlFile file, YamlFile::Parse(text));
  return CalibrationOfYaml(file);
}

Result<std::vector<double>> SizeOfYaml(const YamlFile& file) {
  if (file.Has("resolution")) return file.Numbers("resolution", 2, 2);
  std::vector<double> size_px = {0, 0};
  const std::string keys[] = {file.KeyAmong({"image_width", "width"}),
                              file.KeyAmong({"image_height", "height"})};
  for (size_t i = 0; i < size_px.size() && file.Has(keys[i]); ++i) {
    REVISIT_ASSIGN(const std::vector<double> side_px, file.Numbers(keys[i], 1, 1));
    size_px[i] = side_px[0];
  }
  return size_px;
}

Status ReadYamlDistortion(const YamlFile& file, Lens& lens) {
  constexpr size_t kMostCoefficients = 14;
  const std::string key = file.KeyAmong({"distortion_coefficients", "distortion_coeffs", "D", "d"});
  std::vector<double> coefficients;
  if (file.Has(key)) {
    REVISIT_ASSIGN(coefficients, file.Numbers(key, 0, kMostCoefficients));
  }
  const std::string model = file.Word("camera_model"), distortion = file.Word("distortion_model");
  const bool is_pinhole = model.empty() || model == "pinhole";
  if (is_pinhole && lens.SetDistortion(distortion, coefficients)) return {};
  return InvalidArgument("the lens model " + Excerpt(is_pinhole ? distortion : model) +
                         " with these coefficients cannot be read. Calibrate as pinhole with "
                         "plumb_bob, rational_polynomial or equidistant, or undistort the images");
}

}  // namespace

Result<Calibration> ParseIntrinsics(std::string bytes) {
  return CameraOfText(std::move(bytes), "depth");
}

Result<Calibration> ParseColourIntrinsics(std::string bytes) {
  return CameraOfText(std::move(bytes), "color");
}

Result<Calibration> CalibrationOfYaml(const YamlFile& file) {
  const std::string matrix = file.KeyAmong({"camera_matrix", "K", "k", "intrinsics"});
  const size_t count = matrix == "intrinsics" ? 4 : 9;
  REVISIT_ASSIGN(const std::vector<double> k, file.Numbers(matrix, count, count));
  REVISIT_ASSIGN(const std::vector<double> size_px, SizeOfYaml(file));
  REVISIT_ASSIGN(Calibration calibration, CameraOfNumbers(k, size_px[0], size_px[1]));
  REVISIT_TRY(ReadYamlDistortion(file, calibration.raw));
  if (const std::string key = file.KeyAmong({"projection_matrix", "P", "p"}); file.Has(key)) {
    REVISIT_ASSIGN(const std::vector<double> p, file.Numbers(key, 12, 12));
    if (p[0] > 0)
      calibration.rectified = {SidePx(size_px[0]), SidePx(size_px[1]), p[0], p[5], p[2], p[6]};
  }
  return calibration;
}

}  // namespace revisit::formats
