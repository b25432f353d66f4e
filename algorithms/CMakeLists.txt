# The model needs only Eigen, so that robots can link it through the SDK.
revisit_library(revisit_model FOLDERS model PUBLIC Eigen3::Eigen)

revisit_library(revisit_imaging FOLDERS imaging
  PUBLIC revisit_model
  PRIVATE fmt::fmt PkgConfig::spng PkgConfig::turbojpeg)

revisit_library(revisit_algorithms
  FOLDERS alignment detectors detectors/* features geometry objects pipeline scoring simulation
          site surface volume
  PUBLIC revisit_model revisit_imaging fmt::fmt TBB::tbb
  PRIVATE Boost::headers opencv_features PkgConfig::highway PkgConfig::zstandard)
set_source_files_properties(features/scan_features.cc PROPERTIES
  COMPILE_OPTIONS "-isystem;${OPENCV_INCLUDE_DIR}")
