# One program for each folder, such as bench/tsdf_speed from tsdf_speed/*.cc. A folder that needs a
# peer has a peers.cmake, which finds it and appends it to `peers`. Programs that it runs go
# in `needs`.
revisit_library(revisit_bench_support FOLDERS support PUBLIC revisit_algorithms)
set_target_properties(revisit_bench_support PROPERTIES EXCLUDE_FROM_ALL ON)

file(GLOB mains CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */main.cc)
foreach(main IN LISTS mains)
  cmake_path(GET main PARENT_PATH name)
  set(peers "")
  set(needs "")
  include(${CMAKE_CURRENT_SOURCE_DIR}/${name}/peers.cmake OPTIONAL)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cc)
  revisit_program(${name}_bench "${sources}" revisit_bench_support ${peers})
  add_dependencies(${name}_bench revisit_bench_support ${needs})
  set_target_properties(${name}_bench PROPERTIES
    EXCLUDE_FROM_ALL ON
    OUTPUT_NAME ${name}
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
endforeach()
