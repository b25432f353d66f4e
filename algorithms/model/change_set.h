#pragma once

#include <Eigen/Geometry>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/model/option_spec.h"
#include "algorithms/model/scan.h"

namespace revisit {

enum class ChangeKind { kAdded, kRemoved, kMoved, kRecolored };

// "added", "removed", "moved" or "recolored", and the way back.
std::string_view ChangeKindName(ChangeKind kind);
std::optional<ChangeKind> ParseChangeKind(std::string_view name);

struct SessionPair {
  std::string before;
  std::string after;
};

// How much came, went or moved.
struct ChangeVolume {
  double value_m3 = 0;
  double uncertainty_m3 = 0;  // The true value lies this close with a chance of about 95%.
};

// One object that changed. Positions are in the site's frame.
struct Change {
  int id = 0;  // Its place in the change set.
  ChangeKind kind = ChangeKind::kAdded;
  double confidence = 0;  // The estimated chance that it is real.

  // The axis-aligned box of the object as it is now, or as it was if it was removed.
  Eigen::Vector3d center_m = Eigen::Vector3d::Zero();
  Eigen::Vector3d size_m = Eigen::Vector3d::Zero();

  // For a move: the centre of its earlier box, and the motion that took it from there.
  std::optional<Eigen::Vector3d> from_m;
  std::optional<Eigen::Isometry3d> T_after_before;

  std::vector<Eigen::Vector3d> before_points_m;  // Its earlier surface, if removed or moved.
  std::vector<Eigen::Vector3d> after_points_m;   // Its later surface, for every other kind too.

  std::map<std::string, std::string> details;  // What only this detector can say. Keys: snake_case.

  // If it is dated more finely than by the change set's own two sessions: the last session that saw
  // the place as it was, and the first that saw it changed.
  std::optional<SessionPair> between;

  std::optional<ChangeVolume> volume;  // Unless it cannot be estimated.
};

struct SiteCloud {
  std::vector<Eigen::Vector3d> points_m;  // In the site's frame.
  std::vector<Rgb> colours;               // One for each point, or none.
};

// What one detector found between two sessions.
struct ChangeSet {
  std::string detector;
  Settings options;     // Every option, with the value that was used.
  double coverage = 0;  // The share of the earlier surface that the later session could judge.
  std::vector<std::string> warnings;
  std::vector<Change> changes;

  Eigen::Vector3d up = Eigen::Vector3d::UnitZ();  // Estimated, in the site's frame.
  SiteCloud backdrop;  // A thinned cloud of the place, to draw the changes on.
  SiteCloud unjudged;  // The earlier surface that the later session could not judge.

  // Files that only this detector makes, by name. A name is made of lower-case ASCII letters,
  // digits and "-_.", and starts with a letter or a digit.
  std::map<std::string, std::string> attachments;

  // The side of the smallest cube that would be reported where `coverage` counts the surface as
  // judged. 0 if the detector does not say.
  double smallest_change_m = 0;
};

}  // namespace revisit
