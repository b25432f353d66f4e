# The model needs only Eigen, so that robots can link it through the SDK.
revisit_library(revisit_model FOLDERS model PUBLIC Eigen3::Eigen)

revisit_library(revisit_imaging FOLDERS imaging
  PUBLIC revisit_model
  PRIVATE fmt::fmt PkgConfig::spng PkgConfig::turbojpeg)

revisit_library(revisit_algorithms
  FOLDERS alignment detectors detectors/* geometry pipeline scoring simulation surface
  PUBLIC revisit_model revisit_imaging fmt::fmt TBB::tbb
  PRIVATE PkgConfig::highway PkgConfig::zstandard)
