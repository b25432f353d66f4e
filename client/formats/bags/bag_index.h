#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "client/formats/bags/frame_tree.h"

namespace revisit::formats {

// A message that stays on disk until it is wanted.
struct MessageEntry {
  int64_t time_ns = 0;  // Its header's stamp, or when it was received if that is 0.
  size_t file = 0;
  MessagePlace place;
};

struct Topic {
  Channel channel;
  MessageKind kind = MessageKind::kOther;
  size_t messages = 0;
  std::string frame;  // Of its first header.

  std::vector<MessageEntry> entries;  // Of sweeps, images, CameraInfo and IMU, by time.
  int64_t period_ns = 0;              // The mean time between the entries.
  bool holds_depth = false;           // Of images.
  Trajectory poses;                   // Of odometry and poses, which take `child` into `frame`.
  std::string child;
  double number = 0;  // The last, of a topic of numbers.
};

// What one pass over a recording's bag files finds. It keeps the poses, and where the rest is.
class BagIndex {
 public:
  static Result<std::shared_ptr<const BagIndex>> Build(
      const std::vector<std::filesystem::path>& paths);

  // The steps of Build().
  Status AddFile(std::unique_ptr<BagFile> file, const std::string& name);
  void Finish();

  const std::map<std::string, Topic>& topics() const { return topics_; }

  // By the namespace of their tf topics, such as "/robot1/". "/" is always there. Each robot may
  // have a tree of its own, with the same names for its frames.
  const std::map<std::string, FrameTree>& trees() const { return trees_; }
  std::string NamespaceOf(const Topic& topic) const;  // The longest of those that it lies in.
  const FrameTree& FramesOf(const Topic& topic) const { return trees_.at(NamespaceOf(topic)); }

  const std::string& compression() const { return files_.front()->compression(); }
  const std::vector<std::string>& warnings() const { return warnings_; }

  // Reads a message and hands it to a parser. Safe to call from many threads.
  template <typename Parser>
  auto Parse(const Topic& topic, size_t entry, Parser parse) const
      -> decltype(parse(std::declval<MessageReader>())) {
    const Result<std::string> bytes = Read(topic.entries.at(entry));
    auto parsed =
        bytes.ok() ? parse(MessageReader(*bytes, topic.channel.serialization)) : bytes.status();
    if (!parsed.ok()) return parsed.status().Within(Label(topic, entry));
    return parsed;
  }

 private:
  static std::string Label(const Topic& topic, size_t entry);
  Result<std::string> Read(const MessageEntry& entry) const;
  Status Add(const BagMessage& message);
  Status AddLinks(const MessageReader& reader, int64_t received_ns, Topic& topic);
  void AddExtrinsics(MessageReader reader, const Topic& topic);
  void ShareLinks();

  std::vector<std::unique_ptr<BagFile>> files_;
  std::map<std::string, Topic> topics_;
  std::map<std::string, FrameTree> trees_ = {{"/", {}}};
  std::vector<std::string> warnings_;
};

}  // namespace revisit::formats
