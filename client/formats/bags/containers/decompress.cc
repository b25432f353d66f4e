#include "client/formats/bags/containers/decompress.h"

#include <bzlib.h>
#include <lz4frame.h>
#include <zstd.h>

#include <memory>
#include <span>

#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

constexpr size_t kUnpackStepBytes = size_t{1} << 17;

struct Unpacked {
  size_t consumed = 0;
  size_t produced = 0;
  bool failed = false;
  bool frame_ended = false;
};

// Unpacks what it can of its input into its output, and keeps its state for the next call.
using Unpacker = std::function<Unpacked(std::string_view, std::span<char>)>;

Unpacker ZstdUnpacker() {
  return [context = std::shared_ptr<ZSTD_DCtx>(ZSTD_createDCtx(), ZSTD_freeDCtx)](
             std::string_view packed, std::span<char> room) {
    ZSTD_inBuffer in{packed.data(), packed.size(), 0};
    ZSTD_outBuffer out{room.data(), room.size(), 0};
    const size_t hint = ZSTD_decompressStream(context.get(), &out, &in);
    return Unpacked{in.pos, out.pos, ZSTD_isError(hint) != 0, hint == 0};
  };
}

Unpacker Lz4Unpacker() {
  LZ4F_dctx* made = nullptr;
  LZ4F_createDecompressionContext(&made, LZ4F_VERSION);
  return [context = std::shared_ptr<LZ4F_dctx>(made, LZ4F_freeDecompressionContext)](
             std::string_view packed, std::span<char> room) {
    size_t consumed = packed.size(), produced = room.size();
    const size_t hint =
        LZ4F_decompress(context.get(), room.data(), &produced, packed.data(), &consumed, nullptr);
    return Unpacked{consumed, produced, LZ4F_isError(hint) != 0, hint == 0};
  };
}

Unpacker Bz2Unpacker() {
  const std::shared_ptr<bz_stream> stream(new bz_stream{}, [](bz_stream* ended) {
    BZ2_bzDecompressEnd(ended);
    delete ended;
  });
  BZ2_bzDecompressInit(stream.get(), 0, 0);
  return [stream](std::string_view packed, std::span<char> room) {
    stream->next_in = const_cast<char*>(packed.data());  // The library only reads it.
    stream->avail_in = packed.size();
    stream->next_out = room.data();
    stream->avail_out = room.size();
    const int code = BZ2_bzDecompress(stream.get());
    return Unpacked{packed.size() - stream->avail_in, room.size() - stream->avail_out, code < 0,
                    code == BZ_STREAM_END};
  };
}

Result<Unpacker> MakeUnpacker(std::string_view compression) {
  if (compression == "zstd") return ZstdUnpacker();
  if (compression == "lz4") return Lz4Unpacker();
  if (compression == "bz2") return Bz2Unpacker();
  return InvalidArgument("its compression " + Excerpt(compression) + " is not zstd, lz4 or bz2");
}

// Says whether the bytes ended a frame.
Result<bool> Feed(const Unpacker& unpack, std::string_view packed,
                  const std::function<Status(std::string_view)>& take) {
  std::string room(kUnpackStepBytes, '\0');
  while (true) {
    const Unpacked step = unpack(packed, room);
    if (step.failed) return InvalidArgument("its compressed data is damaged");
    packed.remove_prefix(step.consumed);
    REVISIT_TRY(take({room.data(), step.produced}));
    const bool drained = packed.empty() && (step.frame_ended || step.produced < room.size());
    if (drained || step.consumed + step.produced == 0) return step.frame_ended;
  }
}

}  // namespace

Result<std::string> Decompress(std::string_view compression, std::string_view packed,
                               uint64_t most_bytes) {
  constexpr uint64_t kLargestChunkBytes = uint64_t{2} << 30;
  REVISIT_ASSIGN(const Unpacker unpack, MakeUnpacker(compression));
  std::string plain;
  const auto append = [&](std::string_view more) {
    plain += more;
    return plain.size() <= std::min(most_bytes, kLargestChunkBytes)
               ? Status()
               : InvalidArgument("its compressed data is larger than it claims, or than 2 GiB");
  };
  REVISIT_ASSIGN(const bool ended, Feed(unpack, packed, append));
  if (!ended) return InvalidArgument("its compressed data is cut short");
  return plain;
}

Status DecompressFile(std::string_view compression, const ByteSource& file,
                      const std::function<Status(std::string_view)>& take) {
  REVISIT_ASSIGN(const Unpacker unpack, MakeUnpacker(compression));
  bool ended = false;
  for (uint64_t offset = 0; offset < file.size(); offset += kUnpackStepBytes) {
    REVISIT_ASSIGN(const std::string packed,
                   file.Read(offset, std::min(kUnpackStepBytes, file.size() - offset)));
    REVISIT_ASSIGN(ended, Feed(unpack, packed, take));
  }
  return ended ? Status() : InvalidArgument("its compressed data is cut short. Copy it again");
}

}  // namespace revisit::formats
