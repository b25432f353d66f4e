# How everything is compiled and linked.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

find_program(CCACHE ccache)
if(CCACHE)
  # With a base folder, all checkouts of the project share one cache.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()

find_program(MOLD mold)
if(MOLD)
  add_link_options(-fuse-ld=mold)
endif()
# A binary loads only the shared libraries that it calls, which keeps its start short.
add_link_options(LINKER:--as-needed)

if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  add_compile_options(-march=x86-64-v2)  # For rounding instructions. Wider SIMD is chosen at run time.
endif()
add_compile_options(-fno-math-errno)

set(REVISIT_WARNINGS -Wall -Wextra -Wshadow -Wnon-virtual-dtor -Werror
    -Wno-missing-field-initializers)  # Designated initialisers rely on members' defaults.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC 12 raises these falsely inside std::string, std::optional and Eigen (GCC bugs 105651, 80635).
  list(APPEND REVISIT_WARNINGS -Wno-restrict -Wno-maybe-uninitialized)
endif()

set(REVISIT_TEST_TIMEOUT_S 600)
set(REVISIT_SCRIPT_TIMEOUT_S 900)  # A Python or browser script holds many tests.
if(REVISIT_SANITIZE)
  set(REVISIT_TEST_TIMEOUT_S 3600)  # The detectors run some fifteen times slower.
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1 -fno-omit-frame-pointer -DNDEBUG")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
  set(REVISIT_WARNINGS -w)  # The usual build gives them, and sanitizers make GCC raise false ones.
endif()
