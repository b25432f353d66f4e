#include "algorithms/detectors/sightline/pieces.h"

#include <algorithm>

#include "algorithms/detectors/sightline/appearance.h"
#include "algorithms/geometry/upright.h"

namespace revisit::sightline {
namespace {

constexpr float kGapCells = 5;       // In any direction.
constexpr float kOverlapCells = 2;   // Seen from above.
constexpr float kSmallShare = 0.4f;  // Of the larger piece, below which a piece is a mere part.

constexpr float kHiddenShare = 0.4f;  // Of its size: what a piece may hide of a part beneath it.

struct Piece {
  std::vector<Eigen::Vector3f> points_m;
  Eigen::AlignedBox3f box;
  PointIndex index;
  PointIndex footprint;
  std::optional<Eigen::Vector2f> chroma;
};

Eigen::Vector3f Flattened(const Eigen::Vector3f& point_m, const Eigen::Vector3f& up) {
  return point_m - up * up.dot(point_m);
}

Piece PieceOf(const Side& own, const Object& object) {
  const std::vector<Eigen::Vector3f> points_m = Select(own.surface.points_m, object.surfels);
  std::vector<Eigen::Vector3f> flat_m;
  Eigen::AlignedBox3f box;
  for (const Eigen::Vector3f& point_m : points_m) {
    flat_m.push_back(Flattened(point_m, own.scale.up));
    box.extend(point_m);
  }
  return {points_m, box, PointIndex(points_m, kGapCells * own.scale.cell_m),
          PointIndex(flat_m, kOverlapCells * own.scale.cell_m),
          ChromaOfSurfels(own, object.surfels)};
}

// Whether the part's middle is straight above or below the whole, which may be hollow.
bool IsStacked(const Piece& part, const Piece& whole, const Eigen::Vector3f& up) {
  const Eigen::Vector3f middle_m = MeanOf(part.points_m);
  Eigen::AlignedBox3f box;
  const Eigen::Matrix3f to_upright = UprightAxes(up);
  for (const Eigen::Vector3f& point_m : whole.points_m)
    box.extend(to_upright * (point_m - middle_m));
  const Eigen::Array<bool, 3, 1> spanned = box.min().array() < 0 && box.max().array() > 0;
  return spanned.x() && spanned.y() && !spanned.z();
}

bool BelongsTo(const Piece& part, const Piece& whole, const Scale& scale) {
  // Thin parts take on some of the colour behind them, so only a stark difference rules a part out.
  const float chroma_gap =
      part.chroma && whole.chroma ? (*part.chroma - *whole.chroma).norm() : NAN;
  if (chroma_gap > 4 * kSameChroma) return false;
  const bool same_colour = chroma_gap < 1.5f * kSameChroma;
  const float near_m = (same_colour ? 2 : 1) * kGapCells * scale.cell_m;
  const float hidden_m = std::max(near_m, kHiddenShare * whole.box.diagonal().norm());
  if (part.box.exteriorDistance(whole.box) > hidden_m) return false;

  const std::vector<Eigen::Vector3f> sample_m = EvenSample(part.points_m, 200);
  const auto comes_within = [&](float gap_m) {
    return std::ranges::any_of(sample_m, [&](const Eigen::Vector3f& point_m) {
      return whole.index.AnyWithin(point_m, gap_m);
    });
  };
  const auto covered = std::ranges::count_if(sample_m, [&](const Eigen::Vector3f& point_m) {
    return whole.footprint.AnyWithin(Flattened(point_m, scale.up), kOverlapCells * scale.cell_m);
  });
  const bool small = part.points_m.size() < kSmallShare * whole.points_m.size();
  if (covered > 0.4 * sample_m.size() || IsStacked(part, whole, scale.up))
    return comes_within(small ? hidden_m : 1.5f * near_m);
  return same_colour && small && comes_within(near_m);
}

}  // namespace

std::vector<Object> JoinPieces(const Side& own, std::vector<Object> pieces, double min_confidence) {
  std::ranges::stable_sort(pieces, std::greater{},
                           [](const Object& one) { return one.surfels.size(); });
  std::vector<Piece> shapes;
  for (const Object& piece : pieces) shapes.push_back(PieceOf(own, piece));

  DisjointSets joined(pieces.size());
  for (uint32_t whole = 0; whole < pieces.size(); ++whole) {
    if (pieces[whole].confidence < min_confidence) continue;
    for (uint32_t part = whole + 1; part < pieces.size(); ++part) {
      if (BelongsTo(shapes[part], shapes[whole], own.scale)) joined.Join(whole, part);
    }
  }

  std::vector<Object> objects;
  for (const Indices& set : joined.Sets()) {
    Object object;
    for (const uint32_t member : set) {
      const Object& piece = pieces[member];
      object.core.insert(object.core.end(), piece.core.begin(), piece.core.end());
      object.surfels.insert(object.surfels.end(), piece.surfels.begin(), piece.surfels.end());
      object.confidence = std::max(object.confidence, piece.confidence);
    }
    if (object.confidence >= min_confidence) objects.push_back(std::move(object));
  }
  return objects;
}

}  // namespace revisit::sightline
