// This works from outside the server, on what RocksDB promises for a crash: tables and blobs never
// change, logs only grow, and no file is deleted until the manifest has let go of it.
#include "storage/whole_store/copy_store.h"

#include <unistd.h>

#include "storage/database/format_version.h"

namespace revisit::storage {
namespace {

namespace fs = std::filesystem;

struct Manifest {
  std::string current;  // The file of that name, which names the manifest.
  std::string name;
  std::string bytes;

  bool operator==(const Manifest&) const = default;
};

struct Snapshot {
  Manifest manifest;
  std::vector<File> files;
};

Result<Manifest> ReadManifest(const fs::path& folder) {
  Manifest manifest;
  REVISIT_ASSIGN(manifest.current, ReadFile(folder / "CURRENT"));
  manifest.name = fs::path(manifest.current.substr(0, manifest.current.find('\n'))).filename();
  REVISIT_ASSIGN(manifest.bytes, ReadFile(folder / manifest.name));
  return manifest;
}

Result<std::vector<File>> OpenDataFiles(const fs::path& folder) {
  std::vector<File> files;
  std::error_code error;
  for (const fs::path& path : fs::directory_iterator(folder, error)) {
    const fs::path kind = path.extension();
    if (kind != ".sst" && kind != ".blob" && kind != ".log") continue;
    Result<File> file = File::Open(path);
    if (!file.ok() && !exists(path, error)) continue;  // It was let go of earlier.
    REVISIT_TRY(file.status());
    files.push_back(*std::move(file));
  }
  if (error) return Unavailable("cannot list " + folder.string() + ": " + error.message());
  return files;
}

// If the manifest is the same before and after, the open files include all that it needs.
Result<Snapshot> TakeSnapshot(const fs::path& folder) {
  constexpr int kTries = 100;
  for (int tries = 0; tries < kTries; ++tries) {
    REVISIT_ASSIGN(Manifest before, ReadManifest(folder));
    REVISIT_ASSIGN(std::vector<File> files, OpenDataFiles(folder));
    REVISIT_ASSIGN(const Manifest after, ReadManifest(folder));
    if (before == after) return Snapshot{std::move(before), std::move(files)};
  }
  return Unavailable("the store changes too quickly to be copied; try again later");
}

using PlaceFile = std::function<Status(const File& file, const fs::path& target)>;

Status WriteSnapshot(const Snapshot& snapshot, const fs::path& folder, const PlaceFile& place) {
  for (const File& file : snapshot.files) REVISIT_TRY(place(file, folder / file.path().filename()));
  REVISIT_TRY(ReplaceFile(folder / snapshot.manifest.name, snapshot.manifest.bytes));
  return ReplaceFile(folder / "CURRENT", snapshot.manifest.current);
}

Result<std::vector<File>> LayOutStore(const fs::path& source, const fs::path& target,
                                      const PlaceFile& place) {
  REVISIT_TRY(CheckFormatVersion(source));
  REVISIT_TRY(CheckUnused(target));
  REVISIT_ASSIGN(Snapshot snapshot, TakeSnapshot(source / kRocksFolder));

  std::error_code error;
  fs::create_directories(target / kRocksFolder, error);
  if (error) return InvalidArgument("cannot make " + target.string() + ": " + error.message());
  if (Status written = WriteSnapshot(snapshot, target / kRocksFolder, place); !written.ok()) {
    fs::remove_all(target / kRocksFolder, error);
    return written;
  }
  REVISIT_TRY(ReplaceFile(target / kFormatFile, FormatLine()));
  REVISIT_TRY(SyncFolder(target / ".."));
  return std::move(snapshot.files);
}

}  // namespace

Status CopyStore(const fs::path& source, const fs::path& target) {
  return LayOutStore(source, target, &File::CopyTo).status();
}

Result<std::vector<File>> LinkStore(const fs::path& source, const fs::path& target) {
  return LayOutStore(source, target, [](const File& file, const fs::path& link) {
    if (link.extension() == ".log") return file.CopyTo(link);
    // Unlike its name, this leads to the file even after the server has deleted it.
    const std::string open_file = "/proc/self/fd/" + std::to_string(file.fd());
    return symlink(open_file.c_str(), link.c_str()) == 0 ? Status() : FileFailure("make", link);
  });
}

}  // namespace revisit::storage
