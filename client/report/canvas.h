#pragma once

#include <Eigen/Geometry>
#include <functional>
#include <string_view>

#include "algorithms/imaging/image.h"
#include "algorithms/model/scan.h"

// Smooth-edged drawing. Positions are in pixels from the top left; what falls outside is clipped.
namespace revisit::report {

using Canvas = Image<Rgb>;

inline constexpr Rgb kPaper = {255, 255, 255};
inline constexpr Rgb kInk = {32, 37, 45};

// `share` of `over`, on top of `under`.
inline Rgb Mix(Rgb under, Rgb over, float share) {
  const int weight = static_cast<int>(share * 256);
  for (int c = 0; c < 3; ++c) under[c] += (over[c] - under[c]) * weight / 256;
  return under;
}

// Fills the part of `bounds` where the signed distance to a shape's edge is negative.
void FillShape(Canvas& canvas, const Eigen::AlignedBox2f& bounds, Rgb colour,
               const std::function<float(const Eigen::Vector2f&)>& distance);

void DrawLine(Canvas& canvas, const Eigen::Vector2f& from, const Eigen::Vector2f& to, float width,
              Rgb colour);
void DrawArrow(Canvas& canvas, const Eigen::Vector2f& from, const Eigen::Vector2f& to, float width,
               Rgb colour);

// ASCII text. `left` is where it starts, half way up its capitals. Returns where it ends.
float DrawText(Canvas& canvas, const Eigen::Vector2f& left, std::string_view text, float size,
               Rgb colour);
float TextWidth(std::string_view text, float size);

}  // namespace revisit::report
