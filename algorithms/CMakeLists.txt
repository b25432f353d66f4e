# The model needs only Eigen, so that robots can link it through the SDK.
revisit_library(revisit_model FOLDERS model PUBLIC Eigen3::Eigen)

revisit_library(revisit_imaging FOLDERS imaging
  PUBLIC revisit_model
  PRIVATE fmt::fmt PkgConfig::spng PkgConfig::turbojpeg)

revisit_library(revisit_algorithms
  FOLDERS alignment detectors detectors/* features geometry history objects pipeline scoring
          simulation site stereo stereo/odometry surface volume
  PUBLIC revisit_model revisit_imaging fmt::fmt TBB::tbb
  PRIVATE Boost::headers ceres_solver opencv_features opencv_stereo PkgConfig::highway
          PkgConfig::zstandard)
file(GLOB_RECURSE stereo_sources CONFIGURE_DEPENDS stereo/*.cc)
set_source_files_properties(features/scan_features.cc ${stereo_sources} PROPERTIES
  COMPILE_OPTIONS "-isystem;${OPENCV_INCLUDE_DIR}")
