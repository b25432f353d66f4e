#include "client/cli/printing/console.h"

#include <cstdio>
#include <nlohmann/json.hpp>

namespace revisit::cli {
namespace {

void Put(std::FILE* stream, const std::string& text) {
  std::fwrite(text.data(), 1, text.size(), stream);
}

void PutJson(const nlohmann::ordered_json& document, int indent) {
  // A file name need not be UTF-8, but JSON must.
  Put(stdout, document.dump(indent, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");
}

}  // namespace

void Console::PrintJson(const nlohmann::ordered_json& document) { PutJson(document, 2); }
void Console::PrintJsonLine(const nlohmann::ordered_json& document) { PutJson(document, -1); }
void Console::PrintTable(const Table& table) { Put(stdout, table.Render()); }
void Console::PrintLine(std::string_view line) { Put(stdout, Printable(line) + "\n"); }

void Console::PrintRaw(const std::string& text) { Put(stdout, text); }

Status Console::Flush() {
  if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return {};
  return Unavailable("cannot write to standard output");
}

void Console::Note(std::string_view line) { Put(stderr, Printable(line) + "\n"); }
void Console::Warn(std::string_view line) { Put(stderr, "warning: " + Printable(line) + "\n"); }
void Console::Fail(std::string_view line) { Put(stderr, "revisit: " + Printable(line) + "\n"); }

}  // namespace revisit::cli
