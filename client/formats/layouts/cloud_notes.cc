#include "client/formats/layouts/cloud_notes.h"

#include <fmt/format.h>

namespace revisit::formats {

void NoteUnits(const PointFile& file, Recording& notes) {
  constexpr uint16_t kUserDefined = 32767;  // GeoTIFF's code for what EPSG does not list.
  if (!file.unit_m.isOnes()) {
    notes.assumptions.push_back(
        fmt::format("its units, {:.6g} m across and {:.6g} m in height, are converted to metres",
                    file.unit_m.x(), file.unit_m.z()));
  }
  if (file.unknown_unit_code == 0) return;
  notes.warnings.push_back(fmt::format(
      "the unit of its coordinate system ({}) is unknown, and is taken to be the metre. If it is "
      "not, every size is wrong: project the file to a system in metres",
      file.unknown_unit_code == kUserDefined ? "user-defined"
                                             : fmt::format("EPSG:{}", file.unknown_unit_code)));
}

}  // namespace revisit::formats
