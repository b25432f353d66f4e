#pragma once

#include <string_view>

#include "client/formats/points/las_units.h"
#include "client/formats/points/point_collector.h"

namespace revisit::formats {

// What LAS and LAZ files both say before their points.
struct LasHeader {
  bool is_compressed = false;
  bool has_withheld_flag = false;  // LAS 1.0 has none.
  uint8_t format = 0;
  size_t point_bytes = 0;
  size_t colour_at = 0;            // Within a point's record, or 0 for no colour.
  size_t points_at = 0;            // Within the file.
  size_t count = 0;                // As claimed.
  size_t extended_records_at = 0;  // They follow the points. 0 if there are none.
  Eigen::Array3d scale{1, 1, 1};
  Eigen::Array3d offset{0, 0, 0};
  LasUnits units;

  // Its fields are x, y and z, and then red, green and blue if the format has them.
  Result<PointCollector> MakeCollector() const;

  // A unit that the file states outranks the one that its system's code implies.
  void SetUnitsOf(PointFile& file) const;
};

// Takes the whole file, since the coordinate system may follow the points.
Result<LasHeader> ParseLasHeader(std::string_view bytes);

}  // namespace revisit::formats
