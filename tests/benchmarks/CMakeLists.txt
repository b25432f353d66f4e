# One program for each folder, such as bench/tsdf_speed from tsdf_speed/*.cc. A folder that needs a
# peer has a peers.cmake, which finds it and appends it to `peers`.
revisit_library(revisit_bench_support FOLDERS support PUBLIC revisit_simulation revisit_site)
revisit_library(revisit_bench_programs FOLDERS programs
  PUBLIC revisit_bench_support revisit_sdk PRIVATE PkgConfig::httplib)
add_dependencies(revisit_bench_programs binaries)
set_target_properties(revisit_bench_support revisit_bench_programs PROPERTIES EXCLUDE_FROM_ALL ON)

file(GLOB mains CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */main.cc)
foreach(main IN LISTS mains)
  cmake_path(GET main PARENT_PATH name)
  set(peers "")
  include(${CMAKE_CURRENT_SOURCE_DIR}/${name}/peers.cmake OPTIONAL)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cc)
  revisit_program(${name}_bench "${sources}" revisit_bench_support ${peers})
  set_target_properties(${name}_bench PROPERTIES
    EXCLUDE_FROM_ALL ON
    OUTPUT_NAME ${name}
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
endforeach()
