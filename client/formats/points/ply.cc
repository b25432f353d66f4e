#include "client/formats/points/ply_header.h"
#include "client/formats/points/point_collector.h"
#include "client/formats/points/point_file.h"

namespace revisit::formats {
namespace {

// Finds where each property of the next record starts, and returns the record's length, or nothing
// if it runs past `available`. Lengths are in the units of `size_of`: bytes, or columns of text.
template <typename SizeOf, typename ReadAt>
std::optional<size_t> LocateProperties(const PlyElement& element, size_t available, SizeOf size_of,
                                       ReadAt read, std::vector<size_t>& starts) {
  starts.clear();
  size_t at = 0;
  for (const PlyProperty& property : element.properties) {
    starts.push_back(at);
    const ScalarType first = property.length_type.value_or(property.type);
    if (size_of(first) > available - at) return std::nullopt;
    at += size_of(first);
    if (!property.length_type) continue;
    const double length = read(first, starts.back());
    const size_t room = (available - at) / size_of(property.type);
    if (!(length >= 0 && length <= static_cast<double>(room))) return std::nullopt;
    at += static_cast<size_t>(length) * size_of(property.type);
  }
  return at;
}

// Each of these passes over one element's records, and hands them to `points` unless it is null.
Status ReadPlyText(const PlyElement& element, RowReader& rows, PointCollector* points) {
  std::vector<size_t> starts;
  for (size_t i = 0; i < element.count; ++i) {
    if (!rows.Next()) return CutShort(i, element.count);
    REVISIT_ASSIGN(const auto values, rows.Numbers());
    const auto read = [&](ScalarType, size_t at) { return values[at]; };
    const auto one_column = [](ScalarType) { return size_t{1}; };
    if (LocateProperties(element, values.size(), one_column, read, starts) != values.size()) {
      return rows.Error("it does not have the values that the header promises");
    }
    if (points) points->Add([&](size_t field) { return values[starts[field]]; });
  }
  return {};
}

Status ReadPlyBinary(const PlyElement& element, std::endian order, std::string_view& data,
                     PointCollector* points) {
  if (points) points->Reserve(std::min(element.count, data.size() / sizeof(Eigen::Vector3f)));
  const auto read = [&](ScalarType type, size_t at) { return type.Read(&data[at], order); };
  const auto size_of = [](ScalarType type) { return type.size; };
  std::vector<size_t> starts;
  for (size_t i = 0; i < element.count; ++i) {
    const auto length = LocateProperties(element, data.size(), size_of, read, starts);
    if (!length) return CutShort(i, element.count);
    if (points) {
      points->Add([&](size_t field) {
        const PlyProperty& property = element.properties[field];
        return read(property.length_type.value_or(property.type), starts[field]);
      });
    }
    data.remove_prefix(*length);
  }
  return {};
}

}  // namespace

Result<PointFile> ParsePly(std::string bytes) {
  if (HasByteOrderMark(bytes)) bytes = DecodeText(std::move(bytes));
  RowReader rows(bytes);
  REVISIT_ASSIGN(const PlyHeader header, ParsePlyHeader(rows));
  std::string_view data = rows.rest();
  const auto read = [&](const PlyElement& element, PointCollector* points) {
    return header.byte_order ? ReadPlyBinary(element, *header.byte_order, data, points)
                             : ReadPlyText(element, rows, points);
  };
  for (const PlyElement& element : header.elements) {
    if (element.name == "vertex") {
      REVISIT_ASSIGN(PointCollector points, PointCollector::ForFields(element.property_names));
      REVISIT_TRY(read(element, &points));
      return std::move(points).Finish();
    }
    if (!element.properties.empty()) REVISIT_TRY(read(element, nullptr));
  }
  return InvalidArgument("it has no element named vertex");
}

}  // namespace revisit::formats
