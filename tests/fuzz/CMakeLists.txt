# A project of its own, so that `./dev fuzz` compiles only the parsers with clang and sanitizers.
cmake_minimum_required(VERSION 3.25)
project(revisit_fuzz CXX)
set(CMAKE_CXX_STANDARD 20)
set(root ${PROJECT_SOURCE_DIR}/../..)

find_package(PkgConfig REQUIRED)
pkg_check_modules(libraries REQUIRED IMPORTED_TARGET
  eigen3 fmt liblz4 liblzf libturbojpeg libzstd spng sqlite3 yaml-cpp zlib)

set(parsers layouts/euroc_files
  cameras/calibration cameras/colour_encodings cameras/intrinsics cameras/lens
  cameras/organised_cloud cameras/raw_pixels
  poses/pose_columns poses/pose_formats poses/scan_labels poses/trajectory poses/trajectory_text
  text/files text/keyed_numbers text/text text/text_encoding text/yaml
  points/epsg_units points/float_scan points/las points/las_header points/las_units points/pcd
  points/pcd_header points/ply points/ply_header points/point_collector points/point_text points/ptx
  bags/bag_index bags/frame_tree bags/image_messages bags/message_reader bags/messages
  bags/realsense_topics bags/sweep_messages bags/sweep_times)
list(TRANSFORM parsers REPLACE .+ ${root}/client/formats/\\0.cc)
file(GLOB support ${root}/client/formats/bags/containers/*.cc
  ${root}/algorithms/imaging/*.cc ${root}/algorithms/model/*.cc
  ${root}/tests/support/bags/*.cc)

add_executable(fuzz fuzz.cc ${parsers} ${support})
set_target_properties(fuzz PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(fuzz PRIVATE ${root})
target_link_libraries(fuzz PRIVATE PkgConfig::libraries bz2)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(fuzz PRIVATE -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS ${sanitizers})
target_link_options(fuzz PRIVATE ${sanitizers})
