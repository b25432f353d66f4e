#include "algorithms/layers/tsdf/tsdf_options.h"

#include "algorithms/layers/tsdf/volume.h"

namespace revisit::tsdf {

std::vector<Option> TsdfOptions::Declare() {
  return {
      {"preset",
       &preset,
       "",
       0,
       0,
       {"default", "paper"},
       "With paper, the defaults are those of the method as published."},
      {"voxel_m", &voxel_m, "m", 0, 2, {}, "The side of a voxel (r). 0 chooses it from the scans."},
      {"truncation", &truncation, "voxels", 2, 20, {}, "Distances are cut off here (t)."},
      {"min_weight",
       &min_weight,
       "scans",
       1,
       1000,
       {},
       "Voxels that fewer scans saw count as unobserved (tau)."},
      {"threshold",
       &threshold,
       "voxels",
       0.1,
       20,
       {},
       "Distances that differ by more than this have changed (theta)."},
      {"erosion", &erosion, "voxels", 0, 10, {}, "The reach of the erosion kernel (rho e)."},
      {"erosion_share",
       &erosion_share,
       "",
       0,
       0.99,
       {},
       "A changed voxel stays if more than this share of the kernel changed (alpha)."},
      {"dilation", &dilation, "voxels", 0, 16, {}, "The reach of the dilation kernel (rho d)."},
      {"region_share",
       &region_share,
       "",
       0,
       1,
       {},
       "A smooth region changes whole if more than this share of its faces did (phi)."},
      {"region_angle_deg",
       &region_angle_deg,
       "deg",
       1,
       90,
       {},
       "How far a face may turn from the mean normal of its region."},
      {"min_vertices", &min_vertices, "", 3, 1e6, {}, "Smaller objects are left out."},
      {"min_thickness",
       &min_thickness,
       "",
       0,
       1,
       {},
       "Objects whose least singular value is below this share of the greatest are left out."},
      {"check_surfaces",
       &check_surfaces,
       "",
       0,
       0,
       {},
       "A change needs rays that ended there in one session, and clear space in the other."},
      {"link", &link, "voxels", 0, 20, {}, "Pieces of mesh this near each other are one object."},
  };
}

TsdfOptions TsdfOptions::OfPaper() {
  return {.preset = "paper",
          .truncation = 5,
          .min_weight = 10,
          .threshold = 2.5,
          .erosion = 3,
          .erosion_share = 0.5,
          .dilation = 5,
          .region_share = 0.25,
          .min_vertices = 50,
          .check_surfaces = false,
          .link = 0};
}

int TsdfOptions::StoredThreshold() const {
  return static_cast<int>(kFree * threshold / truncation);
}

}  // namespace revisit::tsdf
