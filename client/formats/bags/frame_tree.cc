#include "client/formats/bags/frame_tree.h"

#include <algorithm>

namespace revisit::formats {

void FrameTree::Add(const Link& link, bool is_static) {
  Edge& edge = edges_.try_emplace(link.child, Edge{link.parent.frame}).first->second;
  if (edge.parent != link.parent.frame) return;
  if (is_static) edge = {link.parent.frame};
  edge.poses.times_ns.push_back(link.parent.time_ns);
  edge.poses.poses.push_back(link.T_parent_child);
  edge.is_still &= link.T_parent_child.matrix() == edge.poses.poses.front().matrix();
}

void FrameTree::Finish() {
  for (auto& [child, edge] : edges_) edge.poses.SortByTime();
}

std::vector<std::string> FrameTree::Children() const {
  std::vector<std::string> children;
  for (const auto& [child, edge] : edges_) children.push_back(child);
  return children;
}

std::vector<std::string> FrameTree::Below(const std::string& frame) const {
  std::vector<std::string> below = Children();
  std::erase_if(below, [&](const std::string& child) {
    return child == frame || std::ranges::count(Lineage(child), frame) == 0;
  });
  return below;
}

double FrameTree::TravelM(const std::string& frame, double lever_m) const {
  const auto edge = edges_.find(frame);
  if (edge == edges_.end() || edge->second.is_still) return 0;
  const Eigen::Isometry3d T_first_parent = edge->second.poses.poses.front().inverse();
  double travel_m = 0;
  for (const Eigen::Isometry3d& pose : edge->second.poses.poses) {
    const Eigen::Isometry3d motion = T_first_parent * pose;
    travel_m = std::max(travel_m, motion.translation().norm() +
                                      lever_m * Eigen::AngleAxisd(motion.linear()).angle());
  }
  return travel_m;
}

std::vector<std::string> FrameTree::Lineage(const std::string& frame) const {
  std::vector<std::string> lineage = {frame};
  for (auto edge = edges_.find(frame); edge != edges_.end(); edge = edges_.find(lineage.back())) {
    if (std::ranges::find(lineage, edge->second.parent) != lineage.end()) break;  // A loop.
    lineage.push_back(edge->second.parent);
  }
  return lineage;
}

bool FrameTree::IsTracked(const std::string& ancestor, const std::string& frame) const {
  const std::vector<std::string> lineage = Lineage(frame);
  const auto end = std::ranges::find(lineage, ancestor);
  return end != lineage.end() && std::any_of(lineage.begin(), end, [&](const std::string& child) {
           return !edges_.at(child).is_still;
         });
}

std::optional<Eigen::Isometry3d> FrameTree::Lookup(const std::string& to, const std::string& from,
                                                   int64_t time_ns) const {
  std::vector<std::string> lineages[] = {Lineage(to), Lineage(from)};
  if (lineages[0].back() != lineages[1].back()) return std::nullopt;
  while (!lineages[0].empty() && !lineages[1].empty() && lineages[0].back() == lineages[1].back()) {
    for (auto& lineage : lineages) lineage.pop_back();
  }
  Eigen::Isometry3d in_common[] = {Eigen::Isometry3d::Identity(), Eigen::Isometry3d::Identity()};
  for (const int side : {0, 1}) {
    for (const std::string& child : lineages[side]) {
      const Edge& edge = edges_.at(child);
      const auto pose = edge.is_still ? edge.poses.poses.front() : edge.poses.At(time_ns);
      if (!pose) return std::nullopt;
      in_common[side] = *pose * in_common[side];
    }
  }
  return in_common[0].inverse() * in_common[1];
}

}  // namespace revisit::formats
