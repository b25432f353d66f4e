#pragma once

#include <Eigen/Geometry>
#include <optional>
#include <string>
#include <vector>

#include "client/formats/points/scalar.h"
#include "client/formats/text/text.h"

namespace revisit::formats {

struct PcdField {
  ScalarType type;
  size_t count = 1;   // Values in this field.
  size_t column = 0;  // Values before it in a record.
  size_t offset = 0;  // Bytes before it in a record.
};

struct PcdHeader {
  std::vector<std::string> names;
  std::vector<PcdField> fields;  // One for each name.
  size_t record_values = 0;
  size_t record_bytes = 0;
  size_t points = 0;  // As claimed: not yet checked against the data.
  size_t rows = 1;    // More than one if it is organised.
  std::optional<Eigen::Isometry3d> viewpoint;
  std::string encoding;  // The word after DATA, in lower case.
};

// Leaves `rows` on the DATA line.
Result<PcdHeader> ParsePcdHeader(RowReader& rows);

}  // namespace revisit::formats
