#include "client/formats/bags/bag_index.h"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/model/text.h"
#include "client/formats/bags/containers/decompress.h"
#include "client/formats/bags/realsense_topics.h"

namespace revisit::formats {
namespace {

std::string Rooted(const std::string& topic) {
  return topic.starts_with('/') ? topic : "/" + topic;
}

}  // namespace

Result<std::shared_ptr<const BagIndex>> BagIndex::Build(
    const std::vector<std::filesystem::path>& paths) {
  const auto index = std::make_shared<BagIndex>();
  for (const std::filesystem::path& path : paths) {
    auto file = OpenBagFile(path);
    REVISIT_TRY(file.status().Within(path.string()));
    REVISIT_TRY(index->AddFile(*std::move(file), path.filename()).Within(path.string()));
  }
  index->Finish();
  return std::shared_ptr<const BagIndex>(index);
}

Status BagIndex::AddFile(std::unique_ptr<BagFile> file, const std::string& name) {
  size_t count = 0;
  Status walked = files_.emplace_back(std::move(file))->Walk([&](const BagMessage& message) {
    ++count;
    const Status added = Add(message);
    return added.ok() ? added : added.Within(Printable(message.channel.topic));
  });
  if (walked.code() != StatusCode::kOutOfRange) return walked;
  if (count == 0 && files_.size() == 1)
    return InvalidArgument("it is cut short before its first message. Copy it again");
  warnings_.push_back(
      fmt::format("{} is cut short, and only its first {} messages are read. Copy it again, unless "
                  "its recorder was stopped by force",
                  name, count));
  return {};
}

void BagIndex::Finish() {
  for (auto& [space, tree] : trees_) tree.Finish();
  ShareLinks();
  for (auto& [name, topic] : topics_) {
    std::ranges::stable_sort(topic.entries, {}, &MessageEntry::time_ns);
    topic.poses.SortByTime();
    if (topic.entries.size() < 2) continue;
    topic.period_ns = (topic.entries.back().time_ns - topic.entries.front().time_ns) /
                      (std::ssize(topic.entries) - 1);
  }
}

// A robot's tree is completed by the common one, and that by the links that only one robot has.
void BagIndex::ShareLinks() {
  const FrameTree common = trees_.at("/");
  std::multimap<std::string, const FrameTree*> owners;
  for (auto& [space, tree] : trees_) {
    for (const std::string& child : tree.Children()) owners.emplace(child, &tree);
    for (const std::string& child : common.Children()) tree.Borrow(common, child);
  }
  for (const auto& [child, tree] : owners) {
    if (owners.count(child) == 1) trees_.at("/").Borrow(*tree, child);
  }
}

std::string BagIndex::NamespaceOf(const Topic& topic) const {
  const std::string name = Rooted(topic.channel.topic);
  std::string longest = "/";
  for (const auto& [space, tree] : trees_) {
    if (name.starts_with(space)) longest = space;
  }
  return longest;
}

std::string BagIndex::Label(const Topic& topic, size_t entry) {
  return fmt::format("{}, message {}", Printable(topic.channel.topic), entry);
}

Result<std::string> BagIndex::Read(const MessageEntry& entry) const {
  REVISIT_ASSIGN(std::string bytes, files_[entry.file]->Read(entry.place));
  if (StartsAsZstd(bytes)) return Decompress("zstd", bytes, UINT64_MAX);
  return bytes;
}

Status BagIndex::Add(const BagMessage& message) {
  Topic& topic = topics_[message.channel.topic];
  const bool is_first = topic.messages++ == 0;
  if (is_first) {
    topic.channel = message.channel;
    topic.kind = KindOfChannel(message.channel);
  }
  if (topic.kind <= MessageKind::kLidarPackets || message.channel.type != topic.channel.type)
    return {};

  std::string unpacked;  // rosbag2 can compress message by message.
  if (StartsAsZstd(message.bytes)) {
    REVISIT_ASSIGN(unpacked, Decompress("zstd", message.bytes, UINT64_MAX));
  }
  MessageReader reader(unpacked.empty() ? message.bytes : unpacked, topic.channel.serialization);
  if (topic.kind >= MessageKind::kTransforms) return AddLinks(reader, message.received_ns, topic);
  if (topic.kind == MessageKind::kNumber) topic.number = reader.Read<float>();
  if (topic.kind == MessageKind::kExtrinsics) AddExtrinsics(reader, topic);
  if (topic.kind <= MessageKind::kExtrinsics) return {};
  if (is_first && HoldsImages(topic.kind)) topic.holds_depth = HoldsDepth(reader, topic.kind);
  const Stamp stamp = reader.Header();
  if (is_first) topic.frame = RealsenseFrame(topic.channel.topic).value_or(stamp.frame);
  topic.entries.push_back(
      {stamp.time_ns != 0 ? stamp.time_ns : message.received_ns, files_.size() - 1, message.place});
  return reader.status();
}

void BagIndex::AddExtrinsics(MessageReader reader, const Topic& topic) {
  const std::optional<std::string> reference = RealsenseReferenceFrame(topic.channel.topic);
  const Result<Eigen::Isometry3d> T_stream_reference = ParseTransform(reader);
  if (!reference || !T_stream_reference.ok()) return;
  trees_["/"].Add(
      {{0, *reference}, RealsenseFrame(topic.channel.topic).value(), T_stream_reference->inverse()},
      /*is_static=*/true);
}

Status BagIndex::AddLinks(const MessageReader& reader, int64_t received_ns, Topic& topic) {
  REVISIT_ASSIGN(std::vector<Link> links, ParseLinks(reader, topic.kind));
  for (Link& link : links) {
    if (link.parent.time_ns == 0) link.parent.time_ns = received_ns;
    if (topic.kind == MessageKind::kTransforms) {
      const std::string name = Rooted(topic.channel.topic);
      trees_[name.substr(0, name.rfind('/') + 1)].Add(link, name.ends_with("tf_static"));
      continue;
    }
    topic.frame = link.parent.frame;
    topic.child = link.child;
    topic.poses.times_ns.push_back(link.parent.time_ns);
    topic.poses.poses.push_back(link.T_parent_child);
  }
  return {};
}

}  // namespace revisit::formats
