# Every library comes from Debian 12: see deploy/packages/.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

find_package(Boost 1.74 REQUIRED)  # Only the headers of Boost.Math.
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)
pkg_check_modules(bag_storage REQUIRED IMPORTED_TARGET liblz4 libzstd sqlite3 zlib)
pkg_check_modules(highway REQUIRED IMPORTED_TARGET libhwy)
pkg_check_modules(lzf REQUIRED IMPORTED_TARGET liblzf)
pkg_check_modules(spng REQUIRED IMPORTED_TARGET spng)
pkg_check_modules(turbojpeg REQUIRED IMPORTED_TARGET libturbojpeg)
pkg_check_modules(yaml REQUIRED IMPORTED_TARGET yaml-cpp)
pkg_check_modules(zstandard REQUIRED IMPORTED_TARGET libzstd)

find_package(ZLIB REQUIRED)
find_program(GRPC_CPP_PLUGIN grpc_cpp_plugin REQUIRED)
find_program(PROTOC protoc REQUIRED)
pkg_check_modules(revisit_grpc REQUIRED IMPORTED_TARGET grpc++ protobuf)  # As the SDK's users find it.

find_file(REVISIT_FONT_FILE Roboto-Medium.ttf REQUIRED
  PATHS /usr/share/fonts/truetype/roboto/unhinted/RobotoTTF)

if(NOT REVISIT_SERVER)
  return()
endif()

# Debian's packages of single OpenCV modules come with no CMake configuration.
find_path(OPENCV_INCLUDE_DIR opencv2/features2d.hpp PATH_SUFFIXES opencv4 REQUIRED)
add_library(opencv_features INTERFACE IMPORTED)
target_link_libraries(opencv_features INTERFACE opencv_features2d opencv_imgproc opencv_core)
add_library(opencv_stereo INTERFACE IMPORTED)
target_link_libraries(opencv_stereo INTERFACE opencv_calib3d opencv_video opencv_imgproc opencv_core)
set_target_properties(opencv_features opencv_stereo PROPERTIES
  INTERFACE_INCLUDE_DIRECTORIES ${OPENCV_INCLUDE_DIR})

# Ceres's own configuration searches for a dozen libraries that only it calls.
find_library(CERES_LIBRARY ceres REQUIRED)
find_library(GLOG_LIBRARY glog REQUIRED)
add_library(ceres_solver INTERFACE IMPORTED)
target_link_libraries(ceres_solver INTERFACE ${CERES_LIBRARY} ${GLOG_LIBRARY})

find_package(OpenSSL 3 REQUIRED)
find_package(prometheus-cpp REQUIRED)
find_package(spdlog REQUIRED)
find_library(GRPC_REFLECTION grpc++_reflection REQUIRED)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
pkg_check_modules(nats REQUIRED IMPORTED_TARGET libnats)

# RocksDB must be found last: its CMake modules shadow those of gflags and TBB.
find_package(RocksDB REQUIRED)
