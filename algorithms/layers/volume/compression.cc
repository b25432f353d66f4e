#include "algorithms/layers/volume/compression.h"

#include <zstd.h>

#include <Eigen/Core>

namespace revisit {
namespace {

std::string Transposed(std::string_view bytes, size_t rows) {
  using Bytes = Eigen::Matrix<char, Eigen::Dynamic, Eigen::Dynamic>;
  std::string transposed(bytes.size(), '\0');
  if (bytes.empty()) return transposed;
  const size_t columns = bytes.size() / rows;
  const Eigen::Map<const Bytes> from(bytes.data(), rows, columns);
  Eigen::Map<Bytes> to(transposed.data(), columns, rows);
  // The inner loop runs along the longer side.
  if (rows < columns) {
    to = from.transpose();
  } else {
    for (size_t column = 0; column < columns; ++column) to.row(column) = from.col(column);
  }
  return transposed;
}

}  // namespace

std::string CompressItems(std::string_view items, size_t item_bytes) {
  constexpr int kQuickestLevel = 1;
  const std::string planes = Transposed(items, item_bytes);
  std::string compressed(ZSTD_compressBound(planes.size()), '\0');
  compressed.resize(ZSTD_compress(compressed.data(), compressed.size(), planes.data(),
                                  planes.size(), kQuickestLevel));
  compressed.shrink_to_fit();
  return compressed;
}

Result<std::string> DecompressItems(std::string_view compressed, size_t item_bytes,
                                    size_t max_bytes) {
  const auto size = ZSTD_getFrameContentSize(compressed.data(), compressed.size());
  if (size <= max_bytes && size % item_bytes == 0) {
    std::string planes(size, '\0');
    if (ZSTD_decompress(planes.data(), size, compressed.data(), compressed.size()) == size) {
      return Transposed(planes, size / item_bytes);
    }
  }
  return DataLoss("a layer's compressed record is damaged");
}

}  // namespace revisit
