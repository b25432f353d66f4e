#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

namespace revisit::formats {

// Where a pose's numbers stand in a row.
struct PoseColumns {
  std::optional<size_t> time;
  std::array<size_t, 3> position;    // x, y, z
  std::array<size_t, 4> quaternion;  // x, y, z, w
};

// Looks in the text above the first row for a heading, or a comment, that has a name for each of
// the row's columns, and among them those of a position and a quaternion.
std::optional<PoseColumns> FindNamedPoseColumns(std::string_view preamble,
                                                std::span<const std::string_view> first_row);

}  // namespace revisit::formats
