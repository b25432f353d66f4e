#include "client/formats/points/pcd_header.h"

#include <map>

#include "algorithms/model/pose.h"

namespace revisit::formats {
namespace {

using PcdLines = std::map<std::string, std::vector<std::string_view>>;

// Keeps the sums and products of a header's numbers far from overflow.
constexpr uint64_t kMaxPcdNumber = UINT32_MAX;

Result<size_t> PcdNumber(PcdLines& lines, const std::string& key, size_t index, size_t fallback) {
  if (lines[key].empty()) return fallback;
  const auto number = index < lines[key].size() ? ParseCount(lines[key][index]) : std::nullopt;
  if (!number || *number > kMaxPcdNumber) {
    return InvalidArgument("its header's \"" + key + "\" line is damaged or claims too much");
  }
  return *number;
}

Result<PcdField> ParsePcdField(PcdLines& lines, size_t index) {
  PcdField field;
  REVISIT_ASSIGN(field.count, PcdNumber(lines, "count", index, 1));
  REVISIT_ASSIGN(field.type.size, PcdNumber(lines, "size", index, 4));
  const auto& types = lines["type"];
  const std::string letter = types.empty() ? "f" : index < types.size() ? Lower(types[index]) : "";
  if (letter == "i") field.type.kind = ScalarType::kSigned;
  if (letter == "u") field.type.kind = ScalarType::kUnsigned;
  const size_t size = field.type.size;
  const bool is_integer = field.type.kind != ScalarType::kFloat;
  if (field.count == 0 || size > 8 || !std::has_single_bit(size) ||
      !(is_integer || (letter == "f" && size >= 4))) {
    return InvalidArgument("its field " + Excerpt(lines["fields"][index]) +
                           " has a SIZE, TYPE or COUNT that PCD does not know");
  }
  return field;
}

Status ParseViewpoint(RowReader& rows, PcdHeader& header) {
  REVISIT_ASSIGN(const auto v, rows.Numbers(1));
  if (v.size() != 7) return rows.Error("VIEWPOINT needs 7 numbers: x y z qw qx qy qz");
  const auto pose = RigidPose({v[0], v[1], v[2]}, Eigen::Quaterniond(v[3], v[4], v[5], v[6]));
  if (!pose.ok()) return rows.Error("VIEWPOINT: " + pose.status().message());
  if (!pose->matrix().isIdentity(1e-9)) header.viewpoint = *pose;
  return {};
}

}  // namespace

Result<PcdHeader> ParsePcdHeader(RowReader& rows) {
  PcdHeader header;
  PcdLines lines;
  while (!lines.contains("data") && rows.Next()) {
    const std::string key = Lower(rows.fields()[0]);
    lines[key].assign(rows.fields().begin() + 1, rows.fields().end());
    if (key == "viewpoint") REVISIT_TRY(ParseViewpoint(rows, header));
  }
  if (lines["data"].empty() || lines["fields"].empty()) {
    return InvalidArgument("it is cut short, or is no PCD file: it has no FIELDS or no DATA line");
  }
  header.encoding = Lower(lines["data"][0]);
  header.names.assign(lines["fields"].begin(), lines["fields"].end());

  for (size_t i = 0; i < header.names.size(); ++i) {
    REVISIT_ASSIGN(PcdField field, ParsePcdField(lines, i));
    field.column = header.record_values;
    field.offset = header.record_bytes;
    header.record_values += field.count;
    header.record_bytes += field.count * field.type.size;
    header.fields.push_back(field);
  }
  REVISIT_ASSIGN(const size_t width, PcdNumber(lines, "width", 0, 0));
  REVISIT_ASSIGN(const size_t height, PcdNumber(lines, "height", 0, 1));
  REVISIT_ASSIGN(header.points, PcdNumber(lines, "points", 0, width * height));
  if (width > 0 && header.points / width == height && header.points % width == 0)
    header.rows = height;
  return header;
}

}  // namespace revisit::formats
