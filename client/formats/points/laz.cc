#include "client/formats/points/laz.h"

#include <fmt/format.h>

#include "client/formats/points/las_header.h"
#include "client/formats/points/laszip.h"
#include "client/formats/points/scalar.h"

namespace revisit::formats {
namespace {

// LASzip crashes on these faults, such as a COPC file that is cut short.
Status CheckLazLayout(const LasHeader& header, std::string_view bytes) {
  constexpr size_t kBodyAfterName = 52, kChunkSizeAt = 12, kItemCountAt = 32, kItemsAt = 34;
  constexpr size_t kItemBytes = 6, kOffsetBytes = 8, kTableHeadingBytes = 8;
  if (bytes.size() < header.points_at + kOffsetBytes)
    return InvalidArgument("it is cut short before its points. Copy it again");
  const std::string_view records = bytes.substr(0, header.points_at);
  const size_t name_at = records.find(std::string_view("laszip encoded\0", 15));
  if (name_at == std::string_view::npos) return {};  // LASzip refuses this itself.
  const std::string_view body = records.substr(std::min(name_at + kBodyAfterName, records.size()));
  if (body.size() < kItemsAt ||
      body.size() < kItemsAt + kItemBytes * Load<uint16_t>(&body[kItemCountAt])) {
    return InvalidArgument("its record of the compression is damaged");
  }
  // Chunks of one size can be read without their table.
  if (const auto size = Load<uint32_t>(&body[kChunkSizeAt]); size != 0 && size != UINT32_MAX)
    return {};
  auto table_at = Load<uint64_t>(&bytes[header.points_at]);
  // A writer that could not seek puts the offset last.
  if (table_at == UINT64_MAX) table_at = Load<uint64_t>(&bytes[bytes.size() - kOffsetBytes]);
  // In COPC the extended records follow the table, so it is whole if they start within the file.
  if (header.extended_records_at > bytes.size() || table_at <= header.points_at ||
      table_at >= bytes.size() - kTableHeadingBytes || Load<uint32_t>(&bytes[table_at]) != 0) {
    return InvalidArgument("it is cut short or damaged: it has no table of chunks. Copy it again");
  }
  return {};
}

}  // namespace

bool IsLaz(std::string_view bytes) {
  const Result<LasHeader> header = ParseLasHeader(bytes);
  return header.ok() && header->is_compressed;
}

Result<PointFile> ReadLaz(const std::filesystem::path& path, std::string_view bytes) {
  REVISIT_ASSIGN(const LasHeader header, ParseLasHeader(bytes));
  REVISIT_TRY(CheckLazLayout(header, bytes));
  const Result<Laszip> laszip = Laszip::Load();
  if (!laszip.ok()) {
    return InvalidArgument(fmt::format(
        "it is compressed (LAZ), and LASzip could not be loaded ({}). To get it: conda create -p "
        "DIR -c conda-forge laszip, and set REVISIT_LASZIP=DIR/lib/liblaszip.so. {}",
        laszip.status().message(), kHowToConvertLaz));
  }
  int32_t is_compressed = 0;
  LaszipPoint* point = nullptr;
  REVISIT_TRY(laszip->Call("laszip_open_reader", path.c_str(), &is_compressed));
  REVISIT_TRY(laszip->Call("laszip_get_point_pointer", &point));
  const auto read_point = laszip->Find<>("laszip_read_point");
  if (read_point == nullptr || point == nullptr)
    return InvalidArgument("LASzip cannot read points");

  // Nothing is reserved: the file's size does not bound the count that its header claims.
  REVISIT_ASSIGN(PointCollector points, header.MakeCollector());
  size_t withheld = 0;
  for (size_t i = 0; i < header.count; ++i) {
    if (read_point(laszip->handle()) != 0)
      return laszip->LastError().Within("it is cut short or damaged");
    if (header.has_withheld_flag && (point->class_and_flags & LaszipPoint::kWithheld) != 0) {
      ++withheld;
      continue;
    }
    points.Add([&](size_t field) -> double {
      if (field >= 3) return point->rgb[field - 3];
      const auto axis = static_cast<int>(field);
      return point->xyz[axis] * header.scale[axis] + header.offset[axis];
    });
  }
  PointFile file = std::move(points).Finish();
  file.withheld = withheld;
  header.SetUnitsOf(file);
  return file;
}

}  // namespace revisit::formats
