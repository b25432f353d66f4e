#include "client/formats/points/las_header.h"
#include "client/formats/points/laz.h"
#include "client/formats/points/point_file.h"
#include "client/formats/points/scalar.h"

namespace revisit::formats {
namespace {

bool IsWithheld(const LasHeader& header, const char* record) {
  constexpr size_t kFlagsAt = 15;
  const int flag = header.format < 6 ? 0x80 : 0x04;
  return header.has_withheld_flag && header.point_bytes > kFlagsAt &&
         (Load<uint8_t>(record + kFlagsAt) & flag) != 0;
}

}  // namespace

Result<PointFile> ParseLas(std::string bytes) {
  REVISIT_ASSIGN(const LasHeader header, ParseLasHeader(bytes));
  if (header.is_compressed)
    return InvalidArgument("it is compressed (LAZ). " + std::string(kHowToConvertLaz));
  const size_t held = (bytes.size() - header.points_at) / header.point_bytes;
  if (held < header.count) return CutShort(held, header.count);

  REVISIT_ASSIGN(PointCollector points, header.MakeCollector());
  points.Reserve(header.count);
  size_t withheld = 0;
  for (size_t i = 0; i < header.count; ++i) {
    const char* record = &bytes[header.points_at + i * header.point_bytes];
    if (IsWithheld(header, record)) {
      ++withheld;
      continue;
    }
    points.Add([&](size_t field) -> double {
      if (field >= 3) return Load<uint16_t>(record + header.colour_at + 2 * (field - 3));
      const auto axis = static_cast<int>(field);
      return Load<int32_t>(record + 4 * field) * header.scale[axis] + header.offset[axis];
    });
  }
  PointFile file = std::move(points).Finish();
  file.withheld = withheld;
  header.SetUnitsOf(file);
  return file;
}

}  // namespace revisit::formats
