#pragma once

#include <optional>
#include <string>
#include <vector>

#include "client/formats/points/scalar.h"
#include "client/formats/text/text.h"

namespace revisit::formats {

struct PlyProperty {
  ScalarType type;
  std::optional<ScalarType> length_type;  // Set if it is a list.
};

struct PlyElement {
  std::string name;
  size_t count = 0;  // As claimed: not yet checked against the data.
  std::vector<std::string> property_names;
  std::vector<PlyProperty> properties;  // One for each name.
};

struct PlyHeader {
  std::optional<std::endian> byte_order;  // None if the data is text.
  std::vector<PlyElement> elements;
};

// Leaves `rows` on the end_header line.
Result<PlyHeader> ParsePlyHeader(RowReader& rows);

}  // namespace revisit::formats
