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
target_include_directories(revisit_algorithms SYSTEM PRIVATE ${OPENCV_INCLUDE_DIR})
# Some of these call OpenCV or Ceres. Compiled one by one, they stay out of the client, which loading
# those libraries would make twice as slow to start.
file(GLOB apart CONFIGURE_DEPENDS alignment/*.cc features/*.cc geometry/least_squares.cc
  stereo/*.cc stereo/odometry/imu_log.cc)
set_source_files_properties(${apart} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
