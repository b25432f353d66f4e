#include "client/formats/bags/containers/bag_file.h"

#include <unistd.h>

#include <fstream>

#include "client/formats/bags/containers/decompress.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

std::string BagEnding(const std::filesystem::path& path) {
  const std::string ending = Lower(path.extension().string());
  return ending == ".zstd" || ending == ".active" ? Lower(path.stem().extension().string())
                                                  : ending;
}

Result<std::unique_ptr<BagFile>> OpenPlainBag(const std::filesystem::path& path,
                                              const std::string& ending) {
  if (ending == ".db3") return OpenSqliteBag(path);
  REVISIT_ASSIGN(ByteSource file, ByteSource::Open(path));
  return ending == ".bag" ? OpenRos1Bag(std::move(file)) : OpenMcap(std::move(file));
}

Status UnpackInto(const std::filesystem::path& path, const std::string& copy) {
  REVISIT_ASSIGN(const ByteSource file, ByteSource::Open(path));
  std::ofstream out(copy, std::ios::binary);
  return DecompressFile("zstd", file, [&](std::string_view bytes) {
    if (out.write(bytes.data(), std::ssize(bytes)).flush()) return Status();
    return ResourceExhausted("there is no room to unpack it in " + copy + "; set TMPDIR");
  });
}

}  // namespace

bool IsBagFile(const std::filesystem::path& path) {
  const std::string ending = BagEnding(path);
  return ending == ".bag" || ending == ".mcap" || ending == ".db3";
}

Result<std::unique_ptr<BagFile>> OpenBagFile(const std::filesystem::path& path) {
  if (Lower(path.extension().string()) != ".zstd") return OpenPlainBag(path, BagEnding(path));
  // Messages are read in any order, so the file is unpacked. The copy has no name once it is open.
  std::error_code error;
  std::string copy = std::filesystem::temp_directory_path(error) / "revisit-bag-XXXXXX";
  const int made = mkstemp(copy.data());
  if (made < 0) return Internal("it cannot be unpacked into " + copy + "; set TMPDIR");
  close(made);
  const Status unpacked = UnpackInto(path, copy);
  auto bag = unpacked.ok() ? OpenPlainBag(copy, BagEnding(path)) : unpacked;
  std::filesystem::remove(copy, error);
  return bag;
}

}  // namespace revisit::formats
