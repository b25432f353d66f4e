#include <fmt/format.h>
#include <lzf.h>

#include "client/formats/points/pcd_header.h"
#include "client/formats/points/point_collector.h"
#include "client/formats/points/point_file.h"

namespace revisit::formats {
namespace {

// Old writers print a packed colour as the float that has its bits, newer ones as the integer.
double PackedColourOfText(double value) {
  if (value == std::floor(value) && std::abs(value) < 0x1p32) return value;
  return std::bit_cast<uint32_t>(static_cast<float>(value));
}

Status ReadPcdText(const PcdHeader& header, RowReader& rows, PointCollector& points) {
  for (size_t i = 0; i < header.points; ++i) {
    if (!rows.Next()) return CutShort(i, header.points);
    REVISIT_ASSIGN(const auto values, rows.Numbers());
    if (values.size() != header.record_values) {
      return rows.Error(fmt::format("it has {} values where the header promises {}", values.size(),
                                    header.record_values));
    }
    points.Add([&](size_t field) {
      const double value = values[header.fields[field].column];
      return field == points.packed_colour_field() ? PackedColourOfText(value) : value;
    });
  }
  return {};
}

// The data holds one record after another or, if `by_field`, all of one field and then the next.
Status ReadPcdBinary(PcdHeader header, std::string_view data, bool by_field,
                     PointCollector& points) {
  const size_t held = data.size() / header.record_bytes;
  if (held < header.points) return CutShort(held, header.points);
  if (const auto packed = points.packed_colour_field()) {
    header.fields[*packed].type.kind = ScalarType::kUnsigned;
  }
  points.Reserve(header.points);
  for (size_t i = 0; i < header.points; ++i) {
    points.Add([&](size_t index) {
      const PcdField& field = header.fields[index];
      return field.type.Read(
          &data[by_field ? field.offset * header.points + i * field.count * field.type.size
                         : field.offset + i * header.record_bytes]);
    });
  }
  return {};
}

Result<std::string> DecompressPcd(std::string_view data) {
  constexpr size_t kSizesBytes = 8;
  constexpr size_t kMaxLzfRatio = 88;  // Three bytes stand for 264 at the most.
  const Status damaged = InvalidArgument("its compressed data is cut short or damaged");
  if (data.size() < kSizesBytes) return damaged;
  const uint32_t packed_size = Load<uint32_t>(&data[0]);
  const uint32_t size = Load<uint32_t>(&data[4]);
  if (packed_size > data.size() - kSizesBytes || size > packed_size * kMaxLzfRatio) return damaged;
  std::string plain(size, '\0');
  if (size > 0 && lzf_decompress(&data[kSizesBytes], packed_size, plain.data(), size) != size) {
    return damaged;
  }
  return plain;
}

}  // namespace

Result<PointFile> ParsePcd(std::string bytes) {
  if (HasByteOrderMark(bytes)) bytes = DecodeText(std::move(bytes));
  RowReader rows(bytes);
  REVISIT_ASSIGN(const PcdHeader header, ParsePcdHeader(rows));
  REVISIT_ASSIGN(PointCollector points, PointCollector::ForFields(header.names));
  if (header.rows > 1 && header.points <= INT32_MAX)
    points.Organise(static_cast<int>(header.points / header.rows), static_cast<int>(header.rows));
  if (header.encoding == "ascii") {
    REVISIT_TRY(ReadPcdText(header, rows, points));
  } else if (header.encoding == "binary") {
    REVISIT_TRY(ReadPcdBinary(header, rows.rest(), false, points));
  } else if (header.encoding != "binary_compressed") {
    return rows.Error("DATA must be ascii, binary or binary_compressed");
  } else if (header.points > 0) {
    REVISIT_ASSIGN(const std::string data, DecompressPcd(rows.rest()));
    REVISIT_TRY(ReadPcdBinary(header, data, true, points));
  }
  PointFile file = std::move(points).Finish();
  file.viewpoint = header.viewpoint;
  return file;
}

}  // namespace revisit::formats
