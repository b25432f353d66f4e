#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace revisit {

// A new, empty folder that is removed with this object.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }

  // Writes a file below the folder, making the folders between, and returns its path.
  std::filesystem::path Write(const std::filesystem::path& name, std::string_view bytes) const;

  // The content of a file below the folder. Throws if there is none.
  std::string Read(const std::filesystem::path& name) const;

 private:
  std::filesystem::path path_;
};

}  // namespace revisit
