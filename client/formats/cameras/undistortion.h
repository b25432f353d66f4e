#pragma once

#include <vector>

#include "algorithms/model/scan.h"
#include "algorithms/model/status.h"
#include "client/formats/cameras/lens.h"

namespace revisit::formats {

// The pinhole camera with the lens's size and focal length.
PinholeCamera WithoutDistortion(const Lens& lens);

// The pinhole camera that holds the lens's whole view, up to 62 degrees to each side. It is at most
// twice as wide and as high.
PinholeCamera WideEnoughFor(const Lens& lens);

// Takes a lens's images to those of a pinhole camera in the same place.
class Undistortion {
 public:
  Undistortion(const Lens& lens, const PinholeCamera& pinhole);

  // Takes the nearest reading, since a blend would invent surface between two objects.
  Result<EncodedImage> OfDepth(const EncodedImage& depth, double units_per_m) const;

  // Of a grey or colour image. It is black where the lens does not see.
  Result<EncodedImage> OfPicture(const EncodedImage& picture) const;

 private:
  Status CheckSize(const EncodedImage& image) const;

  PinholeCamera from_;
  PinholeCamera to_;
  std::vector<std::optional<Eigen::Array2f>> sources_px_;  // One for each pixel of `to_`.
};

}  // namespace revisit::formats
