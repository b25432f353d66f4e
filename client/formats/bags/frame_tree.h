#pragma once

#include <map>
#include <string>
#include <vector>

#include "client/formats/bags/messages.h"
#include "client/formats/poses/trajectory.h"

namespace revisit::formats {

// ROS's tf: each frame's pose in its parent over time.
class FrameTree {
 public:
  // A frame keeps the first parent that it is given. A static link replaces those before it.
  void Add(const Link& link, bool is_static);
  // Call it once, after the last Add(). A link that never changes then holds at all times.
  void Finish();

  // Takes the other's link for a frame that has none here.
  void Borrow(const FrameTree& other, const std::string& child) {
    edges_.emplace(child, other.edges_.at(child));
  }

  std::vector<std::string> Children() const;  // All frames that have a parent.
  std::vector<std::string> Below(const std::string& frame) const;

  // How far the frame ever got from where it began in its parent. Turns count as arcs of this
  // radius.
  double TravelM(const std::string& frame, double lever_m) const;

  // The frame, its parent, and so on to the root.
  std::vector<std::string> Lineage(const std::string& frame) const;
  bool AreLinked(const std::string& a, const std::string& b) const {
    return Lineage(a).back() == Lineage(b).back();
  }
  // Whether any link between the two ever changed.
  bool IsTracked(const std::string& ancestor, const std::string& frame) const;

  // T_to_from. Nothing if they are not linked, or if a link between them has no pose at that time.
  std::optional<Eigen::Isometry3d> Lookup(const std::string& to, const std::string& from,
                                          int64_t time_ns) const;

 private:
  struct Edge {
    std::string parent;
    Trajectory poses;
    bool is_still = true;
  };

  std::map<std::string, Edge> edges_;  // By child.
};

}  // namespace revisit::formats
