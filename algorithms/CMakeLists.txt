# One target for each layer, from the bottom up. A target can name only those above it in this file.

# The model needs only Eigen, so that robots can link it through the SDK.
revisit_library(revisit_model FOLDERS model PUBLIC Eigen3::Eigen)

revisit_library(revisit_imaging FOLDERS imaging
  PUBLIC revisit_model PRIVATE fmt::fmt PkgConfig::spng PkgConfig::turbojpeg)
revisit_library(revisit_geometry FOLDERS geometry geometry/inertial
  PUBLIC revisit_model fmt::fmt TBB::tbb PRIVATE PkgConfig::highway)
revisit_library(revisit_pipeline FOLDERS pipeline PUBLIC revisit_model fmt::fmt TBB::tbb)

revisit_library(revisit_layers FOLDERS layers/*
  PUBLIC revisit_geometry revisit_imaging revisit_pipeline
  PRIVATE Boost::headers PkgConfig::highway PkgConfig::zstandard)

revisit_library(revisit_registration FOLDERS alignment/registration PUBLIC revisit_geometry)
revisit_library(revisit_checks FOLDERS alignment/checks PUBLIC revisit_layers)

# These three are all that call Ceres or OpenCV, which would double the command's time to start.
if(REVISIT_SERVER)
  revisit_library(revisit_solver FOLDERS solver PUBLIC revisit_geometry PRIVATE ceres_solver)
  revisit_library(revisit_stereo FOLDERS stereo stereo/odometry
    PUBLIC revisit_layers revisit_solver PRIVATE opencv_stereo)
  revisit_library(revisit_alignment
    FOLDERS alignment alignment/drift alignment/features alignment/search alignment/stereo
    PUBLIC revisit_checks revisit_registration revisit_stereo PRIVATE opencv_features)
endif()

foreach(method ndt planesdf posterior priormap sightline tsdf)
  revisit_library(revisit_${method} FOLDERS detectors/${method} detectors/${method}/*
    PUBLIC revisit_layers revisit_registration PRIVATE PkgConfig::zstandard)
  list(APPEND methods revisit_${method})
endforeach()
revisit_library(revisit_detectors FOLDERS detectors PUBLIC ${methods})

if(REVISIT_SERVER)
  revisit_library(revisit_site FOLDERS site site/* PUBLIC revisit_alignment revisit_detectors)
endif()

# Beside the layers. The server links neither.
revisit_library(revisit_scoring FOLDERS scoring PUBLIC revisit_model fmt::fmt)
revisit_library(revisit_simulation FOLDERS simulation
  PUBLIC revisit_geometry revisit_imaging revisit_scoring)
