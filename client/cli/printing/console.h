#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

#include "algorithms/model/status.h"
#include "client/cli/printing/table.h"

namespace revisit::cli {

// Where a command's words go: results to stdout, all else to stderr. Text is made Printable().
class Console {
 public:
  explicit Console(bool json) : json_(json) {}

  // Whether the result should be one JSON document.
  bool json() const { return json_; }

  static void PrintJson(const nlohmann::ordered_json& document);
  static void PrintJsonLine(const nlohmann::ordered_json& document);  // For endless output.
  static void PrintTable(const Table& table);
  static void PrintLine(std::string_view line);
  static void PrintRaw(const std::string& text);  // As it is: it must be safe already.

  // Fails if some of the result could not be written, as on a full disk.
  static Status Flush();

  static void Note(std::string_view line);
  static void Warn(std::string_view line);
  static void Fail(std::string_view line);

 private:
  bool json_;
};

}  // namespace revisit::cli
