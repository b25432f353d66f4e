#pragma once

#include <optional>
#include <string_view>

#include "client/formats/poses/pose_columns.h"
#include "client/formats/poses/trajectory.h"
#include "client/formats/text/text.h"

namespace revisit::formats {

// How a pose file lays out one pose. Its fields are counted on through all its rows.
struct PoseFormat {
  std::string_view name;
  size_t columns = 0;
  size_t rows = 1;
  size_t lead = 0;  // Fields before the matrix. For a matrix of several rows, they are a row.
  std::optional<size_t> time_field;
  std::optional<PoseColumns> parts;  // Without these it is a matrix.
};

// By the heading above the first row of `text`, or else by the shape of the rows. The user's word
// on the quaternion outweighs both.
Result<PoseFormat> FindPoseFormat(const RowReader& first_row, std::string_view text,
                                  std::optional<QuaternionOrder> order);

}  // namespace revisit::formats
