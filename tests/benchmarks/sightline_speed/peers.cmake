find_package(octomap REQUIRED)
find_package(Open3D REQUIRED)
list(APPEND peers revisit_bench_programs revisit_formats octomap Open3D::Open3D)
