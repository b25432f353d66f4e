find_package(Open3D REQUIRED)
list(APPEND peers Open3D::Open3D)
