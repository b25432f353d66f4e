#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "client/formats/points/point_file.h"

namespace revisit::formats {

// Builds a PointFile from records whose fields have names, in any order and letter case.
class PointCollector {
 public:
  // Fails unless x, y and z are among the names. Colour is red, green and blue, or else "rgb" or
  // "rgba" packed into one integer.
  static Result<PointCollector> ForFields(std::span<const std::string> names);

  std::optional<size_t> packed_colour_field() const { return packed_; }
  void Reserve(size_t points) { file_.points.reserve(points); }

  // Has each point keep its place among the records, which form an image of this size.
  void Organise(int width_px, int height_px) {
    file_.width_px = width_px;
    file_.height_px = height_px;
  }

  // `value(i)` gives the record's field i as a double. Only the fields in use are asked for.
  // False if the point is left out.
  template <typename FieldReader>
  bool Add(FieldReader value) {
    const Eigen::Vector3d point(value(xyz_[0]), value(xyz_[1]), value(xyz_[2]));
    if (!point.allFinite()) {
      ++file_.not_finite;
      return false;
    }
    if (file_.width_px > 0)
      file_.pixels.push_back(static_cast<uint32_t>(file_.points.size() + file_.not_finite));
    file_.points.push_back(point);
    if (change_) AddChange(value(*change_));
    if (rgb_) {
      channels_.emplace_back(value((*rgb_)[0]), value((*rgb_)[1]), value((*rgb_)[2]));
    } else if (packed_) {
      AddPacked(value(*packed_));
    }
    return true;
  }

  // Whether channels run to 1, 255 or 65535 is judged from their largest value.
  PointFile Finish() &&;

 private:
  void AddPacked(double colour);
  void AddChange(double id);

  std::array<size_t, 3> xyz_{};
  std::optional<std::array<size_t, 3>> rgb_;
  std::optional<size_t> packed_;
  std::optional<size_t> change_;
  std::vector<Eigen::Vector3f> channels_;
  PointFile file_;
};

// The failure for a file that ends before its header says it should.
Status CutShort(size_t points_held, size_t points_claimed);

}  // namespace revisit::formats
