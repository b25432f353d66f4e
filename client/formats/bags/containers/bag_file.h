#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>

#include "client/formats/bags/containers/byte_source.h"

// The containers that ROS records messages in. None is ever held whole in memory.
namespace revisit::formats {

enum class Serialization { kRos1, kCdr, kOther };

struct Channel {
  std::string topic;
  std::string type;  // As the bag spells it, such as "sensor_msgs/msg/Image".
  Serialization serialization = Serialization::kOther;
};

// Where a file keeps a message.
struct MessagePlace {
  uint64_t chunk = 0;  // The offset of its compressed chunk, or 0 if it lies in the file as it is.
  uint64_t offset = 0;
  uint64_t size = 0;
};

struct BagMessage {
  const Channel& channel;
  int64_t received_ns;
  std::string_view bytes;
  MessagePlace place;
};

using MessageVisitor = std::function<Status(const BagMessage&)>;

class BagFile {
 public:
  virtual ~BagFile() = default;

  // Visits the messages from front to back, so that it needs no index. A file that is cut short
  // fails with kOutOfRange, after the messages that are whole.
  virtual Status Walk(const MessageVisitor& visit) = 0;

  // Safe to call from many threads.
  virtual Result<std::string> Read(const MessagePlace& place) const = 0;

  // Of the chunks that Walk() met. Empty if the format has none.
  const std::string& compression() const { return compression_; }

 protected:
  std::string compression_;
};

Result<std::unique_ptr<BagFile>> OpenRos1Bag(ByteSource file);
Result<std::unique_ptr<BagFile>> OpenMcap(ByteSource file);
Result<std::unique_ptr<BagFile>> OpenSqliteBag(const std::filesystem::path& path);

// By the name's ending: .bag, .mcap or .db3, each perhaps followed by .zstd or .active.
bool IsBagFile(const std::filesystem::path& path);
Result<std::unique_ptr<BagFile>> OpenBagFile(const std::filesystem::path& path);

}  // namespace revisit::formats
