#include "client/formats/bags/containers/byte_source.h"

#include <fstream>
#include <memory>
#include <mutex>

namespace revisit::formats {

Result<ByteSource> ByteSource::Open(const std::filesystem::path& path) {
  struct SharedFile {
    std::mutex mutex;
    std::ifstream stream;
  };
  ByteSource source;
  std::error_code error;
  source.size_ = std::filesystem::file_size(path, error);
  if (error) return InvalidArgument("cannot be read: " + error.message());
  const auto file = std::make_shared<SharedFile>();
  file->stream.open(path, std::ios::binary);
  if (!file->stream)
    return InvalidArgument("cannot be read: " + std::generic_category().message(errno));
  source.fill_ = [file](uint64_t offset, std::string& bytes) {
    const std::scoped_lock lock(file->mutex);
    file->stream.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), std::ssize(bytes));
    return file->stream ? Status() : InvalidArgument("cannot be read to its end");
  };
  return source;
}

ByteSource ByteSource::OfBytes(std::string bytes) {
  ByteSource source;
  source.size_ = bytes.size();
  source.fill_ = [whole = std::move(bytes)](uint64_t offset, std::string& part) {
    whole.copy(part.data(), part.size(), offset);
    return Status();
  };
  return source;
}

Result<std::string> ByteSource::Read(uint64_t offset, uint64_t size) const {
  if (!Holds(offset, size)) return Status(StatusCode::kOutOfRange, "it is cut short");
  std::string bytes(size, '\0');
  REVISIT_TRY(fill_(offset, bytes));
  return bytes;
}

}  // namespace revisit::formats
