#include "client/formats/bags/topic_summary.h"

#include "client/formats/bags/bag_scans.h"

namespace revisit::formats {
namespace {

Status TallyClouds(const BagIndex& bag, const Topic& topic, TopicSummary& summary) {
  size_t points = 0;
  for (size_t entry = 0; entry < topic.entries.size(); ++entry) {
    REVISIT_ASSIGN(const Sweep sweep, ReadSweep(bag, topic, entry));
    points += sweep.file.points.size();
    for (const Eigen::Vector3d& point_m : sweep.file.points) summary.bounds_m.extend(point_m);
  }
  summary.points = points;
  return {};
}

Status TallyImu(const BagIndex& bag, const Topic& topic, TopicSummary& summary) {
  const auto count = static_cast<double>(topic.entries.size());
  TopicSummary::Imu imu;
  for (size_t entry = 0; entry < topic.entries.size(); ++entry) {
    REVISIT_ASSIGN(const ImuReading reading, bag.Parse(topic, entry, ParseImu));
    imu.mean_acceleration_m_s2 += reading.acceleration_m_s2 / count;
    imu.fastest_turn_rad_s =
        std::max(imu.fastest_turn_rad_s, reading.angular_velocity_rad_s.norm());
  }
  const int64_t span_ns = topic.entries.back().time_ns - topic.entries.front().time_ns;
  if (span_ns > 0) imu.rate_hz = (count - 1) * 1e9 / static_cast<double>(span_ns);
  summary.imu = imu;
  return {};
}

}  // namespace

std::vector<TopicSummary> SummariseTopics(const BagIndex& bag, std::vector<std::string>& warnings) {
  std::vector<TopicSummary> summaries;
  for (const auto& [name, topic] : bag.topics()) {
    TopicSummary& summary =
        summaries.emplace_back(TopicSummary{name, topic.channel.type, topic.messages, topic.frame});
    Status tallied;
    if (topic.kind == MessageKind::kPointCloud || topic.kind == MessageKind::kLivoxCloud)
      tallied = TallyClouds(bag, topic, summary);
    if (topic.kind == MessageKind::kImu && !topic.entries.empty())
      tallied = TallyImu(bag, topic, summary);
    if (!tallied.ok()) warnings.push_back(tallied.message());
  }
  return summaries;
}

}  // namespace revisit::formats
