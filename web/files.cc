#include "web/files.h"

namespace revisit::web {

struct EmbeddedFile {
  const char* name;  // Null after the last.
  const char* start;
  const char* end;
};

extern "C" const EmbeddedFile revisit_web_files[];  // web/CMakeLists.txt writes it.

const std::map<std::string_view, std::string_view>& Files() {
  static const auto kFiles = [] {
    std::map<std::string_view, std::string_view> files;
    for (const EmbeddedFile* file = revisit_web_files; file->name != nullptr; ++file) {
      files[file->name] = {file->start, file->end};
    }
    return files;
  }();
  return kFiles;
}

}  // namespace revisit::web
