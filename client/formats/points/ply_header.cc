#include "client/formats/points/ply_header.h"

namespace revisit::formats {
namespace {

std::optional<ScalarType> PlyType(std::string_view word) {
  constexpr struct {
    std::string_view name;
    std::string_view alias;
    ScalarType type;
  } kTypes[] = {
      {"char", "int8", {ScalarType::kSigned, 1}},
      {"uchar", "uint8", {ScalarType::kUnsigned, 1}},
      {"short", "int16", {ScalarType::kSigned, 2}},
      {"ushort", "uint16", {ScalarType::kUnsigned, 2}},
      {"int", "int32", {ScalarType::kSigned, 4}},
      {"uint", "uint32", {ScalarType::kUnsigned, 4}},
      {"long", "int64", {ScalarType::kSigned, 8}},
      {"ulong", "uint64", {ScalarType::kUnsigned, 8}},
      {"float", "float32", {ScalarType::kFloat, 4}},
      {"double", "float64", {ScalarType::kFloat, 8}},
  };
  const std::string name = Lower(word);
  for (const auto& entry : kTypes) {
    if (name == entry.name || name == entry.alias) return entry.type;
  }
  return std::nullopt;
}

// "property TYPE NAME" or "property list LENGTH_TYPE TYPE NAME".
bool AddPlyProperty(std::span<const std::string_view> words, PlyElement& element) {
  const bool is_list = words.size() == 5 && Lower(words[1]) == "list";
  if (!is_list && words.size() < 3) return false;
  const auto type = PlyType(words[is_list ? 3 : 1]);
  const auto length_type = is_list ? PlyType(words[2]) : std::nullopt;
  if (!type || is_list != length_type.has_value()) return false;
  element.property_names.emplace_back(words[is_list ? 4 : 2]);
  element.properties.push_back({*type, length_type});
  return true;
}

bool AddPlyLine(std::span<const std::string_view> words, PlyHeader& header) {
  const std::string key = Lower(words[0]);
  if (key == "format") {
    const std::string format = words.size() > 1 ? Lower(words[1]) : "";
    if (format == "binary_little_endian") header.byte_order = std::endian::little;
    if (format == "binary_big_endian") header.byte_order = std::endian::big;
    return header.byte_order || format == "ascii";
  }
  if (key == "element") {
    const auto count = words.size() == 3 ? ParseCount(words[2]) : std::nullopt;
    if (count) header.elements.push_back({.name = Lower(words[1]), .count = *count});
    return count.has_value();
  }
  if (key != "property") return true;  // Comments, and whatever else a tool has added.
  return !header.elements.empty() && AddPlyProperty(words, header.elements.back());
}

}  // namespace

Result<PlyHeader> ParsePlyHeader(RowReader& rows) {
  if (!rows.Next() || Lower(rows.line()) != "ply") {
    return InvalidArgument("it is no PLY file: it does not start with \"ply\"");
  }
  PlyHeader header;
  while (rows.Next()) {
    if (Lower(rows.line()) == "end_header") return header;
    if (!AddPlyLine(rows.fields(), header)) {
      return rows.Error(Excerpt(rows.line()) + " is no valid line of a PLY header");
    }
  }
  return InvalidArgument("it is cut short: its header has no end");
}

}  // namespace revisit::formats
